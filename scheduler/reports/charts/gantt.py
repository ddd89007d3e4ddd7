"""The plan by shaft and day, as a page to send round."""

import html
from collections.abc import Iterator, Sequence
from datetime import date
from itertools import groupby
from typing import Any, NamedTuple

import plotly.graph_objects as go

from scheduler import wording
from scheduler.domain import Problem, Result, Task
from scheduler.domain.machines import shafts_by_machine
from scheduler.domain.runs import runs_of
from scheduler.reports.charts import timeline
from scheduler.reports.charts.names import short_names
from scheduler.reports.charts.style import CONFIG, GREY, escape, grey, new_figure
from scheduler.reports.charts.timeline import Block, blocks
from scheduler.reports.charts.window import Window
from scheduler.reports.colours import INK, LATE, order_colours, pale
from scheduler.reports.shafts import machine_title

_BAR_HEIGHT = 0.88
_MOST_LABELS = 4_000  # Plotly measures each label on every zoom, which takes seconds for more
_LETTERS_ACROSS = 190  # a guess at the screen, to choose between an id and its short name
_PAGE = """<!doctype html>
<html lang="en"><head><meta charset="utf-8"><title>{title}</title></head>
<body style="font-family: sans-serif; color: {ink}"><h1 style="font-size: 1.2rem">{title}</h1>{chart}</body></html>
"""


class _Bar(NamedTuple):
    """The same work on neighbouring shafts, on calendar days in a row. `first` is its first task."""

    first: Task
    last_shaft: int
    last_day: date
    quantity: int
    is_late: bool


def gantt_html(result: Result, currency: str = "") -> bytes:
    """One file that holds Plotly's script too, so it opens without the internet."""
    start, penalty = wording.day(result.problem.settings.start), wording.money(result.total_penalty, currency)
    title = f"Plan from {start}: total penalty {penalty}, {wording.count(result.late_orders, 'late order')}"
    chart = gantt_chart(result, currency).to_html(config=CONFIG, include_plotlyjs=True, full_html=False)
    return _PAGE.format(title=html.escape(title), ink=INK, chart=chart).encode()


