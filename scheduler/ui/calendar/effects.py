"""What the calendar and the outages do to work that is under way."""

import streamlit as st

from scheduler.ui.session import Session
from scheduler.ui.text import errors_shown, plain


def show_effects(session: Session) -> None:
    """A pin that an outage hits, or a stage 1 that starts again, is told here, where the planner has caused it."""
    with st.container(), errors_shown():
        session.scenario.problem()
        if notes := session.scenario.situation.notes:
            st.info(plain("\n".join(notes)), icon=":material/info:")
