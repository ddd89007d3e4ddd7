"""The charts of a plan."""

from functools import partial

import plotly.graph_objects as go
import streamlit as st

from scheduler import wording
from scheduler.domain import Lateness, Plan, Result
from scheduler.reports.charts.by_order import by_order_chart
from scheduler.reports.charts.gantt import MOST_BARS, MOST_SHAFTS, gantt_chart, gantt_height
from scheduler.reports.charts.load import load_chart
from scheduler.reports.charts.overview import framed_overview, overview_chart
from scheduler.reports.charts.runs import runs_in
from scheduler.reports.charts.style import CONFIG
from scheduler.ui.schedule.gantt_controls import GanttControls
from scheduler.ui.text import plain

_ORDERS_AT_ONCE = 40
_OVERVIEW_HEIGHT = 100
_ORDERINGS = {
    "By completion": lambda row: row.completion_date,
    "By due date": lambda row: row.order.due_date,
    "Highest penalty first": lambda row: (-row.penalty, -row.days_late),
}


def show_charts(result: Result) -> None:
    # Only the open tab is drawn, which matters on a large plan that is redrawn as it improves.
    by_shaft, by_order, load = st.tabs(["By shaft", "By order", "Daily load"], key="chart", on_change="rerun")
    if by_shaft.open:
        with by_shaft:
            show_gantt(result, "gantt")
    if by_order.open:
        with by_order:
            _show_by_order(result)
    if load.open:
        with load:
            _draw(load_chart(result), "load", "Shafts at work on each day, against capacity")


@st.fragment
def show_gantt(result: Result, key: str, released: Plan | None = None) -> None:
    """The plan by shaft and day. Work that differs from the `released` plan is marked."""
    controls = GanttControls(result, key)
    highlight, window, is_part = controls.show()
    if highlight is not None:
        st.markdown(plain(_whereabouts(result, highlight)))
    if is_part:
        st.plotly_chart(
            framed_overview(result, window, _OVERVIEW_HEIGHT, highlight),
            key=f"{key}_overview",
            height=_OVERVIEW_HEIGHT,
            on_select=partial(controls.go_to_click, f"{key}_overview"),
            selection_mode="points",
            config={"displayModeBar": False},
            alt="The whole plan, with a frame round the part in view",
        )
    runs = runs_in(result, window, released) if window.shafts <= MOST_SHAFTS else None
    if runs is not None and len(runs) <= MOST_BARS:
        figure = gantt_chart(result, window, runs, highlight)
    else:
        st.caption("This is too much to show bar by bar. Choose fewer weeks or shafts to see the orders.")
        figure = overview_chart(result, window, min(gantt_height(window), 640), highlight)
    _draw(figure, f"{key}_chart", "The work of each shaft on each day")


def _whereabouts(result: Result, order_id: str) -> str:
    """The order in a line, since on a large plan some of its work is likely to lie outside the window."""
    row = next(row for row in result.lateness if row.order.order_id == order_id)
    tasks = [task for task in result.plan.tasks if task.order_id == order_id]
    stages = [
        f"stage {stage} from {wording.day(first.date)} on shaft {first.shaft}"
        for stage in (1, 2)
        if (first := next((task for task in tasks if task.stage == stage), None))
    ]
    outcome = f"{wording.count(row.days_late, 'day')} late" if row.days_late else "on time"
    return f"{order_id}: {', '.join(stages)}, complete {wording.day(row.completion_date)}, {outcome}."


@st.fragment
def _show_by_order(result: Result) -> None:
    with st.container(horizontal=True):
        ordering = st.selectbox("Sort the orders", list(_ORDERINGS), label_visibility="collapsed", width=210)
        rows = _one_page(sorted(result.lateness, key=_ORDERINGS[ordering]))
    _draw(by_order_chart(result, rows), "by_order", "When each order is worked, beside its due date")


def _one_page(rows: list[Lateness]) -> list[Lateness]:
    if len(rows) <= _ORDERS_AT_ONCE:
        return rows
    total = wording.count(len(rows), "order")
    first = st.selectbox(
        "Orders in view",
        range(0, len(rows), _ORDERS_AT_ONCE),
        format_func=lambda first: f"{first + 1:,} to {min(first + _ORDERS_AT_ONCE, len(rows)):,} of {total}",
        label_visibility="collapsed",
        width=280,
    )
    return rows[first : first + _ORDERS_AT_ONCE]


def _draw(figure: go.Figure, key: str, description: str) -> None:
    st.plotly_chart(figure, key=key, height=figure.layout.height, config=CONFIG, alt=description)
