"""The plan by order: when each side is worked, beside the due date."""

from collections import Counter
from collections.abc import Sequence
from datetime import date

import plotly.graph_objects as go

from scheduler import wording
from scheduler.domain import Lateness, Result, Side
from scheduler.domain.values import days_after
from scheduler.reports.charts import timeline
from scheduler.reports.charts.style import GREY, escape, new_figure
from scheduler.reports.charts.timeline import Block, blocks
from scheduler.reports.charts.window import Window
from scheduler.reports.colours import ACCENT, LATE, order_colours, pale

_LANES = {"A": -0.2, "B": 0.2}
_LONGEST_LABEL = 24


def by_order_height(orders: int) -> int:
    return 84 + 26 * max(orders, 3)


def by_order_chart(
    result: Result, rows: Sequence[Lateness], selected: str | None = None, currency: str = ""
) -> go.Figure:
    """A line for each of `rows`, with side A above side B. The line of the `selected` order is shaded."""
    stretches = _stretches(result, rows, currency)
    window = _window(result, rows, stretches)
    colours = order_colours(result.problem.orders)
    figure = new_figure(by_order_height(len(rows)))
    figure.add_traces([timeline.days_off(result.problem.calendar, window, (len(rows) - 1) / 2, len(rows))])
    figure.add_traces(timeline.stage_keys())
    for stage in (1, 2):
        items = [(order_id, block) for order_id, its_stage, block in stretches if its_stage == stage]
        fills = [pale(colours[order_id]) if stage == 1 else colours[order_id] for order_id, _ in items]
        marker = {"color": fills, "line": {"width": 0}, "pattern": timeline.HATCH if stage == 1 else None}
        figure.add_trace(blocks([block for _, block in items], f"Stage {stage}", marker=marker, showlegend=False))
    figure.add_traces([_delays(rows), _due_dates(rows, window, currency)])
    for line in (line for line, row in enumerate(rows) if row.order.order_id == selected):
        figure.add_hrect(line - 0.5, line + 0.5, fillcolor=ACCENT, opacity=0.15, line_width=0, layer="below")
    figure.update_layout(
        timeline.rows_layout(window),
        yaxis={
            "range": [len(rows) - 0.5, -0.5],
            "tickvals": list(range(len(rows))),
            "ticktext": [_label(row.order.order_id) for row in rows],
            "showgrid": True,
            "zeroline": False,
        },
    )
    return figure


def _stretches(result: Result, rows: Sequence[Lateness], currency: str) -> list[tuple[str, int, Block]]:
    """Each order's id, a stage, and calendar days in a row on which a side is in that stage, on any shafts."""
    shafts: dict[str, dict[tuple[Side, int], Counter[date]]] = {row.order.order_id: {} for row in rows}
    for task in result.plan.tasks:
        if task.order_id in shafts:
            shafts[task.order_id].setdefault((task.side, task.stage), Counter())[task.date] += 1
    stretches = []
    for line, row in enumerate(rows):
        for (side, stage), by_day in shafts[row.order.order_id].items():
            for days in _in_a_row(list(by_day)):
                size = wording.count(sum(by_day[day] for day in days), "shaft-day")
                hover = (
                    f"{timeline.order_title(row)}<br>Side {side}, stage {stage}: {size}<br>"
                    f"{timeline.dates_text(days[0], days[-1])}<br>{timeline.order_outcome(row, currency)}"
                )
                middle = line + (_LANES[side] if row.order.sides == 2 else 0)
                stretches.append((row.order.order_id, stage, Block(days[0], days[-1], middle, 0.36, hover)))
    return stretches


def _in_a_row(days: Sequence[date]) -> list[list[date]]:
    groups: list[list[date]] = []
    for day in days:
        if not groups or (day - groups[-1][-1]).days > 1:
            groups.append([])
        groups[-1].append(day)
    return groups


def _window(result: Result, rows: Sequence[Lateness], stretches: Sequence[tuple[str, int, Block]]) -> Window:
    """The days of the work and the due dates, but a far-off due date must not squeeze the work into a corner."""
    whole = Window.whole(result)
    first = min((block.first_day for _, _, block in stretches), default=whole.first_day)
    last = max((row.completion_date for row in rows), default=whole.last_day)
    reach = max(14, (last - first).days // 2)
    due = [row.order.due_date for row in rows]
    near = [day for day in due if (first - day).days <= reach and (day - last).days <= reach]
    return Window(min([first, *near]), days_after(max([last, *near]), 1))


def _delays(rows: Sequence[Lateness]) -> go.Bar:
    """From the due date to delivery, which may lie some days of shipping after the work."""
    late = [
        Block(days_after(row.order.due_date, 1), days_after(row.order.due_date, row.days_late), line, 0.1)
        for line, row in enumerate(rows)
        if row.days_late
    ]
    return blocks(late, "Late", marker={"color": LATE, "line": {"width": 0}})


def _due_dates(rows: Sequence[Lateness], window: Window, currency: str) -> go.Scatter:
    """A diamond at the end of each due date, or an arrow at the edge where that lies outside the chart."""
    due = [row.order.due_date for row in rows]
    left, right = timeline.left_edge(window.first_day), timeline.right_edge(window.last_day)
    return go.Scatter(
        name="Due date",
        mode="markers",
        x=[min(max(timeline.right_edge(day), left), right) for day in due],
        y=list(range(len(rows))),
        marker={
            "symbol": [
                "triangle-left" if day < window.first_day else "triangle-right" if day > window.last_day else "diamond"
                for day in due
            ],
            "size": 10,
            "color": [LATE if row.days_late else GREY for row in rows],
            "line": {"width": 1, "color": "white"},
        },
        cliponaxis=False,
        hovertext=[f"{timeline.order_title(row)}<br>{timeline.order_outcome(row, currency)}" for row in rows],
        hoverinfo="text",
    )


def _label(order_id: str) -> str:
    return escape(order_id if len(order_id) <= _LONGEST_LABEL else f"{order_id[:11]}…{order_id[-12:]}")
