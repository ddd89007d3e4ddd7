"""The Plotly charts under the board."""

import plotly.graph_objects as go
import streamlit as st

from scheduler import wording
from scheduler.domain import Lateness, Result
from scheduler.reports.charts.by_order import by_order_chart
from scheduler.reports.charts.load import load_chart
from scheduler.reports.charts.style import CONFIG

_ORDERS_AT_ONCE = 40
_ORDERINGS = {
    "By completion": lambda row: row.completion_date,
    "By due date": lambda row: row.order.due_date,
    "Highest penalty first": lambda row: (-row.penalty, -row.days_late),
}


def show_by_order(result: Result, currency: str, selected: str | None) -> None:
    with st.container(horizontal=True):
        ordering = st.selectbox("Sort the orders", list(_ORDERINGS), label_visibility="collapsed", width=210)
        rows = _one_page(sorted(result.lateness, key=_ORDERINGS[ordering]), selected)
    figure = by_order_chart(result, rows, selected, currency)
    _draw(figure, "by_order", "When each order is worked, beside its due date")


def show_load(result: Result) -> None:
    _draw(load_chart(result), "load", "Shafts at work on each day, against capacity")


def _one_page(rows: list[Lateness], selected: str | None) -> list[Lateness]:
    """It opens at the page of the selected order."""
    if len(rows) <= _ORDERS_AT_ONCE:
        return rows
    total = wording.count(len(rows), "order")
    first = st.selectbox(
        "Orders in view",
        range(0, len(rows), _ORDERS_AT_ONCE),
        index=next((n for n, row in enumerate(rows) if row.order.order_id == selected), 0) // _ORDERS_AT_ONCE,
        format_func=lambda first: f"{first + 1:,} to {min(first + _ORDERS_AT_ONCE, len(rows)):,} of {total}",
        label_visibility="collapsed",
        width=280,
    )
    return rows[first : first + _ORDERS_AT_ONCE]


def _draw(figure: go.Figure, key: str, description: str) -> None:
    st.plotly_chart(figure, key=key, height=figure.layout.height, config=CONFIG, alt=description)
