"""What a fresh upload changes in the order book, shown on the Orders page before it is saved."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from decimal import Decimal

import streamlit as st

from scheduler.domain import Order
from scheduler.replanning import Situation
from scheduler.replanning.book_changes import BookChanges, OrderChange, book_changes
from scheduler.replanning.notes import name_orders
from scheduler.ui.replan.tables import show_table
from scheduler.ui.text import plain
from scheduler.wording import count, day, money

KEEP, DROP, CHOOSE = "Keep planning them", "Drop them: no more is to be made", "Keep some"


def review_new_book(situation: Situation, new_orders: Sequence[Order]) -> tuple[Order, ...] | None:
    """The orders to save, or None while the planner has not said what becomes of missing orders under way."""
    changes = book_changes(situation.orders, new_orders)
    if not situation.orders:
        return changes.fresh
    states = _states(situation)
    st.markdown(
        f"Compared with the current orders: **{len(changes.new):,} new, {len(changes.changed):,} changed, "
        f"{len(changes.gone):,} gone**, and {changes.unchanged:,} the same."
        + (" Orders that stay keep their progress." if states else "")
    )
    if rows := _rows(changes, states):
        with st.expander("See what differs"):
            show_table(rows, "The orders that are new, changed or gone")
    shrunk = [
        change.after.order_id
        for change in changes.changed
        if change.after.quantity < change.before.quantity and states.get(change.after.order_id) == "Under way"
    ]
    if shrunk:
        advice = "The file must give an order's whole quantity, not what is left to make."
        st.warning(plain(f"Under way, and now for a lower quantity: {name_orders(shrunk)}. {advice}"))
    missing = [order.order_id for order in changes.gone if states.get(order.order_id) == "Under way"]
    kept = _ask_about(missing) if missing else []
    return None if kept is None else changes.book_keeping(set(kept))


def _states(situation: Situation) -> dict[str, str]:
    """The planner may upload before moving on to today, so work that has begun since the start date counts too."""
    days = [situation.today]
    if released := situation.state.released:
        days = [max(situation.today, released.start)]
        if days[0] < date.today() <= (released.result.plan.last_date or date.min):
            days.append(date.today())
    mornings = [replace(situation, settings=replace(situation.settings, start=each)) for each in days]
    finished = {order_id: "Finished" for morning in mornings for order_id in morning.completion_dates}
    return finished | {order_id: "Under way" for morning in mornings for order_id in morning.under_way}


def _ask_about(missing: Sequence[str]) -> list[str] | None:
    advice = "An order that you keep leaves the plan by itself once it is finished."
    st.warning(
        plain(f"Under way, but missing from this file: {name_orders(missing)}. {advice}"), icon=":material/help:"
    )
    options = [KEEP, DROP, CHOOSE] if len(missing) > 1 else [KEEP, DROP]
    answer = st.radio(
        "What becomes of the missing work?",
        options,
        index=None,
        format_func=lambda option: option if len(missing) > 1 else option.replace("them", "it"),
        horizontal=True,
        key=f"missing-orders-{hash(tuple(missing))}",
    )
    if answer == CHOOSE:
        return st.multiselect("Orders to keep", missing, missing)
    return {KEEP: list(missing), DROP: []}.get(answer or "")


def _rows(changes: BookChanges, states: dict[str, str]) -> list[dict[str, object]]:
    entries = [
        *(("Changed", change.after, _differences(change)) for change in changes.changed),
        *(("Gone", order, _terms(order)) for order in changes.gone),
        *(("New", order, _terms(order)) for order in changes.new),
    ]
    return [
        {"Order": order.order_id, "Change": kind, "Details": details}
        | ({"Progress": states.get(order.order_id, "Not started")} if states else {})
        for kind, order, details in entries
    ]


def _terms(order: Order) -> str:
    return f"{count(order.quantity, 'part')}, due {day(order.due_date)}"


def _differences(change: OrderChange) -> str:
    return "; ".join(
        f"{name.replace('_', ' ')} {_shown(name, getattr(change.before, name))} → "
        f"{_shown(name, getattr(change.after, name))}"
        for name in change.fields
    )


def _shown(name: str, value: object) -> str:
    match value:
        case None | "":
            return "blank"
        case bool():
            return "yes" if value else "no"
        case date():
            return day(value)
        case Decimal() if name == "revenue":
            return money(value)
        case int():
            return f"{value:,}"
        case _:
            return str(value)
