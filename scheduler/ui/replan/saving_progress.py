"""Saving the progress that the planner has typed or uploaded, with a confirmation where it is doubtful."""

from collections.abc import Sequence

import streamlit as st

from scheduler.intake import PROGRESS
from scheduler.replanning import PlantState, ProgressRow, Situation
from scheduler.ui.orders.upload import upload_table
from scheduler.ui.session import Session, current_session
from scheduler.ui.text import errors_shown, plain
from scheduler.wording import count

FILE_COLUMNS = ["order_id", "side", "stage1_days_done", "shaft", "quantity_made"]

_DOUBTED = "progress_doubted"
_DOUBTS_SHOWN = 5


@st.dialog("Upload progress", width="large")
def upload_progress() -> None:
    st.caption(
        "A shop-floor list with its column `made` filled in, or a table with the columns "
        f"`{', '.join(FILE_COLUMNS)}`. List only the exceptions. A blank cell stays as assumed."
    )
    message = st.container()  # above the preview, which fills the screen
    rows = upload_table(PROGRESS, key="progress_file", label="Progress file", action="Use this progress")
    if rows is not None:
        session = current_session()
        with message, errors_shown():
            session.reset_widgets()
            if save_progress(session, session.scenario.situation, rows, "Upload progress"):
                filled = sum(not row.ran_as_listed for row in rows)
                session.notify(f"Took the progress of {count(filled, 'side')} from the file.")
            st.rerun()


def save_progress(session: Session, situation: Situation, rows: Sequence[ProgressRow], undo: str) -> bool:
    """Saves the rows, unless they must be confirmed first. Raises InputError for impossible ones."""
    st.session_state.pop(_DOUBTED, None)
    plant = situation.corrected(rows).state
    if doubts := situation.doubts_about(rows):
        st.session_state[_DOUBTED] = (session.key(f"progress-{session.scenario.revision}"), doubts, plant, undo)
        return False
    return session.save(undo, plant=plant)


def ask_to_confirm(session: Session) -> None:
    asked_at, doubts, plant, undo = st.session_state.get(_DOUBTED, (None, (), None, ""))
    if asked_at == session.key(f"progress-{session.scenario.revision}"):
        more = [f"And {len(doubts) - _DOUBTS_SHOWN:,} more."] if len(doubts) > _DOUBTS_SHOWN else []
        with st.container(horizontal=True, vertical_alignment="center"):
            st.warning("**Not saved yet.** " + plain("\n".join(doubts[:_DOUBTS_SHOWN] + more)), icon=":material/help:")
            st.button("Confirm", type="primary", on_click=_confirm, args=(plant, undo))
            st.button("Discard", on_click=session.reset_widgets)


def _confirm(plant: PlantState, undo: str) -> None:
    current_session().save(undo, plant=plant)