def gantt_chart(result: Result, currency: str = "") -> go.Figure:
    problem, window = result.problem, Window.whole(result)
    capacity = problem.settings.capacity
    figure = new_figure(110 + capacity * max(19, min(30, 400 // capacity)))
    figure.add_traces([*_plant_marks(problem, window), *timeline.stage_keys(), *_work(result, window, currency)])
    figure.update_layout(
        timeline.rows_layout(window),
        template="plotly_white",
        uniformtext={"minsize": 9, "mode": "hide"},  # a label shows once the zoom gives it room
        yaxis={"title": {"text": "Shaft"}, "range": [capacity + 0.5, 0.5], "dtick": 1, "showgrid": False},
    )
    _mark_machines(figure, problem)
    return figure


def _work(result: Result, window: Window, currency: str) -> Iterator[go.Bar]:
    bars, colours = _bars(result), order_colours(result.problem.orders)
    rows = {row.order.order_id: row for row in result.lateness}
    names = short_names(rows)

    def label(bar: _Bar) -> str:
        room = _LETTERS_ACROSS * ((bar.last_day - bar.first.date).days + 1) / window.days
        order_id = bar.first.order_id
        return f"{escape(order_id if len(order_id) + 2 <= room else names[order_id])} {bar.first.side}"

    def hover(bar: _Bar) -> str:
        first, row = bar.first, rows[bar.first.order_id]
        made = f", makes {bar.quantity:,} of {row.order.quantity:,}" if first.stage == 2 else ""
        shafts = f"shafts {first.shaft} to" if first.shaft < bar.last_shaft else "shaft"
        return (
            f"{timeline.order_title(row)}<br>Side {first.side}, stage {first.stage} on {shafts} {bar.last_shaft}{made}"
            f"<br>{timeline.dates_text(first.date, bar.last_day)}<br>{timeline.order_outcome(row, currency)}"
        )

    for stage in (1, 2):
        own = [bar for bar in bars if bar.first.stage == stage]
        fills = [colours[bar.first.order_id] for bar in own]
        marker: dict[str, Any] = {"color": fills, "line": {"width": 0.5, "color": "rgba(27, 36, 48, 0.45)"}}
        if stage == 1:
            # Plotly makes a pattern for each bar that has its own colour, so one clear hatch is laid over all.
            under = {"color": list(map(pale, fills)), "line": {"width": 0}}
            yield blocks(list(map(_block, own)), "Stage 1 colour", marker=under, showlegend=False)
            marker |= {"color": timeline.CLEAR, "pattern": timeline.HATCH}
        yield blocks(
            [_block(bar, hover(bar)) for bar in own],
            f"Stage {stage}",
            marker=marker,
            showlegend=False,
            text=list(map(label, own)) if len(bars) <= _MOST_LABELS else None,
            textposition="inside",
            insidetextanchor="middle",
            textfont={"color": INK, "size": 9},
        )
    outline = {"color": timeline.CLEAR, "line": {"width": 1.8, "color": LATE}}
    yield blocks([_block(bar) for bar in bars if bar.is_late], "Late", marker=outline)


def _bars(result: Result) -> list[_Bar]:
    """Pieces of runs that lie side by side become one bar, since a browser pays for each."""
    problem = result.problem
    last_on_time = {order.order_id: problem.last_day_within(order, 0) for order in problem.orders}

    def is_late(task: Task) -> bool:
        return task.date > last_on_time[task.order_id]

    bars: list[_Bar] = []
    above: dict[tuple[Task, date], int] = {}  # the bar that a piece on the next shaft would join
    for run in runs_of(problem, result.plan.tasks, is_late):
        for piece in _between_days_off(run):
            first, last_day, quantity = piece[0]._replace(quantity=0), piece[-1].date, sum(t.quantity for t in piece)
            if (place := above.get((first, last_day))) is None:
                place = len(bars)
                bars.append(_Bar(first, first.shaft, last_day, quantity, is_late(first)))
            else:
                bars[place] = bars[place]._replace(last_shaft=first.shaft, quantity=bars[place].quantity + quantity)
            if problem.settings.machine_of(first.shaft) == problem.settings.machine_of(first.shaft + 1):
                above[first._replace(shaft=first.shaft + 1), last_day] = place
    return bars


def _between_days_off(run: Sequence[Task]) -> Iterator[list[Task]]:
    for _, group in groupby(enumerate(run), lambda pair: pair[1].date.toordinal() - pair[0]):
        yield [task for _, task in group]


def _block(bar: _Bar, hover: str = "") -> Block:
    first, last = bar.first.shaft, bar.last_shaft
    return Block(bar.first.date, bar.last_day, (first + last) / 2, last - first + _BAR_HEIGHT, hover)


def _plant_marks(problem: Problem, window: Window) -> list[go.Bar]:
    """Days off, short days, frozen days and outages. A trace with nothing in it stays out of the legend."""
    capacity, start = problem.settings.capacity, problem.settings.start
    middle = (1 + capacity) / 2
    short = [
        Block(day.date, day.date, middle, capacity)
        for day in problem.calendar.days
        if day.capacity and day.capacity < capacity and window.first_day <= day.date <= window.last_day
    ]
    until = problem.frozen_until
    frozen = [Block(start, until, middle, capacity)] if until and until >= start else []
    outages = []
    for out in problem.outages:
        if out.shaft <= capacity and out.first_day <= window.last_day and out.last_day >= window.first_day:
            lines = f"Shaft {out.shaft} is out", timeline.dates_text(out.first_day, out.last_day), escape(out.reason)
            outages.append(Block(out.first_day, out.last_day, out.shaft, 1, "<br>".join(filter(None, lines))))
    crossed = {"shape": "x", "size": 6, "solidity": 0.45, "fgcolor": GREY, "fgopacity": 1, "fillmode": "overlay"}
    return [
        timeline.days_off(problem.calendar, window, middle, capacity),
        blocks(short, "Short day", marker={"color": "rgba(245, 166, 35, 0.3)", "line": {"width": 0}}),
        blocks(frozen, "Frozen", marker={"color": "rgba(47, 126, 216, 0.25)", "line": {"width": 2, "color": GREY}}),
        blocks(outages, "Shaft out", marker={"color": grey(0.25), "pattern": crossed, "line": {"width": 0}}),
    ]


def _mark_machines(figure: go.Figure, problem: Problem) -> None:
    """A machine's name stands beside its first shaft, and a line runs under its last."""
    settings = problem.settings
    if not settings.machines:
        return
    machines = shafts_by_machine(settings.machines)
    names = {shafts[0]: f"<b>{escape(machine_title(name))}</b>  " for name, shafts in machines.items()}
    shafts = list(range(1, settings.capacity + 1))
    across = {"type": "line", "xref": "paper", "x0": 0, "x1": 1, "line": {"width": 1, "color": INK}}
    figure.update_layout(
        yaxis={"tickvals": shafts, "ticktext": [f"{names.get(shaft, '')}{shaft}" for shaft in shafts]},
        shapes=[across | {"y0": each[-1] + 0.5, "y1": each[-1] + 0.5} for each in machines.values()],
    )
