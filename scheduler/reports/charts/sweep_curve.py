"""The penalty against one setting, with the band in which the best possible lies."""

import plotly.graph_objects as go

from scheduler.analysis import Sweep
from scheduler.domain import Settings
from scheduler.reports.answers import SETTING_TITLES, point_summary
from scheduler.reports.charts.style import GREY, new_figure
from scheduler.reports.colours import ACCENT
from scheduler.wording import count

_HEIGHT = 360
_BAND = "rgba(47, 126, 216, 0.2)"
ON_TIME = "#12a150"


def sweep_curve(swept: Sweep, present: Settings) -> go.Figure:
    """Each marker's custom data begins with the name of its point."""
    ((name, values),) = swept.varied.items()
    scale = 100 if name == "penalty_rate" else 1
    results = sorted(swept.results, key=lambda result: getattr(result.problem.settings, name))
    x = [float(getattr(result.problem.settings, name) * scale) for result in results]
    figure = new_figure(_HEIGHT)
    figure.add_scatter(
        x=x + x[::-1],
        y=[float(result.total_penalty) for result in results] + [float(each.lower_bound) for each in results[::-1]],
        name="The best possible lies in this band",
        mode="none",
        fill="toself",
        fillcolor=_BAND,
        hoverinfo="skip",
        showlegend=any(result.status != "optimal" for result in results),
    )
    figure.add_scatter(
        x=x,
        y=[float(result.total_penalty) for result in results],
        name="Best plan found",
        mode="lines+markers",
        line={"color": ACCENT},
        marker={"size": 11, "color": [ACCENT if result.late_orders else ON_TIME for result in results]},
        unselected={"marker": {"opacity": 1}},
        customdata=[point_summary(result, swept.varied) for result in results],
        hovertemplate="<b>%{customdata[0]}</b><br>%{customdata[1]}<br>%{customdata[2]}<extra></extra>",
        cliponaxis=False,
        showlegend=True,
    )
    first, last = float(min(values) * scale), float(max(values) * scale)
    if first <= (now := float(getattr(present, name) * scale)) <= last:
        _mark(figure, now, "Now", GREY, 1)
    if swept.fewest_shafts and (shafts := swept.fewest_shafts.shafts) and first <= shafts <= last:
        _mark(figure, shafts, f"Nothing late with {count(shafts, 'shaft')}", ON_TIME, 0.9)
    margin = (last - first) / 30 or 1
    figure.update_xaxes(title=SETTING_TITLES[name], range=[first - margin, last + margin], fixedrange=True)
    figure.update_xaxes(tickvals=[float(value * scale) for value in values] if len(values) <= 25 else None)
    figure.update_yaxes(title="Total penalty", rangemode="tozero", tickformat=",~f", fixedrange=True)
    return figure.update_layout(hovermode="closest", legend={"itemclick": False, "itemdoubleclick": False})


def _mark(figure: go.Figure, x: float, text: str, colour: str, height: float) -> None:
    figure.add_vline(x, line={"color": colour, "dash": "dot", "width": 1.5}, layer="below")
    figure.add_annotation(
        x=x, y=height, yref="paper", text=text, showarrow=False, xanchor="right", yanchor="top", font={"color": colour}
    )
