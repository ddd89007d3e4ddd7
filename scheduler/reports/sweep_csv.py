"""A sweep as CSV."""

from scheduler.analysis import Sweep
from scheduler.reports.csv_files import table_csv

FIGURES = ("total_penalty", "lower_bound", "late_orders")


def sweep_csv(swept: Sweep) -> bytes:
    """The varied settings and the figures of each point. The figures are blank where a point has no plan."""
    rows = (
        [
            *(getattr(point.settings, name) for name in swept.varied),
            *(getattr(point.result, name, None) for name in FIGURES),
            point.changeovers,
        ]
        for point in swept.points
    )
    return table_csv([*swept.varied, *FIGURES, "changeovers"], rows)
