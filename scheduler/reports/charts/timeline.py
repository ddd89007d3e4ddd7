"""The date axis that the charts of a plan share, and what is drawn along it. A day's cell is centred on its tick."""

from collections.abc import Sequence
from datetime import date
from itertools import groupby
from typing import Any, NamedTuple

import plotly.graph_objects as go

from scheduler import wording
from scheduler.domain import Lateness, WorkCalendar
from scheduler.reports.charts.style import GREY, escape, grey
from scheduler.reports.charts.window import Window

DAY_MS = 86_400_000
HATCH = {"shape": "/", "size": 5, "solidity": 0.22, "fgcolor": "#5b6472", "fgopacity": 0.4, "fillmode": "overlay"}
CLEAR = "rgba(0, 0, 0, 0)"

_EPOCH = date(1970, 1, 1)
_A_MONDAY = "2024-01-01"
_MOST_SHADED_DAYS = 800  # beyond this a day is narrower than a pixel


class Block(NamedTuple):
    """A rectangle from one day to another, both included, `height` rows high around `row`."""

    first_day: date
    last_day: date
    row: float
    height: float
    hover: str = ""


def centre(day: date) -> int:
    """Where `day` lies on a date axis, which counts milliseconds."""
    return (day - _EPOCH).days * DAY_MS


def left_edge(day: date) -> int:
    return centre(day) - DAY_MS // 2


def right_edge(day: date) -> int:
    return centre(day) + DAY_MS // 2


def date_axis(window: Window) -> dict[str, Any]:
    """Ticks for each day where they fit, else for Mondays, else as plotly sees fit."""
    axis = {"type": "date", "range": [left_edge(window.first_day), right_edge(window.last_day)], "showgrid": False}
    if window.days <= 50:
        axis |= {"dtick": DAY_MS, "tickformat": "%-d\n%b %Y", "tickangle": 0}
    elif window.days <= 140:
        axis |= {"dtick": 7 * DAY_MS, "tick0": _A_MONDAY, "tickformat": "%-d %b\n%Y", "tickangle": 0}
    return axis


def rows_layout(window: Window) -> dict[str, Any]:
    """For a tall chart of rows, whose legend and dates must be at the top to be seen without scrolling."""
    return {
        "barmode": "overlay",
        "hovermode": "closest",
        "legend": {"y": 1, "yref": "container", "yanchor": "top", "itemclick": False, "itemdoubleclick": False},
        "margin": {"t": 68},
        "xaxis": date_axis(window) | {"side": "top"},
    }


def blocks(items: Sequence[Block], name: str, **look: Any) -> go.Bar:
    """All `items` in one trace, which draws much faster than a shape for each."""
    hovers = [block.hover for block in items]
    return go.Bar(
        name=name,
        orientation="h",
        base=[left_edge(block.first_day) for block in items],
        x=[right_edge(block.last_day) - left_edge(block.first_day) for block in items],
        y=[block.row for block in items],
        width=[block.height for block in items],
        hovertext=hovers if any(hovers) else None,
        hoverinfo="text" if any(hovers) else "skip",
        **look,
    )


def days_off(calendar: WorkCalendar, window: Window, row: float, height: float) -> go.Bar:
    """Shading for the days off in `window`, each of which gives its name on hover."""
    items = []
    dates = window.dates() if window.days <= _MOST_SHADED_DAYS else ()
    for name, group in groupby(dates, key=lambda day: None if calendar.is_working(day) else calendar.name(day)):
        if name is not None:
            days = list(group)
            hover = f"{escape(name) or 'Day off'}<br>{dates_text(days[0], days[-1])}"
            items.append(Block(days[0], days[-1], row, height, hover))
    return blocks(items, "Day off", marker={"color": grey(0.18), "line": {"width": 0}}, legendrank=2000)


def stage_keys() -> list[go.Bar]:
    """Legend entries in grey, because the bars themselves have the colours of their orders."""
    return [
        go.Bar(name="Stage 1", x=[None], y=[None], marker={"color": "#dfe2e6", "pattern": HATCH}, legendrank=1),
        go.Bar(name="Stage 2", x=[None], y=[None], marker={"color": GREY}, legendrank=2),
    ]


def dates_text(first: date, last: date) -> str:
    return wording.day(first) if first == last else f"{wording.day(first)} to {wording.day(last)}"


def order_title(row: Lateness) -> str:
    about = (escape(text) for text in (row.order.customer, row.order.part) if text)
    return " · ".join([f"<b>Order {escape(row.order.order_id)}</b>", *about])


def order_outcome(row: Lateness, currency: str) -> str:
    late = f"{wording.count(row.days_late, 'day')} late, penalty {escape(wording.money(row.penalty, currency))}"
    dates = f"Due {wording.day(row.order.due_date)}, complete {wording.day(row.completion_date)}"
    return f"{dates}<br>{late if row.days_late else 'On time'}"
