"""The remedies, ranked by what each saves."""

from datetime import timedelta
from functools import partial

import streamlit as st

from scheduler.analysis import Remedy
from scheduler.analysis.remedies import days_off, first_saturdays
from scheduler.analysis.variants import with_changed
from scheduler.domain import Problem
from scheduler.planning.questions import keep, rank_remedies
from scheduler.reports import answers
from scheduler.store import Changes
from scheduler.ui import jobs
from scheduler.ui.questions.widgets import show_job, show_range
from scheduler.ui.session import Session
from scheduler.ui.text import plain
from scheduler.wording import day

_SLOT = "remedies"
_OFFERED = timedelta(days=366)
_MOST_DAYS = 12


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
            jobs.start(_SLOT, situation, partial(rank_remedies, session.workspace, situation, days))
    job = jobs.current(_SLOT, situation)
    if job is None:
        st.caption(
            "See what one more shaft, one day less of stage 1, or working each of these days would save. Where jigs or "
            "material hold orders back, one more jig and earlier material are tried too."
        )
        return
    with show_job(job, "Trying each remedy"):
        if job.value and not job.running:
            st.caption(answers.ranking_note(job.value))
    useless = []
    for remedy in job.value or ():
        if remedy.saving and remedy.saving.high == 0:
            useless.append(remedy.name)
        else:
            _show_remedy(session, remedy)
    if useless:
        st.markdown("**Proven to save nothing**\n\n" + "\n".join(f"- {plain(name)}" for name in useless))


def _show_remedy(session: Session, remedy: Remedy) -> None:
    saving = remedy.saving
    with st.container(border=True, horizontal=True, vertical_alignment="center"):
        st.markdown(f"**{plain(remedy.name)}**", width=270)
        if saving is None:
            st.caption(plain(f"Not possible. {remedy.reason}"))
            return
        st.markdown(plain(answers.saves(saving, session.scenario.currency)), width=190)
        show_range(saving, session.scenario.currency)
        st.button(
            "Use it", key=f"remedy-{remedy.name}", on_click=_adopt, args=(session, remedy), disabled=saving.high < 0
        )


def _adopt(session: Session, remedy: Remedy) -> None:
    if remedy.difference:
        keep(session.workspace, remedy.difference.after)
    changes: Changes = {"settings": remedy.settings, "calendar": remedy.calendar}
    if remedy.orders:
        changes["orders"] = with_changed(session.scenario.orders, remedy.orders)
    if session.save(remedy.name, **changes):
        session.notify(f"Now in the plan: {remedy.name}.")
