"""The columns of the order table that say where each order stands: its planned finish, status and deliveries."""

from collections.abc import Mapping, Sequence
from datetime import date

import pandas as pd
import streamlit as st

from scheduler.domain import InputError, Order
from scheduler.domain.pricing import days_late
from scheduler.replanning import Situation
from scheduler.ui.session import Session
from scheduler.wording import count

OUTLOOK_COLUMNS = {
    "planned_finish": st.column_config.DateColumn(
        "Planned finish",
        format="ddd D MMM YYYY",
        disabled=True,
        help="By the plan on the Schedule page, or else by the released plan. Edits show here once they are planned.",
    ),
    "status": st.column_config.TextColumn("Status", disabled=True),
    "delivered": st.column_config.NumberColumn(
        "Delivered", format="%,d", disabled=True, help="The part of the quantity that exports have shown as delivered."
    ),
}


def outlook_table(session: Session, orders: Sequence[Order]) -> pd.DataFrame:
    """A row for each order. It has no columns while there is no book, or the scenario cannot be planned."""
    situation = session.scenario.situation
    try:
        result = session.workspace.result_for(situation.problem) if orders else None
    except InputError:  # which the page says above the table
        orders = ()
    if not orders:
        return pd.DataFrame()
    plan = result.plan if result else situation.released_plan
    finishes = (plan.completion_dates if plan else {}) | situation.completion_dates
    under_way = set(situation.under_way)
    table = pd.DataFrame(
        {
            "planned_finish": pd.Series([finishes.get(order.order_id) for order in orders], dtype="datetime64[s]"),
            "status": [_status(situation, order, finishes, order.order_id in under_way) for order in orders],
        }
    )
    lines = situation.lines
    delivered = [line.delivered_of(order.quantity) if (line := lines.get(order.order_id)) else 0 for order in orders]
    return table.assign(delivered=delivered) if any(delivered) else table


def _status(situation: Situation, order: Order, finishes: Mapping[str, date], is_under_way: bool) -> str:
    if finish := finishes.get(order.order_id):
        late = days_late(situation.settings, order, finish)
        verdict = f"{count(late, 'day')} late" if late else "on time"
    else:
        verdict = "not planned yet"
    if order.order_id in situation.completion_dates:
        return f"Finished, {verdict}"
    return f"Under way, {verdict}" if is_under_way else verdict.capitalize()
