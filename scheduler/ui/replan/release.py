"""Releasing a plan to the shop floor."""

from datetime import datetime

import streamlit as st

from scheduler.domain import Result
from scheduler.replanning import Release, Situation
from scheduler.ui.session import Session, current_session
from scheduler.ui.shell import go_to, link_to
from scheduler.wording import day

STEP_KEY, NEW_PLAN_STEP = "replan_step", "3. New plan"


def release_button(session: Session, result: Result) -> None:
    """For the Schedule page. A plan that would replace a released one is first shown beside it."""
    situation = session.scenario.situation
    if is_released(situation, result):
        link_to("Shop floor", "Released: see the lists")
    elif situation.state.released is None:
        offer_release(result)
    elif st.button("Review and release", icon=":material/difference:", help="See what this plan changes first."):
        st.session_state[STEP_KEY] = NEW_PLAN_STEP
        go_to("Replan")


def offer_release(result: Result, primary: bool = False) -> None:
    st.button(
        "Release this plan",
        icon=":material/send:",
        type="primary" if primary else "secondary",
        help="Hand it to the shop floor. Later plans start from the work that it has done by then.",
        on_click=_release,
        args=(result,),
    )


def is_released(situation: Situation, result: Result) -> bool:
    released = situation.state.released
    if released is None or situation.state.corrections:
        return False
    return released.start == situation.today and released.result.plan == result.plan


def released_when(released_at: datetime) -> str:
    return f"{day(released_at.date())} at {released_at:%H:%M}"


def describe(release: Release) -> str:
    return f"The plan from {day(release.start)}, released on {released_when(release.released_at)}"


def _release(result: Result) -> None:
    session = current_session()
    with session.reporting_failure():
        plant = session.scenario.situation.release(result, datetime.now().astimezone())
        if session.save(plant=plant, undo="Release the plan"):
            session.reset_widgets()
            session.notify("Released. The lists are on the Shop floor page.")
