"""The remedies, ranked by what each saves."""

from collections.abc import Sequence
from datetime import date, timedelta
from functools import partial

import streamlit as st

from scheduler.analysis import Remedy, rank_remedies
from scheduler.analysis.remedies import days_off, first_saturdays
from scheduler.domain import Problem
from scheduler.replanning import Situation
from scheduler.reports import answers
from scheduler.store import Workspace
from scheduler.ui import jobs
from scheduler.ui.questions.plans import QUICK_SECONDS, THOROUGH_SECONDS, keep, plan_for
from scheduler.ui.questions.widgets import show_job, show_range
from scheduler.ui.session import Session
from scheduler.ui.text import plain
from scheduler.wording import day

_SLOT = "remedies"
_OFFERED = timedelta(days=366)
_MOST_DAYS = 12

Ranking = tuple[Remedy, ...]


def show_remedies(session: Session, problem: Problem) -> None:
    situation = session.scenario.situation
    offered = list(days_off(problem, problem.settings.start + _OFFERED))
    with st.container(horizontal=True, vertical_alignment="bottom"):
        days = st.multiselect(
            "Days off that could be worked",
            offered,
            default=first_saturdays(offered),
            format_func=day,
            max_selections=_MOST_DAYS,
            key=f"remedy-days-{hash(tuple(offered))}",
            persist_state="session",
            placeholder="None",
        )
        if st.button("Rank the remedies", type="primary"):
            jobs.start(_SLOT, situation, partial(_rank, session.workspace, situation, days))
    job = jobs.current(_SLOT, situation)
    if job is None:
        st.caption("See what one more shaft, one day less of stage 1, or working each of these days would save.")
        return
    with show_job(job, "Trying each remedy"):
        if job.value and not job.running:
            st.caption(answers.ranking_note(job.value))
    for remedy in job.value or ():
        _show_remedy(session, remedy)


def _rank(workspace: Workspace, situation: Situation, days: Sequence[date], control: jobs.Control[Ranking]) -> Ranking:
    rank = partial(rank_remedies, situation, days, cancel=control.cancel)
    present = plan_for(workspace, situation.problem, QUICK_SECONDS, control.cancel)
    remedies = rank(known=[present], time_limit=QUICK_SECONDS, on_progress=control.report)
    control.report(remedies)
    control.say("Looking closer")
    found = [
        result for each in remedies if each.difference for result in (each.difference.before, each.difference.after)
    ]
    closer = rank(known=[present, *found], time_limit=THOROUGH_SECONDS) if not control.cancel.is_set() else ()
    remedies = closer if len(closer) >= len(remedies) else remedies
    if remedies and remedies[0].difference:
        keep(workspace, remedies[0].difference.before)
    return remedies


def _show_remedy(session: Session, remedy: Remedy) -> None:
    saving = remedy.saving
    with st.container(border=True, horizontal=True, vertical_alignment="center"):
        st.markdown(f"**{remedy.name}**", width=230)
        if saving is None:
            st.caption(plain(f"Not possible. {remedy.reason}"))
            return
        st.markdown(answers.saves(saving), width=210)
        show_range(saving)
        st.button(
            "Use it", key=f"remedy-{remedy.name}", on_click=_adopt, args=(session, remedy), disabled=saving.high <= 0
        )


def _adopt(session: Session, remedy: Remedy) -> None:
    if remedy.difference:
        keep(session.workspace, remedy.difference.after)
    if session.save(settings=remedy.settings, calendar=remedy.calendar, undo=remedy.name):
        session.notify(f"Now in the plan: {remedy.name}.")
