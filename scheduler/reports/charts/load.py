"""Daily load against capacity."""

import plotly.graph_objects as go

from scheduler import wording
from scheduler.domain import Result
from scheduler.reports.charts import timeline
from scheduler.reports.charts.style import GREY, new_figure
from scheduler.reports.charts.window import Window
from scheduler.reports.colours import ACCENT, pale
from scheduler.reports.tables import daily_load

LOAD_HEIGHT = 400


def load_chart(result: Result) -> go.Figure:
    """The shafts in each stage on each working day, under a line at the shafts that could run."""
    days, window = daily_load(result), Window.whole(result)
    top = result.problem.settings.capacity * 1.06
    hovers = [
        f"<b>{wording.day(day.date)}</b><br>{day.stage1 + day.stage2:,} of {wording.count(day.available, 'shaft')} "
        f"at work<br>{day.stage1:,} in stage 1, {day.stage2:,} in stage 2"
        for day in days
    ]
    shared = {
        "x": [timeline.centre(day.date) for day in days],
        "width": timeline.DAY_MS * (0.86 if window.days <= 140 else 1),
        "hovertext": hovers,
        "hoverinfo": "text",
    }
    figure = new_figure(LOAD_HEIGHT)
    figure.add_trace(timeline.days_off(result.problem.calendar, window, top / 2, top))
    figure.add_bar(
        name="Stage 1",
        y=[day.stage1 for day in days],
        marker={"color": pale(ACCENT), "pattern": timeline.HATCH, "line": {"width": 0}},
        **shared,
    )
    figure.add_bar(
        name="Stage 2",
        y=[day.stage2 for day in days],
        base=[day.stage1 for day in days],
        marker={"color": ACCENT, "line": {"width": 0}},
        **shared,
    )
    figure.add_scatter(
        name="Capacity",
        x=[edge(day.date) for day in days for edge in (timeline.left_edge, timeline.right_edge)],
        y=[day.available for day in days for _ in range(2)],
        mode="lines",
        line={"color": GREY, "width": 2.5, "shape": "hv"},
        hoverinfo="skip",
    )
    figure.update_layout(
        barmode="overlay",
        hovermode="closest",
        margin={"t": 32},
        xaxis=timeline.date_axis(window),
        yaxis={"title": {"text": "Shafts"}, "range": [0, top], "fixedrange": True},
    )
    return figure
