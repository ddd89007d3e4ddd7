"""What the answers share: their layout, their progress, what is proven, and whose penalty changes."""

from collections.abc import Sequence
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from scheduler.analysis import Estimate, OrderChange
from scheduler.domain import InputError, Problem
from scheduler.reports.answers import certainty
from scheduler.ui import jobs
from scheduler.ui.replan.tables import show_table
from scheduler.ui.session import Session
from scheduler.ui.text import plain, show_error
from scheduler.ui.widgets.status import status_row
from scheduler.wording import money_heading

_WRAPPING_HALVES = '<style>[class*="st-key-halves-"] > div { flex: 1 1 34rem; min-width: 0; }</style>'


def problem_even_without_orders(session: Session) -> Problem:
    """A plant may choose its whole book from enquiries. Where there is no problem, the page says why and ends."""
    if session.scenario.orders:
        return session.problem_or_stop()
    st.info("No orders yet, so the answers are for an idle plant.", icon=":material/info:")
    try:
        return session.scenario.problem()
    except InputError as error:
        session.show_input_error(error)
        st.stop()


def side_by_side(name: str) -> tuple[DeltaGenerator, DeltaGenerator]:
    """Two halves for tables. Unlike columns, they go one below the other before a table would be clipped."""
    st.html(_WRAPPING_HALVES)
    row = st.container(horizontal=True, key=f"halves-{name}")
    return row.container(gap="xsmall"), row.container(gap="xsmall")


def csv_download(session: Session, label: str, name: str, content: bytes) -> None:
    file_name = session.download_name(name)
    st.download_button(label, content, file_name, "text/csv", icon=":material/download:", on_click="ignore")


def show_job(job: jobs.Job[Any], label: str) -> DeltaGenerator:
    """Its progress or its error. Gives the row that the progress leaves empty when the job has ended."""
    with (row := status_row()):
        jobs.show_progress(job, label)
    if job.error:
        show_error(job.error)
    return row


def show_notes(notes: Sequence[str]) -> None:
    for note in notes:
        st.caption(f":material/info: {plain(note)}")


def show_certainty(proven: bool, sentence: str) -> None:
    st.caption(f"{':green[:material/verified:]' if proven else ':material/manage_search:'} {plain(sentence)}")


def show_range(amount: Estimate, currency: str) -> None:
    show_certainty(amount.proven, f"{certainty(amount, currency)}.")


def show_order_changes(changes: Sequence[OrderChange], before: str, after: str, currency: str) -> None:
    """`before` and `after` head the two columns of completion dates."""
    rows = [
        {
            "Order": change.order_id,
            "Penalty": "Rises" if change.slips else "Falls",
            money_heading("By", currency): abs(change.added_penalty),
            before: change.before.completion_date,
            after: change.after.completion_date,
        }
        for change in changes
    ]
    show_table(rows, "The orders whose penalty changes")
