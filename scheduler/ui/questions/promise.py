"""The enquiry for a new order, its answer, and the click that adds the order."""

from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from functools import partial
from typing import Any

import streamlit as st

from scheduler.analysis import Difference, Quote, quote
from scheduler.analysis.quotes import free_order_id
from scheduler.domain import InputError, Order, Problem, Result, limits
from scheduler.reports import answers
from scheduler.store import Workspace
from scheduler.ui import jobs
from scheduler.ui.questions.plans import QUICK_SECONDS, THOROUGH_SECONDS, keep, plan_for
from scheduler.ui.questions.widgets import show_certainty, show_job, show_order_changes, show_range
from scheduler.ui.session import Session
from scheduler.ui.text import show_error
from scheduler.wording import count, day, money, quality

_SLOT = "quote"
_FIELDS = ("quantity", "revenue", "due", "id", "customer")


@dataclass(frozen=True)
class Enquiry:
    quantity: int
    revenue: Decimal
    due_date: date | None


def ask_for_quote(session: Session, problem: Problem) -> jobs.Job[Quote] | None:
    """The fields of the new order. Gives the search for its dates, once the planner has asked for them."""
    # Finished orders are in the scenario but not in its problem, and their ids are taken too.
    order_id = free_order_id({order.order_id for order in session.scenario.orders})
    with st.container(horizontal=True, vertical_alignment="bottom"):
        common: dict[str, Any] = {"value": None, "width": 190, "persist_state": "session"}
        quantity = st.number_input("Quantity", 1, limits.MAX_QUANTITY, key="quote-quantity", **common)
        revenue = st.number_input(
            "Revenue",
            0.0,
            float(limits.MAX_REVENUE),
            step=1000.0,
            key="quote-revenue",
            help="Of the whole order.",
            **common,
        )
        due_date = st.date_input(
            "Date asked, if any",
            min_value=date(limits.FIRST_YEAR, 1, 1),
            max_value=date(limits.LAST_YEAR, 12, 31),
            format="YYYY-MM-DD",
            key="quote-due",
            **common,
        )
        st.text_input("Order id", placeholder=order_id, key="quote-id", width=150, persist_state="session")
        st.text_input("Customer", placeholder="Optional", key="quote-customer", width=190, persist_state="session")
        asked = st.button("Find the date", type="primary")
    enquiry = Enquiry(quantity, Decimal(f"{revenue:.2f}"), due_date) if quantity and revenue is not None else None
    if asked and enquiry:
        work = partial(_quote, session.workspace, problem, enquiry, order_id)
        return jobs.start(_SLOT, (problem, enquiry), work, QUICK_SECONDS + THOROUGH_SECONDS * (2 if due_date else 1))
    if asked:
        show_error("Enter the new order's quantity and its revenue.")
    return jobs.current(_SLOT, (problem, enquiry))


def show_quote(session: Session, job: jobs.Job[Quote]) -> None:
    with show_job(job, "Looking for a better answer" if job.value else "Planning the present orders"):
        if job.value and not job.running:
            book = job.value.earliest.before
            st.caption(f"Without the new order, the total penalty is {money(book.total_penalty)}. {quality(book)}.")
    if not (answer := job.value):
        return
    earliest, asked = st.columns(2)
    with earliest, st.container(border=True):
        _show_earliest(session, answer)
    if answer.asked:
        with asked, st.container(border=True):
            _show_asked(session, answer.asked)


def _quote(
    workspace: Workspace, problem: Problem, enquiry: Enquiry, order_id: str, control: jobs.Control[Quote]
) -> Quote:
    answer = quote(
        plan_for(workspace, problem, QUICK_SECONDS, control.cancel),
        enquiry.quantity,
        enquiry.revenue,
        enquiry.due_date,
        order_id=order_id,
        time_limit=THOROUGH_SECONDS,
        on_progress=control.report,
        cancel=control.cancel,
    )
    keep(workspace, answer.earliest.before)
    return answer


def _show_earliest(session: Session, answer: Quote) -> None:
    st.metric("Earliest date that adds no penalty", day(answer.earliest_date))
    show_certainty(answer.proven, answers.promise_certainty(answer))
    _add_button(session, answer.earliest, "earliest")


def _show_asked(session: Session, asked: Difference) -> None:
    own = asked.newcomers[0]
    st.metric(f"Penalty added if it is due on {day(own.order.due_date)}", money(asked.added_penalty.value))
    show_range(asked.added_penalty)
    if own.days_late:
        itself = f"The new order ends {count(own.days_late, 'day')} late, on {day(own.completion_date)}"
        itself += f", and its own penalty of {money(own.penalty)} is included."
    else:
        itself = "The new order is on time."
    slips = len(asked.slips)
    st.markdown(f"{itself} {count(slips, 'other order') if slips else 'No other order'} would slip.")
    if asked.slips:
        show_order_changes(asked.changes, "Ends now", "Would end")
    _add_button(session, asked, "asked")


def _add_button(session: Session, difference: Difference, key: str) -> None:
    label = f"Add the order, due {day(difference.newcomers[0].order.due_date)}"
    st.button(label, key=f"quote-add-{key}", icon=":material/add:", on_click=_add, args=(session, difference))


def _add(session: Session, difference: Difference) -> None:
    quoted = difference.newcomers[0].order
    order_id = st.session_state.get("quote-id", "").strip() or quoted.order_id
    order = replace(quoted, order_id=order_id, customer=st.session_state.get("quote-customer", "").strip())
    with session.reporting_failure():
        if any(other.order_id == order_id for other in session.scenario.orders):
            raise InputError(f"There is already an order {order_id}. Give the new one another id.")
        if session.save(orders=(*session.scenario.orders, order), undo=f"Add order {order_id}"):
            keep(session.workspace, _renamed(difference.after, quoted, order))
            session.notify(f"Added order {order_id}, due {day(order.due_date)}.")
            for name in _FIELDS:
                st.session_state[f"quote-{name}"] = "" if name in ("id", "customer") else None


def _renamed(result: Result, old: Order, new: Order) -> Result:
    orders = tuple(new if order == old else order for order in result.problem.orders)
    tasks = (
        task._replace(order_id=new.order_id) if task.order_id == old.order_id else task for task in result.plan.tasks
    )
    return Result(replace(result.problem, orders=orders), replace(result.plan, tasks=tuple(tasks)), result.lower_bound)
