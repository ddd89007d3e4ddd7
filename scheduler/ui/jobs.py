"""Long work in the background, so that the page stays usable.

Each browser tab has named slots with one job in each. A job's `key` stands for its inputs: once they change, the job
is cancelled and its answer is never handed out again.
"""

from collections.abc import Callable
from typing import Any, TypeVar
from uuid import uuid4

import streamlit as st

from scheduler.planning.jobs import Control, Job, JobThread
from scheduler.ui.widgets.status import status_row

__all__ = [
    "Control",
    "Job",
    "begin_run",
    "cancel",
    "current",
    "ensure",
    "latest_value",
    "rerun_when_done",
    "show_progress",
    "start",
    "stop",
]

T = TypeVar("T")

_ON_SHOW = "jobs-on-show"
_POLL_SECONDS = 0.4
_QUICK_SECONDS = 0.25  # work that ends this soon is waited for, so that no progress bar flashes
_GRACE_SECONDS = 0.05  # for work that ends right after its first answer
_REDRAW_SECONDS = 1.0


def begin_run() -> None:
    """Forget which jobs the last run showed."""
    st.session_state[_ON_SHOW] = []


def start(
    slot: str,
    key: object,
    work: Callable[[Control[T]], T],
    expected_seconds: float | None = None,
    patience: float | None = None,
) -> Job[T]:
    """Run `work` in place of the slot's job. It runs in another thread, so it must not call Streamlit.

    With `patience`, the page waits up to that many seconds for the first answer.
    """
    threads = _threads()
    if slot in threads:
        threads[slot].abandon()
    thread = threads[slot] = JobThread(slot, key, work, expected_seconds)
    thread.start()
    if patience is None:
        thread.join(_QUICK_SECONDS)
    elif patience:
        thread.wait_for_news(patience)
        thread.join(_GRACE_SECONDS)
    return thread.snapshot()


def ensure(slot: str, key: object, work: Callable[[Control[T]], T], expected_seconds: float | None = None) -> Job[T]:
    """The slot's job for `key`, started now unless it has been already."""
    return current(slot, key) or start(slot, key, work, expected_seconds)


def current(slot: str, key: object) -> Job[Any] | None:
    """The slot's job, if it is for `key`. One for other inputs is cancelled."""
    thread = _threads().get(slot)
    if thread is None or thread.abandoned:
        return None
    if thread.key != key:
        thread.abandon()
        return None
    return thread.snapshot()


def cancel(slot: str) -> None:
    if thread := _threads().get(slot):
        thread.abandon()


def stop(*slots: str) -> None:
    """End these slots' jobs early, and keep their answers."""
    for slot in slots:
        if thread := _threads().get(slot):
            thread.stop()


def latest_value(slot: str) -> Any:
    """What the slot's job last reported, whatever its inputs were: a place for the next job to start from."""
    thread = _threads().get(slot)
    return thread.snapshot().value if thread else None


def show_progress(job: Job[Any], label: str) -> None:
    """A bar while `job` runs. The page is run again when there is something new to show.

    A page has one Stop button, beside its first bar, and that stops every job on show.
    """
    if job.running:
        on_show: list[str] = st.session_state.setdefault(_ON_SHOW, [])
        if job.slot not in on_show:
            on_show.append(job.slot)
        _progress_row(job, label, on_show)


def rerun_when_done(job: Job[Any]) -> None:
    """For side work that deserves no bar of its own."""
    if job.running:
        _watch(job.slot)


@st.fragment(run_every=2 * _POLL_SECONDS)
def _watch(slot: str) -> None:
    if not _threads()[slot].snapshot().running:
        st.rerun()


@st.fragment(run_every=_POLL_SECONDS)
def _progress_row(shown: Job[Any], label: str, on_show: list[str]) -> None:
    threads = _threads()
    job = threads[shown.slot].snapshot()
    running = [each for slot in on_show if (each := threads[slot].snapshot()).running]
    with status_row():
        text = job.status or ("Stopping" if job.stopped else label)
        st.progress(job.fraction, f"{text.rstrip('.')} · {job.seconds:.0f} s")
        if running and running[0].slot == job.slot:
            stopped = all(each.stopped for each in running)
            st.button(
                "Stop",
                key=f"stop_{job.slot}",
                icon=":material/stop:",
                on_click=lambda: stop(*on_show),
                disabled=stopped,
            )
    # A redraw makes the charts blink and takes time from the search, so redraws thin out as the search goes on.
    rested = job.seconds - shown.seconds >= max(_REDRAW_SECONDS, shown.seconds / 2)
    if not job.running or (job.reports > shown.reports and (rested or shown.value is None)):
        st.rerun()


def _threads() -> dict[str, JobThread[Any]]:
    tab_id, threads = st.session_state.setdefault("jobs", (uuid4().hex, {}))
    return _until_tab_closes(tab_id, threads)


def _abandon_running(threads: dict[str, JobThread[Any]]) -> None:
    for thread in list(threads.values()):
        if thread.is_alive():
            thread.abandon()


# Releasing a session's resources is the one signal that Streamlit gives when a tab disconnects. The jobs themselves
# live in the session's state, so that finished ones outlast a dropped connection.
@st.cache_resource(scope="session", on_release=_abandon_running, show_spinner=False)
def _until_tab_closes(tab_id: str, _threads: dict[str, JobThread[Any]]) -> dict[str, JobThread[Any]]:
    return _threads
