"""Which enquiries to take: the aim, the answer, and the click that adds them to the book."""

from collections.abc import Collection
from dataclasses import replace
from decimal import Decimal
from functools import partial

import streamlit as st

from scheduler.analysis import Acceptance
from scheduler.analysis.acceptance import USUAL_MARGIN_RATE, refuse_ids_in_use
from scheduler.domain import Enquiry, Problem
from scheduler.planning.enquiries import Answer, Question, choose_enquiries, taking
from scheduler.planning.questions import keep
from scheduler.reports import answers
from scheduler.ui import jobs
from scheduler.ui.questions.widgets import show_certainty, show_job, show_notes, show_order_changes
from scheduler.ui.replan.tables import show_table
from scheduler.ui.session import Session
from scheduler.ui.text import errors_shown, plain
from scheduler.ui.widgets.binding import bound
from scheduler.ui.widgets.figures import figure, figure_row
from scheduler.wording import count, money_heading

_SLOT = "enquiries"
_ASKED = "enquiries-asked"
_AIMS = {False: "Most margin less added penalty", True: "Most margin at no added penalty"}


def show_choice(session: Session, problem: Problem) -> None:
    """Once the planner has asked, the answer follows each change to the list."""
    scenario = session.scenario
    with st.container(horizontal=True, vertical_alignment="bottom"):
        question = _question(session, problem)
        if st.session_state.get(_ASKED) != scenario.id:
            st.button(
                "Choose the enquiries", type="primary", on_click=st.session_state.update, args=({_ASKED: scenario.id},)
            )
            return
    with errors_shown():
        refuse_ids_in_use(scenario.enquiries, {order.order_id for order in scenario.orders})  # finished orders too
        work = partial(choose_enquiries, session.workspace, question, jobs.latest_value(_SLOT))
        job = jobs.ensure(_SLOT, question, work, question.longest_seconds)
        with show_job(job, "Looking for a better choice" if job.value else "Choosing"):
            if job.value and not job.running:
                chosen = job.value.chosen
                show_certainty(chosen.proven, answers.choice_certainty(chosen, scenario.currency))
        if job.value:
            _show_answer(session, job.value)


def _question(session: Session, problem: Problem) -> Question:
    no_added_penalty = st.selectbox(
        "Aim", list(_AIMS), format_func=_AIMS.__getitem__, key="enquiries-aim", width=270, persist_state="session"
    )
    percent = st.number_input(
        "Usual margin (%)",
        0.0,
        100.0,
        float(USUAL_MARGIN_RATE * 100),
        step=1.0,
        format="%g",
        key="enquiries-margin",
        help="The share of its revenue that an enquiry earns where its margin is blank.",
        width=130,
        persist_state="session",
    )
    _choose_forced(session, True, "Force in", "These are taken, whatever that costs.")
    _choose_forced(session, False, "Force out", "These are declined, whatever they would earn.")
    return Question(problem, session.scenario.enquiries, Decimal(f"{percent:.10g}") / 100, no_added_penalty)


def _choose_forced(session: Session, forced: bool, label: str, meaning: str) -> None:
    enquiries = session.scenario.enquiries
    chosen = [each.order.order_id for each in enquiries if each.forced is forced]
    widget = bound(f"forced-{forced}", chosen, partial(_save_forced, session, forced))
    options = [each.order.order_id for each in enquiries]
    st.multiselect(
        label, options, widget.pop("value"), placeholder="None", select_all=False, help=meaning, width=190, **widget
    )


def _save_forced(session: Session, forced: bool, order_ids: Collection[str]) -> None:
    def changed(enquiry: Enquiry) -> Enquiry:
        if enquiry.order.order_id in order_ids:
            return replace(enquiry, forced=forced)
        return replace(enquiry, forced=None) if enquiry.forced is forced else enquiry

    undo = f"Change which enquiries are forced {'in' if forced else 'out'}"
    session.save(undo, enquiries=tuple(map(changed, session.scenario.enquiries)))


def _show_answer(session: Session, answer: Answer) -> None:
    chosen, currency = answer.chosen, session.scenario.currency
    with figure_row("choice"):
        figure("Taken", f"{len(chosen.taken):,} of {len(chosen.enquiries):,}")
        figure("Margin", session.money(chosen.margin))
        figure("Added penalty", session.money(chosen.added_penalty), "The rise in the penalty of the book's orders.")
        figure("Net gain", session.money(chosen.net_gain), "The margin less the added penalty.")
        st.button(
            f"Add {count(len(chosen.taken), 'order')} to the book",
            type="primary",
            icon=":material/add:",
            help='They get the mark "must be on time", and come with this plan. Undo takes that back.',
            disabled=not chosen.taken,
            on_click=_add,
            args=(session, answer),
        )
    if answer.free and answer.question != answer.question.unforced:
        st.info(plain(answers.cost_of_forcing(chosen, answer.free, currency)), icon=":material/balance:")
    taken_first = sorted(chosen.enquiries, key=lambda each: each.order.order_id not in chosen.taken)
    show_table([_row(answer, each, currency) for each in taken_first], "The enquiries that are taken and declined")
    if chosen.offers:
        st.caption(_about_offers(chosen))
    if slips := chosen.difference.slips:
        st.markdown(f"**{count(len(slips), 'order')} of the book would slip.**")
        show_order_changes(chosen.difference.changes, "Ends now", "Would end", currency)
    else:
        st.markdown("No order of the book would slip.")
    show_notes(answers.choice_notes(chosen))


def _row(answer: Answer, enquiry: Enquiry, currency: str) -> dict[str, object]:
    chosen, order = answer.chosen, enquiry.order
    if order.order_id in chosen.taken:
        verdict = "Take: forced in" if enquiry.forced else "Take"
    else:
        verdict = f"Decline: {answers.why_declined(chosen, enquiry, answer.question.no_added_penalty)}"
    offer = chosen.offers.get(order.order_id)
    return {
        "Enquiry": order.order_id,
        **({"Customer": order.customer} if any(each.order.customer for each in chosen.enquiries) else {}),
        "Answer": verdict,
        money_heading("Margin", currency): chosen.margins[order.order_id],
        "Date asked": order.due_date,
        "Would end": chosen.result.plan.completion_dates.get(order.order_id),
        "Date to offer": offer.earliest_date if offer else None,
    }


def _about_offers(chosen: Acceptance) -> str:
    sentence = "A date to offer is the earliest delivery that adds no penalty, for that one on top of those taken."
    if all(offer.proven for offer in chosen.offers.values()):
        return sentence
    return f"{sentence} Each can be kept, but an earlier one may exist."


def _add(session: Session, answer: Answer) -> None:
    chosen, scenario = answer.chosen, session.scenario
    if scenario.enquiries != answer.question.enquiries:  # a second click, or an edit that this answer has not seen
        return
    orders = count(len(chosen.taken), "order")
    keep(session.workspace, chosen.result)
    if session.save(f"Add {orders} from the enquiries", **taking(scenario, chosen)):
        session.notify(f"Added {orders} to the book.")
        st.session_state.pop(_ASKED, None)
