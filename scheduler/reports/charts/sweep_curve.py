"""The penalty against one setting, with the band in which the best possible lies, and the changeovers."""

from collections.abc import Sequence
from typing import Any

import plotly.graph_objects as go

from scheduler.analysis import Sweep, SweepPoint
from scheduler.domain import SETTING_FIELDS, Result, Settings
from scheduler.reports.answers import SETTING_TITLES, point_summary
from scheduler.reports.charts.style import GREY, escape, new_figure
from scheduler.reports.colours import ACCENT
from scheduler.wording import count, money_heading

_HEIGHT = 360
_BAND = "rgba(47, 126, 216, 0.2)"
_CHANGEOVERS, _NO_PLAN = "#c9820e", "#d6453d"
ON_TIME = "#12a150"


def sweep_curve(swept: Sweep, present: Settings, currency: str = "") -> go.Figure:
    """Each marker's custom data begins with the name of its point. A point that lifts the limit is not drawn."""
    ((name, values),) = swept.varied.items()
    scale = 100 if SETTING_FIELDS[name].kind == "rate" else 1
    places = {value: float(value * scale) for value in values if value is not None}
    points = sorted(
        (each for each in swept.points if _value(each, name) in places), key=lambda each: _value(each, name)
    )

    def markers(chosen: Sequence[SweepPoint]) -> dict[str, Any]:
        return {
            "x": [places[_value(point, name)] for point in chosen],
            "unselected": {"marker": {"opacity": 1}},
            "cliponaxis": False,
            "showlegend": True,
            **hover(swept, chosen, currency),
        }

    figure = new_figure(_HEIGHT)
    planned = [point for point in points if point.result]
    _add_penalty(figure, [point.result for point in planned if point.result], markers(planned))
    if counted := [point for point in points if point.changeovers is not None]:
        figure.add_scatter(
            y=[point.changeovers for point in counted],
            yaxis="y2",
            name="Changeovers",
            mode="lines+markers",
            line={"color": _CHANGEOVERS, "dash": "dash", "width": 1.5},
            marker={"size": 8, "symbol": "diamond"},
            **markers(counted),
        )
        axis = {"title": "Changeovers", "overlaying": "y", "side": "right", "showgrid": False, "tickmode": "auto"}
        figure.update_layout(yaxis2=axis | {"automargin": True})
    if without := [point for point in points if not point.result]:
        marker = {"size": 11, "symbol": "x", "color": _NO_PLAN}
        figure.add_scatter(y=[0] * len(without), name="No plan", mode="markers", marker=marker, **markers(without))
    first, last = min(places.values()), max(places.values())
    if (now := getattr(present, name)) is not None and first <= float(now * scale) <= last:
        _mark(figure, float(now * scale), "Now", GREY, 1)
    if swept.fewest_shafts and (shafts := swept.fewest_shafts.shafts) and first <= shafts <= last:
        _mark(figure, shafts, f"Nothing late with {count(shafts, 'shaft')}", ON_TIME, 0.9)
    margin = (last - first) / 30 or 1
    figure.update_xaxes(title=SETTING_TITLES[name], range=[first - margin, last + margin], fixedrange=True)
    figure.update_xaxes(tickvals=list(places.values()) if len(places) <= 25 else None)
    figure.update_yaxes(rangemode="tozero", tickformat=",~f", fixedrange=True)
    figure.update_layout(yaxis_title=escape(money_heading("Total penalty", currency)))
    return figure.update_layout(hovermode="closest", legend={"itemclick": False, "itemdoubleclick": False})


def hover(swept: Sweep, points: Sequence[SweepPoint], currency: str) -> dict[str, Any]:
    return {
        "customdata": [tuple(map(escape, point_summary(point, swept.varied, currency))) for point in points],
        "hovertemplate": "<b>%{customdata[0]}</b><br>%{customdata[1]}<br>%{customdata[2]}<extra></extra>",
    }


def _value(point: SweepPoint, name: str) -> Any:
    return getattr(point.settings, name)


def _add_penalty(figure: go.Figure, results: Sequence[Result], markers: dict[str, Any]) -> None:
    penalties = [float(result.total_penalty) for result in results]
    figure.add_scatter(
        x=markers["x"] + markers["x"][::-1],
        y=penalties + [float(result.lower_bound) for result in results[::-1]],
        name="The best possible lies in this band",
        mode="none",
        fill="toself",
        fillcolor=_BAND,
        hoverinfo="skip",
        showlegend=any(result.status != "optimal" for result in results),
    )
    figure.add_scatter(
        y=penalties,
        name="Penalty of the best plan found",
        mode="lines+markers",
        line={"color": ACCENT},
        marker={"size": 11, "color": [ACCENT if result.late_orders else ON_TIME for result in results]},
        **markers,
    )


def _mark(figure: go.Figure, x: float, text: str, colour: str, height: float) -> None:
    figure.add_vline(x, line={"color": colour, "dash": "dot", "width": 1.5}, layer="below")
    figure.add_annotation(
        x=x, y=height, yref="paper", text=text, showarrow=False, xanchor="right", yanchor="top", font={"color": colour}
    )
