"""Releasing a plan to the shop floor: the button, and the summary that asks for a confirmation and a note."""

from datetime import datetime

import streamlit as st

from scheduler.domain import Result
from scheduler.planning.releasing import is_released, release
from scheduler.replanning import Release
from scheduler.replanning.difference import plan_difference
from scheduler.store import KeptPlan
from scheduler.ui.schedule.planning import ShownPlan
from scheduler.ui.session import Session, current_session
from scheduler.ui.shell import go_to, link_to
from scheduler.ui.text import plain
from scheduler.wording import count, day, quality

STEP_KEY, NEW_PLAN_STEP = "replan_step", "3. New plan"
_CONFIRMING = "confirming-release"
_LONGEST_NOTE = 300


def offer_release(session: Session, shown: ShownPlan, reviewed: bool = False) -> None:
    """Unless it has been `reviewed`, a plan that would replace a released one is first shown beside it."""
    # Nothing is offered while the search runs, since a better plan could take the place of the one just released.
    if (plan := shown.releasable) is None:
        _close()
    elif is_released(session.scenario, plan.result):
        link_to("Shop floor", "Released: see the lists")
    elif reviewed or session.scenario.plant.released is None:
        _ask_to_release(session, plan)
    elif st.button("Review and release", icon=":material/difference:", help="See what this plan changes first."):
        st.session_state[STEP_KEY] = NEW_PLAN_STEP
        go_to("Replan")


def released_when(released_at: datetime) -> str:
    return f"{day(released_at.date())} at {released_at:%H:%M}"


def describe(release: Release) -> str:
    return f"The plan from {day(release.start)}, released on {released_when(release.released_at)}"


def _ask_to_release(session: Session, plan: KeptPlan) -> None:
    if st.button("Release this plan", icon=":material/send:", type="primary"):
        st.session_state[_CONFIRMING] = plan
    # From the state and not from the click, or a job that redraws the page would close the dialog.
    if st.session_state.get(_CONFIRMING) is plan:
        _confirm(session, plan)


def _close() -> None:
    st.session_state.pop(_CONFIRMING, None)


@st.dialog("Release this plan to the shop floor?", on_dismiss=_close)
def _confirm(session: Session, plan: KeptPlan) -> None:
    st.markdown("\n".join(f"- {plain(line)}" for line in _summary(session, plan.result)))
    st.caption("Later plans start from the work that this one has done by then. Undo takes the release back.")
    with st.form("release", border=False):
        note = st.text_input("Note (optional)", max_chars=_LONGEST_NOTE, placeholder="What has changed, and why")
        with st.container(horizontal=True):
            confirmed = st.form_submit_button("Release", icon=":material/send:", type="primary")
            cancelled = st.form_submit_button("Cancel")
    if confirmed:
        _release(plan, note)
    if confirmed or cancelled:
        _close()
        st.rerun()


def _summary(session: Session, result: Result) -> list[str]:
    problem, released = result.problem, session.scenario.plant.released
    until = f" to {day(result.plan.last_date)}" if result.plan.last_date else ""
    lines = [
        f"{count(len(problem.orders), 'order')}, from {day(problem.settings.start)}{until}.",
        f"{count(result.late_orders, 'late order')}, for a penalty of {session.money(result.total_penalty)}. "
        f"{quality(result)}.",
        f"{count(result.changeovers, 'changeover')}.",
    ]
    if released:
        difference = plan_difference(session.scenario.situation, result)
        later = sum((move.days_later or 0) > 0 for move in difference.moves)
        lines.append(
            f"It replaces the plan released on {released_when(released.released_at)}. "
            f"{int(difference.share_kept * 100)}% of that work stays, with a later finish for {count(later, 'order')}."
        )
    return lines


def _release(plan: KeptPlan, note: str) -> None:
    session = current_session()
    with session.reporting_failure():
        session.begin_run()  # another tab may have changed the inputs while the dialog was open
        plant = release(session.scenario, plan, datetime.now().astimezone(), note)
        if session.save(plant=plant, undo="Release the plan"):
            session.reset_widgets()
            session.notify("Released. The lists are on the Shop floor page.")
