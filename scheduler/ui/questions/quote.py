"""The quote for one new order, and the click that adds it."""

from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from scheduler.analysis import Difference, Quote
from scheduler.analysis.quotes import free_order_id
from scheduler.domain import InputError, Order, Problem, Result
from scheduler.planning.questions import QUICK_SECONDS, THOROUGH_SECONDS, keep, quote_order
from scheduler.reports import answers
from scheduler.ui import jobs
from scheduler.ui.questions.new_order import clear_fields, main_fields, typed_text, with_further_fields
from scheduler.ui.questions.widgets import (
    show_certainty,
    show_job,
    show_notes,
    show_order_changes,
    show_range,
    side_by_side,
)
from scheduler.ui.session import Session
from scheduler.ui.text import plain, show_error
from scheduler.ui.widgets.figures import figure
from scheduler.wording import count, day, quality

_SLOT = "quote"


def show_quote(session: Session, problem: Problem) -> None:
    job = _ask(session, problem)
    if job is None:
        st.caption(
            "Enter a new order to get the earliest delivery date at which it adds no penalty. With the date that the "
            "customer asks for, you also see what that date costs and which orders would slip. The book stays as it is "
            "until you add the order."
        )
        return
    with show_job(job, "Looking for a better answer" if job.value else "Planning the present orders"):
        if job.value and not job.running:
            book = job.value.earliest.before
            penalty = session.money(book.total_penalty)
            st.caption(plain(f"Without the new order, the total penalty is {penalty}. {quality(book)}."))
    if not (answer := job.value):
        return
    earliest, asked = side_by_side("quote")
    with earliest, st.container(border=True):
        _show_earliest(session, answer)
    if answer.asked:
        with asked, st.container(border=True):
            _show_asked(session, answer.asked)
    elif answer.refusal:
        asked.warning(plain(f"The date asked has no plan. {answer.refusal}"), icon=":material/block:")
    show_notes(answers.quote_notes(answer))


def _ask(session: Session, problem: Problem) -> jobs.Job[Quote] | None:
    """The fields of the new order. Gives the search for its dates, once the planner has asked for them."""
    # With the id of an order that is finished, or has left the book, the new one would inherit the work done on that.
    scenario = session.scenario
    order_id = free_order_id({*scenario.situation.ordered, *(each.order.order_id for each in scenario.enquiries)})
    with st.container(horizontal=True, vertical_alignment="bottom"):
        main = main_fields(order_id, scenario.currency)
        asked = st.button("Find the date", type="primary")
    new = with_further_fields(*main)
    if asked and new:
        work = partial(quote_order, session.workspace, problem, new, order_id)
        return jobs.start(_SLOT, (problem, new), work, QUICK_SECONDS + THOROUGH_SECONDS * (2 if new.due_date else 1))
    if asked:
        show_error("Enter the new order's quantity and its revenue.")
    return jobs.current(_SLOT, (problem, new))


def _show_earliest(session: Session, answer: Quote) -> None:
    figure("Earliest delivery that adds no penalty", day(answer.earliest_date))
    show_certainty(answer.proven, answers.promise_certainty(answer, session.scenario.currency))
    _add_button(session, answer.earliest, "earliest")


def _show_asked(session: Session, asked: Difference) -> None:
    own, currency = asked.newcomers[0], session.scenario.currency
    figure(f"Penalty added if it is due on {day(own.order.due_date)}", session.money(asked.added_penalty.value))
    show_range(asked.added_penalty, currency)
    if own.days_late:
        itself = f"The new order ends on {day(own.completion_date)} and is {count(own.days_late, 'day')} late."
        itself += f" Its own penalty of {session.money(own.penalty)} is included."
    else:
        itself = "The new order is on time."
    slips = len(asked.slips)
    st.markdown(plain(f"{itself} {count(slips, 'other order') if slips else 'No other order'} would slip."))
    if asked.slips:
        show_order_changes(asked.changes, "Ends now", "Would end", currency)
    _add_button(session, asked, "asked")


def _add_button(session: Session, difference: Difference, key: str) -> None:
    label = f"Add the order, due {day(difference.newcomers[0].order.due_date)}"
    st.button(label, key=f"quote-add-{key}", icon=":material/add:", on_click=_add, args=(session, difference))


def _add(session: Session, difference: Difference) -> None:
    quoted = difference.newcomers[0].order
    text: dict[str, Any] = typed_text()
    order = replace(quoted, **text)
    with session.reporting_failure():
        if order.order_id in session.scenario.situation.ordered:
            raise InputError(f"There is already an order {order.order_id}. Give the new one another id.")
        if session.save(orders=(*session.scenario.orders, order), undo=f"Add order {order.order_id}"):
            keep(session.workspace, _renamed(difference.after, quoted, order))
            session.notify(f"Added order {order.order_id}, due {day(order.due_date)}.")
            clear_fields()


def _renamed(result: Result, old: Order, new: Order) -> Result:
    orders = tuple(new if order == old else order for order in result.problem.orders)
    tasks = (
        task._replace(order_id=new.order_id) if task.order_id == old.order_id else task for task in result.plan.tasks
    )
    return Result(replace(result.problem, orders=orders), replace(result.plan, tasks=tuple(tasks)), result.lower_bound)
