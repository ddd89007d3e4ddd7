"""Gets the current scenario's plan, and says how the search stands."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from typing import Unpack

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from scheduler import wording
from scheduler.domain import ConflictError, InputError, Result
from scheduler.domain.errors import UndecidedError
from scheduler.planning.releasing import is_releasable
from scheduler.planning.search import LONGER_SECONDS, USUAL_SECONDS, Search, better_plan
from scheduler.reports.summary import plan_notes
from scheduler.store import Changes, KeptPlan
from scheduler.ui import jobs
from scheduler.ui.schedule.last_plan import last_plan, remember_plan, show_penalty_change
from scheduler.ui.session import Session
from scheduler.ui.text import plain, show_error

_SLOT = "plan"
_FIRST_PLAN_SECONDS = 2.0  # waiting this long for the new plan is quicker than drawing the old one first
_FADED = "<style>.st-key-plan_area { opacity: 0.3; filter: grayscale(1); }</style>"


@dataclass(frozen=True)
class ShownPlan:
    """Unless `current`, `result` is the last plan, made for other inputs: not one to download or release.

    `releasable` holds the plan once the search has ended and the plan has been refined.
    """

    result: Result | None
    current: bool
    searching: bool
    releasable: KeptPlan | None = None


def plan_row() -> DeltaGenerator:
    """The row for the search's state and the plan's buttons. It wraps on a narrow screen."""
    return st.container(horizontal=True, vertical_alignment="center", key="plan-row")


def plan_with_progress(session: Session, row: DeltaGenerator | None = None) -> ShownPlan:
    """Start or follow the search. Its progress or verdict takes one `row`, and any messages come below."""
    row, messages = row or plan_row(), st.container(key="plan-messages", gap="xsmall")
    search = Search(session.workspace, session.scenario, last_plan(session))
    try:
        key = search.key
    except InputError as error:
        jobs.cancel(_SLOT)
        with messages:
            return _without_plan(session, row, error)

    job = jobs.current(_SLOT, key) or jobs.start(_SLOT, key, search, USUAL_SECONDS, patience=_FIRST_PLAN_SECONDS)
    with messages:
        job = _or_better_from_elsewhere(job, search)
        if job.error and not job.value:
            return _without_plan(session, row, job.error, search)
        if job.error:
            show_error(job.error)
        _show_notes([*session.scenario.situation.notes, *(plan_notes(job.value.result) if job.value else ())])
    if job.value:
        remember_plan(session, job.value)
    shown = last_plan(session)
    with row:
        _show_status(session, job, replace(search, earlier=shown))
    is_ready = job.value is not None and not job.running and is_releasable(session.scenario, job.value)
    return ShownPlan(shown.result if shown else None, job.value is not None, job.running, shown if is_ready else None)


def adopt_plan(session: Session, result: Result, undo: str, **changes: Unpack[Changes]) -> bool:
    """Save `changes`, and make `result` the plan for them. No search goes on from it until the planner asks."""
    if not session.save(undo, **changes):
        return False
    with suppress(InputError):  # the search finds a plan again, and says that it cannot be saved
        session.workspace.keep_plan(KeptPlan(result, agreed=True), session.scenario.id)
    jobs.cancel(_SLOT)
    return True


def stop_search() -> None:
    """As the Stop button does."""
    jobs.stop(_SLOT)


@contextmanager
def plan_area(shown: ShownPlan) -> Iterator[None]:
    """Where to draw the plan. It is greyed out while it does not match the inputs."""
    _fade(shown)
    with st.container(key="plan_area", gap="xsmall"):
        yield
    _fade(shown)  # the next run replaces this one only after it has drawn its plan


def _fade(shown: ShownPlan) -> None:
    if shown.current:
        st.empty()
    else:
        st.empty().html(_FADED)


def _or_better_from_elsewhere(job: jobs.Job[KeptPlan], search: Search) -> jobs.Job[KeptPlan]:
    if job.running or job.error or job.value is None or job.value.result.status == "optimal":
        return job
    own, workspace = job.value.result, search.workspace
    key = search.key, workspace.plans_revision(), own.total_penalty, own.lower_bound
    look = jobs.ensure("kept plan", key, lambda _: better_plan(workspace, own))
    jobs.rerun_when_done(look)
    if look.value:
        return jobs.start(_SLOT, search.key, replace(search, earlier=job.value, seconds=0))
    return job


def _show_notes(notes: list[str]) -> None:
    """Several notes are folded into one line, so that the board stays in view."""
    first, *others = dict.fromkeys(notes) or [""]
    if others:
        with st.expander(f"**{len(others) + 1} notes.** {plain(first)}", icon=":material/info:"):
            for note in (first, *others):
                st.warning(plain(note))
    elif first:
        st.warning(plain(first), icon=":material/info:")


def _show_status(session: Session, job: jobs.Job[KeptPlan], search: Search) -> None:
    if job.value is None:
        jobs.show_progress(job, "Planning anew. The plan below is out of date" if search.earlier else "Planning")
        return
    result = job.value.result
    quality, is_optimal = wording.quality(result), result.status == "optimal"
    if job.running:
        jobs.show_progress(job, f"{quality}. {'Finishing' if is_optimal else 'Improving'}")
    elif is_optimal:
        st.markdown(f":green[:material/verified:] **{quality}.**", width="content")
    else:
        st.markdown(
            f"{'Stopped. ' if job.stopped else ''}**{quality}.**",
            help=plain(f"It is proven that no plan costs less than {session.money(result.lower_bound)}."),
            width="content",
        )
    if not job.running and (job.error or not is_optimal):
        _offer_longer_search(search)
    show_penalty_change(session, result, job.running)


def _without_plan(session: Session, row: DeltaGenerator, error: InputError, search: Search | None = None) -> ShownPlan:
    shown = last_plan(session)
    last = shown.result if shown else session.workspace.last_result(session.scenario.id)
    with row:
        kept = " The last plan is kept below." if last else ""
        st.markdown(f"**There is no plan for these inputs.**{kept}", width="stretch")
        if search and (isinstance(error, UndecidedError) or not isinstance(error, ConflictError)):
            _offer_longer_search(search)
    session.show_input_error(error)
    return ShownPlan(last, current=False, searching=False)


def _offer_longer_search(search: Search) -> None:
    st.button(
        "Search longer",
        icon=":material/more_time:",
        type="tertiary",
        help=f"Go on for up to {LONGER_SECONDS / 60:g} more minutes. The plan can only get better.",
        on_click=_search_longer,
        args=(search,),
    )


def _search_longer(search: Search) -> None:
    jobs.start(_SLOT, search.key, replace(search, seconds=LONGER_SECONDS), LONGER_SECONDS)
