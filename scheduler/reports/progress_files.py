"""The files that let one plan on disk be the start of the next: its progress at the start, and finished orders."""

from collections.abc import Iterable

from scheduler.replanning.situation import Situation
from scheduler.replanning.state import FinishedOrder
from scheduler.reports.csv_files import table_csv

# Not "progress.csv", which planners will use for their own exceptions, in the same folder.
AT_START = "progress-at-start.csv"

PROGRESS_COLUMNS = ("order_id", "side", "stage1_days_done", "shaft", "quantity_made", "stage1_finished", "finished_on")
FINISHED_COLUMNS = (
    *("order_id", "quantity", "revenue", "due_date"),
    *("planned_date", "completion_date", "days_late", "penalty"),
)


def progress_csv(situation: Situation) -> bytes:
    """All the work that a plan for `situation` counts on, as a progress file. A stage 1 that restarts is left out."""
    settings, lost, missing = situation.settings, set(situation.problem.interrupted), set(situation.missing)
    rows = []
    for key, done in situation.progress.items():
        if done not in lost and done.order_id not in missing:
            stage1_days = situation.ordered[done.order_id].stage1_days
            is_past = not done.stage1_days_left(stage1_days)
            days = stage1_days if is_past else done.stage1_days_done
            shaft = done.shaft if done.shaft and done.shaft <= settings.capacity else None
            rows.append((*key, days, shaft, done.quantity_made, is_past, situation.finish_dates.get(key)))
    return table_csv(PROGRESS_COLUMNS, rows)


def finished_csv(finished: Iterable[FinishedOrder]) -> bytes:
    rows = (
        (
            *(each.order.order_id, each.order.quantity, each.order.revenue, each.order.due_date),
            *(each.planned_date, each.completion_date, each.days_late, each.penalty),
        )
        for each in finished
    )
    return table_csv(FINISHED_COLUMNS, rows)
