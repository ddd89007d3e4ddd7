"""A plan of any size as a small picture: where shafts work, and where that work is late."""

import numpy as np
import plotly.graph_objects as go

from scheduler import wording
from scheduler.domain import Result
from scheduler.reports.charts import timeline
from scheduler.reports.charts.style import grey, new_figure
from scheduler.reports.charts.window import Window
from scheduler.reports.colours import ACCENT, LATE

_MOST_ROWS, _MOST_COLUMNS = 200, 500
_CLICK_ROWS, _CLICK_COLUMNS = 8, 80
_IDLE, _STAGE1, _STAGE2, _LATE, _HIGHLIGHT = range(5)
_COLOURS = (timeline.CLEAR, grey(0.3), grey(0.65), LATE, ACCENT)
_NAMES = {_STAGE1: "Stage 1", _STAGE2: "Stage 2", _LATE: "After the due date", _HIGHLIGHT: "Highlighted order"}


def overview_chart(result: Result, window: Window, height: int, highlight: str | None = None) -> go.Figure:
    """All of `window`. Where a cell stands for several shaft-days, it shows the one that matters most."""
    days_a_cell, shafts_a_cell = -(-window.days // _MOST_COLUMNS), -(-window.shafts // _MOST_ROWS)
    columns = {day: offset // days_a_cell for offset, day in enumerate(window.dates())}
    cells = [[_IDLE] * (columns[window.last_day] + 1) for _ in range(0, window.shafts, shafts_a_cell)]
    due = {order.order_id: order.due_date for order in result.problem.orders}
    for day, shaft, order_id, _, stage, _ in window.tasks(result.plan):
        kind = _HIGHLIGHT if order_id == highlight else _LATE if day > due[order_id] else stage
        row, column = cells[(shaft - window.first_shaft) // shafts_a_cell], columns[day]
        if kind > row[column]:
            row[column] = kind

    figure = new_figure(height)
    figure.add_heatmap(
        z=np.array(cells, dtype=np.uint8),
        x=[timeline.left_edge(window.first_day) + n * days_a_cell * timeline.DAY_MS for n in range(len(cells[0]) + 1)],
        y=[window.first_shaft - 0.5 + n * shafts_a_cell for n in range(len(cells) + 1)],
        zmin=_IDLE,
        zmax=_HIGHLIGHT,
        colorscale=[(kind / _HIGHLIGHT, colour) for kind, colour in enumerate(_COLOURS)],
        showscale=False,
        hoverinfo="skip",
    )
    for kind, name in _NAMES.items():
        if kind != _HIGHLIGHT or highlight is not None:
            figure.add_bar(name=name, x=[None], y=[None], marker={"color": _COLOURS[kind]})
    figure.update_layout(
        legend={"itemclick": False, "itemdoubleclick": False},
        xaxis=timeline.date_axis(window) | {"fixedrange": True},
        yaxis={
            "title": {"text": "Shaft", "standoff": 4},
            "range": [window.last_shaft + 0.5, window.first_shaft - 0.5],
            "fixedrange": True,
            "showgrid": False,
            "zeroline": False,
        },
    )
    return figure


def framed_overview(result: Result, in_view: Window, height: int, highlight: str | None = None) -> go.Figure:
    """The whole plan, with a frame round the part that is `in_view` elsewhere, and places to click on."""
    whole = Window.whole(result)
    figure = overview_chart(result, whole, height, highlight)
    figure.add_shape(
        type="rect",
        x0=timeline.left_edge(in_view.first_day),
        x1=timeline.right_edge(in_view.last_day),
        y0=in_view.first_shaft - 0.5,
        y1=in_view.last_shaft + 0.5,
        line={"color": ACCENT, "width": 2.5},
    )
    # Streamlit cannot select a heat map's cells, so unseen markers lie on top.
    days = list(whole.dates())[:: -(-whole.days // _CLICK_COLUMNS)]
    shafts = range(1, whole.shafts + 1, -(-whole.shafts // _CLICK_ROWS))
    places = [(day, shaft) for day in days for shaft in shafts]
    figure.add_scatter(
        mode="markers",
        x=[timeline.centre(day) for day, _ in places],
        y=[shaft for _, shaft in places],
        customdata=[[day.isoformat(), shaft] for day, shaft in places],
        marker={"color": timeline.CLEAR},
        hovertext=[f"Click to go to {wording.day(day)}, shaft {shaft}" for day, shaft in places],
        hoverinfo="text",
    )
    figure.update_layout(
        showlegend=False,
        hovermode="closest",
        hoverdistance=60,
        margin={"t": 7, "b": 2},
        xaxis={"tickfont": {"size": 10}},
        yaxis={
            "title": {"text": "Whole plan", "font": {"size": 11}},
            "tickvals": [1, whole.last_shaft],
            "tickfont": {"size": 10},
        },
    )
    return figure
