"""What the answers share: their progress, what is proven, and whose penalty changes."""

from collections.abc import Sequence
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from scheduler.analysis import Estimate, OrderChange
from scheduler.reports.answers import certainty
from scheduler.ui import jobs
from scheduler.ui.replan.tables import show_table
from scheduler.ui.text import plain, show_error
from scheduler.ui.widgets.status import status_row
from scheduler.wording import money_heading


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
