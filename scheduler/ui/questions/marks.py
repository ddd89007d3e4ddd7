"""Marking orders as "must be on time"."""

from collections.abc import Collection
from dataclasses import replace
from functools import partial

import streamlit as st

from scheduler.domain import Result
from scheduler.ui.session import Session
from scheduler.ui.widgets.binding import bound


def choose_marks(session: Session, result: Result) -> None:
    marked = _marked(session)
    to_plan = (order.order_id for order in session.scenario.orders if order.order_id in result.problem.orders_by_id)
    widget = bound("marks", marked, partial(_save_marks, session, undo="Change which orders must be on time"))
    st.multiselect(
        "Must be on time",
        list(dict.fromkeys([*to_plan, *marked])),
        default=widget.pop("value"),
        placeholder="Choose orders",
        select_all=False,
        help="The plan keeps these orders on time, whatever that costs the others.",
        **widget,
    )


def _marked(session: Session) -> list[str]:
    return [order.order_id for order in session.scenario.orders if order.must_be_on_time]


def mark_on_time(session: Session, order_id: str) -> None:
    _save_marks(session, [*_marked(session), order_id], f"Make {order_id} on time")


def _save_marks(session: Session, order_ids: Collection[str], undo: str) -> None:
    marked = set(order_ids)
    orders = tuple(replace(order, must_be_on_time=order.order_id in marked) for order in session.scenario.orders)
    session.save(orders=orders, undo=undo)
