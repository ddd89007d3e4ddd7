"""The order book as a table in which rows are edited, added and deleted."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any
from uuid import uuid4

import pandas as pd
import streamlit as st

from scheduler.domain import InputError, Order
from scheduler.domain.limits import MAX_PENALTY_RATE, MAX_QUANTITY, MAX_REVENUE
from scheduler.ui.orders.edits import edited_book
from scheduler.ui.replan.tables import ROW_PIXELS, table_height
from scheduler.ui.session import Session, current_session
from scheduler.ui.text import plain
from scheduler.wording import count, day, money

_DRAFT = "orders-draft"
_TYPES = {
    "order_id": "string",
    "customer": "string",
    "quantity": "Int64",
    "revenue": "float64",
    "due_date": "datetime64[s]",
    "daily_output": "Int64",
    "penalty_rate": "float64",
    "must_be_on_time": "bool",
}


@dataclass
class _Draft:
    """The editor reports all edits since it was drawn, so it must go on getting the orders that it began with."""

    began_with: tuple[Order, ...]
    saved: tuple[Order, ...]
    generation: str
    error: InputError | None = None
    key: str = field(default_factory=lambda: f"orders-table-{uuid4().hex}")


def show_totals(orders: Sequence[Order]) -> None:
    first, last = min(order.due_date for order in orders), max(order.due_date for order in orders)
    due = f"on {day(first)}" if first == last else f"from {day(first)} to {day(last)}"
    parts = count(sum(order.quantity for order in orders), "part")
    revenue = money(sum((order.revenue for order in orders), Decimal()))
    st.markdown(f"**{count(len(orders), 'order')}** for {parts}, worth {revenue}, due {due}.")


def edit_orders(session: Session) -> None:
    """Each edit is saved at once. One that cannot be stays in the table, because the next may put it right."""
    orders, generation = session.scenario.orders, session.key("orders")
    draft: _Draft | None = st.session_state.get(_DRAFT)
    if draft is None or (draft.saved, draft.generation) != (orders, generation) or draft.key not in st.session_state:
        draft = st.session_state[_DRAFT] = _Draft(orders, orders, generation)
    st.data_editor(
        _table(draft.began_with),
        key=draft.key,
        on_change=session.while_current(_save_edits),
        args=(draft,),
        num_rows="dynamic",
        hide_index=True,
        height=table_height(max(len(draft.began_with) + 2, 6), most=11),
        row_height=ROW_PIXELS,
        placeholder="",
        column_config=_columns(),
        alt="The order book",
    )
    # Below the table, which would otherwise move while the planner types a new row.
    if draft.error:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.warning(f"**Your last edits are not saved yet.** {plain(draft.error)}", icon=":material/edit:")
            st.button("Discard them", on_click=session.reset_widgets)
    else:
        st.caption(
            "Double-click a cell to change it. Add an order with the + at the table's corner. "
            "To delete one, tick the box at its left and press Delete."
        )


def _save_edits(draft: _Draft) -> None:
    if draft is not st.session_state[_DRAFT]:
        return  # a lagging browser can still report on a table that has been replaced
    try:
        orders = edited_book(draft.began_with, st.session_state[draft.key])
    except InputError as error:
        draft.error = error
        return
    fewer = len(draft.saved) - len(orders)
    if current_session().save(
        orders=orders, undo=f"Delete {count(fewer, 'order')}" if fewer > 0 else "Edit the orders"
    ):
        draft.saved, draft.error = orders, None


def _table(orders: Sequence[Order]) -> pd.DataFrame:
    table = pd.DataFrame([vars(order) for order in orders], columns=list(_TYPES)).astype(_TYPES)
    return table.assign(penalty_rate=(table["penalty_rate"] * 100).round(10))


def _columns() -> dict[str, Any]:
    config = st.column_config
    blank = "Leave blank to use the setting on the Schedule page."
    return {
        "order_id": config.TextColumn("Order id"),
        "customer": config.TextColumn("Customer"),
        "quantity": config.NumberColumn("Quantity", format="%,d", min_value=0, max_value=MAX_QUANTITY, step=1),
        "revenue": config.NumberColumn("Revenue", format="%,.2f", min_value=0, max_value=MAX_REVENUE),
        "due_date": config.DateColumn("Due date", format="ddd D MMM YYYY"),
        "daily_output": config.NumberColumn(
            "Daily output", help=f"Parts that a shaft makes in a day. {blank}", format="%,d", min_value=0, step=1
        ),
        "penalty_rate": config.NumberColumn(
            "Penalty rate (%)",
            help=f"Per cent of the revenue for each period late. {blank}",
            min_value=0,
            max_value=100 * MAX_PENALTY_RATE,
        ),
        "must_be_on_time": config.CheckboxColumn(
            "Must be on time", help="The plan keeps this due date, whatever it costs other orders.", default=False
        ),
    }
