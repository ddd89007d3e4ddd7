"""Gets the current scenario's plan, and says how the search stands."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from scheduler import wording
from scheduler.domain import ConflictError, InputError, Result
from scheduler.domain.errors import UndecidedError
from scheduler.ui import jobs
from scheduler.ui.schedule.search import LONGER_SECONDS, USUAL_SECONDS, Search
from scheduler.ui.session import Session, current_session
from scheduler.ui.text import plain, show_error

_SLOT = "plan"
_FADED = "<style>.st-key-plan_area { opacity: 0.3; filter: grayscale(1); }</style>"


@dataclass(frozen=True)
class ShownPlan:
    """Unless `current`, `result` is the last plan, made for other inputs: not one to download or release."""

    result: Result | None
    current: bool
    searching: bool


def plan_with_progress(session: Session, row: DeltaGenerator | None = None) -> ShownPlan:
    """Start or follow the search. Its progress or verdict takes one `row`, and any messages come below."""
    row, messages = row or status_row(), st.container()
    scenario, situation = session.scenario, session.scenario.situation
    try:
        search = Search(session.workspace, scenario.id, situation.problem, situation.released_plan)
    except InputError as error:
        jobs.cancel(_SLOT)
        with messages:
            return _without_plan(session, row, error)

    earlier = jobs.latest_value(_SLOT) or _last_shown(session)
    search = replace(search, start_from=earlier.plan if earlier else None)
    job = jobs.ensure(_SLOT, _key(search), search, USUAL_SECONDS)
    with messages:
        job = _or_better_from_elsewhere(job, search)
    if job.value:
        st.session_state["last_plan"] = (scenario.id, job.value)
    with messages:
        if job.error and not job.value:
            return _without_plan(session, row, job.error, search)
        if job.error:
            show_error(job.error)
        for note in dict.fromkeys([*situation.notes, *(job.value.notes if job.value else ())]):
            st.warning(plain(note), icon=":material/info:")
    with row:
        _show_status(job, search, _last_shown(session) is not None)
    return ShownPlan(_last_shown(session), current=job.value is not None, searching=job.running)


def status_row() -> DeltaGenerator:
    """A row of fixed height, so that nothing below it moves when a search begins or ends."""
    return st.container(horizontal=True, wrap=False, vertical_alignment="center", height=jobs.ROW_HEIGHT, border=False)


@contextmanager
def plan_area(shown: ShownPlan) -> Iterator[None]:
    """Where to draw the plan. It is greyed out while it does not match the inputs."""
    _fade(shown)
    with st.container(key="plan_area"):
        yield
    _fade(shown)  # the next run replaces this one only after it has drawn its plan


def _fade(shown: ShownPlan) -> None:
    if shown.current:
        st.empty()
    else:
        st.empty().html(_FADED)


def _or_better_from_elsewhere(job: jobs.Job[Result], search: Search) -> jobs.Job[Result]:
    """A sweep, a question or another tab can come upon a better plan for these inputs after the search has ended."""
    own, workspace = job.value, search.workspace
    if job.running or own is None or own.status == "optimal":
        return job
    key = _key(search), workspace.plans_revision()
    look = jobs.ensure("kept plan", key, lambda _: workspace.result_for(search.problem))
    jobs.rerun_when_done(look)
    kept = look.value
    if kept and (kept.total_penalty, -kept.lower_bound) < (own.total_penalty, -own.lower_bound):
        return jobs.start(_SLOT, _key(search), lambda _: kept)
    return job


def _show_status(job: jobs.Job[Result], search: Search, has_last_plan: bool) -> None:
    result = job.value
    if result is None:
        jobs.show_progress(job, "Planning anew. The plan below is out of date" if has_last_plan else "Planning")
    elif job.running:
        quality = wording.quality(result)
        jobs.show_progress(job, f"{quality}. Finishing" if result.status == "optimal" else f"{quality}. Improving")
    elif result.status == "optimal":
        st.markdown(f":green[:material/verified:] **{wording.quality(result)}.**", width="stretch")
    else:
        st.markdown(
            f"{'Stopped. ' if job.stopped else ''}**{wording.quality(result)}.**",
            help=f"It is proven that no plan costs less than {wording.money(result.lower_bound)}.",
            width="stretch",
        )
        _offer_longer_search(search)


def _without_plan(session: Session, row: DeltaGenerator, error: InputError, search: Search | None = None) -> ShownPlan:
    last = _last_shown(session) or session.workspace.last_result(session.scenario.id)
    with row:
        kept = " The last plan is kept below." if last else ""
        st.markdown(f"**There is no plan for these inputs.**{kept}", width="stretch")
        if search and (isinstance(error, UndecidedError) or not isinstance(error, ConflictError)):
            _offer_longer_search(search)
    show_error(error)
    if search and isinstance(error, ConflictError):
        _offer_to_unmark(session, error.order_ids)
    return ShownPlan(last, current=False, searching=False)


def _offer_longer_search(search: Search) -> None:
    st.button(
        "Search longer",
        icon=":material/more_time:",
        help=f"Go on for up to {LONGER_SECONDS / 60:g} more minutes. The plan can only get better.",
        on_click=_search_longer,
        args=(search,),
    )


def _search_longer(search: Search) -> None:
    jobs.start(_SLOT, _key(search), replace(search, longer=True), LONGER_SECONDS)


def _offer_to_unmark(session: Session, order_ids: tuple[str, ...], most: int = 6) -> None:
    marked = {order.order_id for order in session.scenario.orders if order.must_be_on_time}
    with st.container(horizontal=True):
        for order_id in [order_id for order_id in order_ids if order_id in marked][:most]:
            st.button(f"Let {plain(order_id)} be late", on_click=_unmark, args=(order_id,))


def _unmark(order_id: str) -> None:
    session = current_session()
    orders = [
        replace(order, must_be_on_time=False) if order.order_id == order_id else order
        for order in session.scenario.orders
    ]
    session.save(orders=tuple(orders), undo=f"Let {order_id} be late")


def _key(search: Search) -> object:
    return search.scenario_id, search.problem


def _last_shown(session: Session) -> Result | None:
    scenario_id, result = st.session_state.get("last_plan", (None, None))
    return result if scenario_id == session.scenario.id else None
