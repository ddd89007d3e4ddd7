"""The order book as a table in which rows are edited, added and deleted."""

from collections import Counter
from collections.abc import Sequence
from decimal import Decimal

import pandas as pd
import streamlit as st

from scheduler.domain import ORDER_FIELDS, InputError, Order
from scheduler.domain.limits import MAX_ORDERS
from scheduler.intake.findings import quoted
from scheduler.ui.orders.outlook import OUTLOOK_COLUMNS, outlook_table
from scheduler.ui.replan.tables import ROW_PIXELS, TOOL_PIXELS, table_height
from scheduler.ui.session import Session, current_session
from scheduler.ui.text import plain
from scheduler.ui.widgets.order_cells import edited_order, order_column_config, order_table
from scheduler.ui.widgets.saved_table import saved_table
from scheduler.wording import count, day

_ALL_COLUMNS = "orders-all-columns"
_FIRST = ("order_id", "customer", "part", "quantity", "revenue", "due_date")
_USUAL = ("customer", "must_be_on_time")  # in view even where no order fills them


def show_totals(session: Session) -> None:
    orders = session.scenario.orders
    first, last = min(order.due_date for order in orders), max(order.due_date for order in orders)
    due = f"on {day(first)}" if first == last else f"from {day(first)} to {day(last)}"
    parts = count(sum(order.quantity for order in orders), "part")
    revenue = plain(session.money(sum((order.revenue for order in orders), Decimal())))
    st.markdown(f"**{count(len(orders), 'order')}** for {parts}, worth {revenue}, due {due}.", width="stretch")


def offer_all_columns(session: Session) -> None:
    st.toggle(
        "All columns",
        key=_ALL_COLUMNS,
        on_change=session.reset_widgets,
        help="Also the columns that no order uses yet, such as Jigs, Material date and Finish by.",
        persist_state="session",
    )
    st.space(4 * TOOL_PIXELS)


def edit_orders(session: Session) -> None:
    """Each edit is saved at once. One that cannot be stays in the table, because the next may put it right."""
    orders = session.scenario.orders
    is_saved = saved_table(
        session,
        "orders",
        orders,
        table=lambda rows: _table(session, rows),
        edited=edited_order,
        save=_save,
        height=table_height(max(len(orders) + 2, 6), most=11),
        row_height=ROW_PIXELS,
        column_config=order_column_config(session.scenario.currency) | OUTLOOK_COLUMNS,
        alt="The order book",
    )
    if is_saved:
        st.caption(
            "Double-click a cell to change it. Add an order with the + at the table's corner. "
            "To delete one, tick the box at its left and press Delete."
        )


def refuse_unusable(orders: Sequence[Order]) -> None:
    ids = Counter(order.order_id for order in orders)
    faults = [f"Two orders have the id {quoted(name)}. Give each its own." for name, times in ids.items() if times > 1]
    if len(orders) > MAX_ORDERS:
        faults.append(f"There are {len(orders):,} orders; the limit is {MAX_ORDERS:,}.")
    if faults:
        raise InputError("\n".join(faults))


def _save(orders: tuple[Order, ...]) -> bool:
    refuse_unusable(orders)
    session = current_session()
    fewer = len(session.scenario.orders) - len(orders)
    return session.save(orders=orders, undo=f"Delete {count(fewer, 'order')}" if fewer > 0 else "Edit the orders")


def _table(session: Session, orders: Sequence[Order]) -> pd.DataFrame:
    shown = [
        name
        for name, field in ORDER_FIELDS.items()
        if st.session_state.get(_ALL_COLUMNS)
        or field.required
        or name in _USUAL
        or any(getattr(order, name) != field.default for order in orders)
    ]
    table = order_table(orders)
    first, others = [name for name in _FIRST if name in shown], [name for name in shown if name not in _FIRST]
    return pd.concat([table[first], outlook_table(session, orders), table[others]], axis=1)
