"""The question of which enquiries to take: the aim, what is forced, and the search for the answer."""

from collections.abc import Collection
from dataclasses import replace
from decimal import Decimal
from functools import partial

import streamlit as st

from scheduler.analysis.acceptance import USUAL_MARGIN_RATE, refuse_ids_in_use
from scheduler.domain import Enquiry, Problem
from scheduler.planning.enquiries import Question, choose_enquiries
from scheduler.reports import answers
from scheduler.ui import jobs
from scheduler.ui.questions.chosen import show_answer
from scheduler.ui.questions.widgets import show_certainty, show_job
from scheduler.ui.session import Session
from scheduler.ui.text import errors_shown
from scheduler.ui.widgets.binding import bound

_SLOT = "enquiries"
_ASKED = "enquiries-asked"
_AIMS = {False: "Most margin less added penalty", True: "Most margin at no added penalty"}


def is_asked(session: Session) -> bool:
    return bool(session.scenario.enquiries) and st.session_state.get(_ASKED) == session.scenario.id


def show_choice(session: Session, problem: Problem) -> None:
    """Once the planner has asked, the answer follows each change to the list."""
    scenario = session.scenario
    with st.container(horizontal=True, vertical_alignment="bottom"):
        question = _question(session, problem)
        if not is_asked(session):
            st.button(
                "Choose the enquiries", type="primary", on_click=st.session_state.update, args=({_ASKED: scenario.id},)
            )
            return
    with errors_shown():
        refuse_ids_in_use(scenario.enquiries, scenario.situation.ordered)
        work = partial(choose_enquiries, session.workspace, question, jobs.latest_value(_SLOT))
        job = jobs.ensure(_SLOT, question, work, question.longest_seconds)
        with show_job(job, "Looking for a better choice" if job.value else "Choosing"):
            if job.value and not job.running:
                chosen = job.value.chosen
                show_certainty(chosen.proven, answers.choice_certainty(chosen, scenario.currency))
        if job.value:
            show_answer(session, job.value, on_added=_forget_question)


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
        label, options, widget.pop("value"), placeholder="None", select_all=False, help=meaning, width=230, **widget
    )


def _save_forced(session: Session, forced: bool, order_ids: Collection[str]) -> None:
    def changed(enquiry: Enquiry) -> Enquiry:
        if enquiry.order.order_id in order_ids:
            return replace(enquiry, forced=forced)
        return replace(enquiry, forced=None) if enquiry.forced is forced else enquiry

    undo = f"Change which enquiries are forced {'in' if forced else 'out'}"
    session.save(undo, enquiries=tuple(map(changed, session.scenario.enquiries)))


def _forget_question() -> None:
    st.session_state.pop(_ASKED, None)
    jobs.cancel(_SLOT)
