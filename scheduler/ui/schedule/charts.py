"""The charts of a plan, and the controls that choose what they show."""

from datetime import date

import plotly.graph_objects as go
import streamlit as st

from scheduler.domain import Lateness, Plan, Problem, Result, limits
from scheduler.reports import wording
from scheduler.reports.charts.by_order import by_order_chart
from scheduler.reports.charts.gantt import MOST_BARS, MOST_SHAFTS, gantt_chart, gantt_height
from scheduler.reports.charts.load import load_chart
from scheduler.reports.charts.overview import framed_overview, overview_chart
from scheduler.reports.charts.runs import runs_in
from scheduler.reports.charts.style import CONFIG
from scheduler.reports.charts.timeline import days_after
from scheduler.reports.charts.window import Window

_WHOLE = "To the end"
_SPANS = {"1 week": 7, "2 weeks": 14, "4 weeks": 28, "8 weeks": 56, "13 weeks": 91, _WHOLE: None}
_SHORT_PLAN_DAYS = 65  # working days that are readable all at once
_SHAFTS_AT_ONCE, _ORDERS_AT_ONCE = 50, 40
_OVERVIEW_HEIGHT = 96
_ORDERINGS = {
    "By due date": lambda row: row.order.due_date,
    "By completion": lambda row: row.completion_date,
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
    highlight, window, is_part = _gantt_controls(result, key)
    if is_part:
        overview = framed_overview(result, window, _OVERVIEW_HEIGHT, highlight)
        _draw(overview, f"{key}_overview", "The whole plan, with a frame round the part in view", toolbar=False)
    runs = runs_in(result, window, released) if window.shafts <= MOST_SHAFTS else None
    if runs is not None and len(runs) <= MOST_BARS:
        figure = gantt_chart(result, window, runs, highlight)
    else:
        st.caption("This is too much to show bar by bar. Choose fewer weeks or shafts to see the orders.")
        figure = overview_chart(result, window, min(gantt_height(window), 640), highlight)
    _draw(figure, f"{key}_chart", "The work of each shaft on each day")


def _gantt_controls(result: Result, key: str) -> tuple[str | None, Window, bool]:
    """The order to highlight, the window, and whether that was chosen to leave some of the plant or time out."""
    problem = result.problem
    start, capacity = problem.settings.start, problem.settings.capacity
    # The defaults follow from the problem and not from the plan, so that a better plan does not move the view.
    usual_span = _WHOLE if _is_short(problem) else "4 weeks"
    usual_shafts = capacity if capacity <= 1.5 * _SHAFTS_AT_ONCE else _SHAFTS_AT_ONCE
    keys = f"{key}_order", f"{key}_from_{start}", f"{key}_shafts_{capacity}"
    st.session_state.setdefault(keys[1], start)
    with st.container(horizontal=True, vertical_alignment="center"):
        highlight = st.selectbox(
            "Highlight an order",
            list(problem.orders_by_id),
            index=None,
            placeholder="Highlight an order",
            key=keys[0],
            on_change=_bring_into_view,
            args=(result, key, *keys),
            label_visibility="collapsed",
            width=210,
            persist_state="session",
        )
        st.caption("From", width="content")
        first = st.date_input(
            "First day in view",
            min_value=start,
            max_value=date(limits.LAST_YEAR + 200, 1, 1),
            format="YYYY-MM-DD",
            key=keys[1],
            label_visibility="collapsed",
            width=130,
            persist_state="session",
        )
        span = st.selectbox(
            "Time in view",
            list(_SPANS),
            index=list(_SPANS).index(usual_span),
            key=f"{key}_span_{usual_span}",
            label_visibility="collapsed",
            width=140,
            persist_state="session",
        )
        shafts = 1, 1
        if capacity > 1:
            st.caption("Shafts", width="content")
            shafts = st.slider(
                "Shafts in view",
                1,
                capacity,
                (1, usual_shafts),
                key=keys[2],
                label_visibility="collapsed",
                persist_state="session",
            )
    first, days = first or start, _SPANS[span]
    last = days_after(first, days - 1) if days else max(result.plan.last_date or first, days_after(first, 6))
    window = st.session_state[f"{key}_window"] = Window(first, last, *shafts)
    return highlight, window, bool(days) or first > start or window.shafts < capacity


def _is_short(problem: Problem) -> bool:
    settings = problem.settings
    return problem.shaft_days / settings.capacity + settings.stage1_days <= _SHORT_PLAN_DAYS


def _bring_into_view(result: Result, key: str, order_key: str, from_key: str, shafts_key: str) -> None:
    """Move the window to where the highlighted order begins, unless some of its work is in view."""
    order_id, window = st.session_state[order_key], st.session_state[f"{key}_window"]
    begins = next((task for task in result.plan.tasks if task.order_id == order_id), None)
    if begins is None or any(task.order_id == order_id for task in window.tasks(result.plan)):
        return
    st.session_state[from_key] = begins.date
    if not window.first_shaft <= begins.shaft <= window.last_shaft:
        last = min(result.problem.settings.capacity, max(begins.shaft + window.shafts // 2, window.shafts))
        st.session_state[shafts_key] = (last - window.shafts + 1, last)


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


def _draw(figure: go.Figure, key: str, description: str, toolbar: bool = True) -> None:
    config = CONFIG if toolbar else CONFIG | {"displayModeBar": False}
    st.plotly_chart(figure, key=key, height=figure.layout.height, config=config, alt=description)
