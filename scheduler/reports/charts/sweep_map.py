"""The penalty against two settings, as a heat map."""

from typing import Any

import plotly.graph_objects as go

from scheduler.analysis import Sweep
from scheduler.analysis.input_changes import show_value
from scheduler.analysis.sweeps import in_rising_order
from scheduler.domain import SETTING_FIELDS, Result, Settings
from scheduler.reports.answers import SETTING_TITLES
from scheduler.reports.charts.style import GREY, escape, new_figure
from scheduler.reports.charts.sweep_curve import ON_TIME, hover
from scheduler.reports.colours import ACCENT, INK
from scheduler.wording import count, money, money_heading

_HEIGHT = 380
_CELL = 0.94
_SCALE = ((0, "#fdf3e1"), (0.5, "#f9c47c"), (1, "#ee8458"))  # all light enough for INK


def sweep_map(swept: Sweep, present: Settings, currency: str = "") -> go.Figure:
    """The cells are bars, because those of plotly's own heat map cannot be clicked."""
    (across, columns), (up, rows) = ((name, in_rising_order(values)) for name, values in swept.varied.items())
    results, planned = swept.results, [point for point in swept.points if point.result]

    def cell(settings: Settings) -> tuple[int, int]:
        return columns.index(getattr(settings, across)), rows.index(getattr(settings, up))

    cells = [cell(result.problem.settings) for result in results]
    figure, title = new_figure(_HEIGHT), escape(money_heading("Total penalty", currency))
    figure.add_bar(
        x=[column for column, _ in cells],
        base=[row - _CELL / 2 for _, row in cells],
        y=[_CELL] * len(cells),
        width=0.98,
        marker={
            "color": [float(result.total_penalty) for result in results],
            "colorscale": _SCALE,
            "cmin": 0,
            "cmax": float(max(result.total_penalty for result in results)) or 1,
            "colorbar": {"title": {"text": title}, "thickness": 12, "tickformat": ",~f"},
        },
        unselected={"marker": {"opacity": 1}},
        text=[_label(result, point.changeovers) for point, result in zip(planned, results, strict=True)],
        textposition="inside",
        insidetextanchor="middle",
        textangle=0,
        textfont={"color": INK},
        showlegend=False,
        **hover(swept, planned, currency),
    )
    if fewest := _fewest_shafts_of_each_line(swept):
        _frame(
            figure, [cell(settings) for settings in fewest], "Fewest shafts found with nothing late", ON_TIME, "solid"
        )
    if getattr(present, across) in columns and getattr(present, up) in rows:
        _frame(figure, [cell(present)], "Now", ACCENT, "dash")
    for point in swept.points:
        if point.result is None:
            column, row = cell(point.settings)
            figure.add_annotation(x=column, y=row, text="No plan", showarrow=False, font={"color": GREY})
    legend = {"itemclick": False, "itemdoubleclick": False}
    return figure.update_layout(xaxis=_axis(across, columns), yaxis=_axis(up, rows), barmode="overlay", legend=legend)


def _label(result: Result, changeovers: int | None) -> str:
    small = [] if result.status == "optimal" else [f"at best {money(result.lower_bound)}"]
    small += [] if changeovers is None else [count(changeovers, "changeover")]
    return money(result.total_penalty) + (f"<br><sup>{', '.join(small)}</sup>" if small else "")


def _fewest_shafts_of_each_line(swept: Sweep) -> list[Settings]:
    if "capacity" not in swept.varied:
        return []
    (other,) = set(swept.varied) - {"capacity"}
    on_time = (result.problem.settings for result in swept.results if not result.late_orders)
    most_first = sorted(on_time, key=lambda settings: -settings.capacity)
    return list({getattr(settings, other): settings for settings in most_first}.values())


def _frame(figure: go.Figure, cells: list[tuple[int, int]], name: str, colour: str, dash: str) -> None:
    corners = ((-1, -1), (1, -1), (1, 1), (-1, 1), (-1, -1))
    x = [each for column, _ in cells for each in (*(column + 0.49 * side for side, _ in corners), None)]
    y = [each for _, row in cells for each in (*(row + _CELL / 2 * side for _, side in corners), None)]
    line = {"color": colour, "width": 3, "dash": dash}
    figure.add_scatter(x=x, y=y, name=name, mode="lines", line=line, hoverinfo="skip", showlegend=True)


def _axis(name: str, values: list[Any]) -> dict[str, object]:
    return {
        "title": SETTING_TITLES[name],
        "tickvals": list(range(len(values))),
        "ticktext": [show_value(SETTING_FIELDS[name], value) for value in values],
        "range": [-0.53, len(values) - 0.47],
        "fixedrange": True,
        "showgrid": False,
        "zeroline": False,
    }
