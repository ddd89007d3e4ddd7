"""The plan in force, and the date from which to plan again."""

from dataclasses import replace
from datetime import date

import streamlit as st

from scheduler.domain import limits
from scheduler.ui.replan.release import describe
from scheduler.ui.session import Session, current_session
from scheduler.ui.widgets.binding import bound
from scheduler.wording import day


def choose_today(session: Session) -> None:
    """It is the scenario's start date, so every other page plans from the same morning."""
    start, released = session.scenario.settings.start, session.scenario.plant.released
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown("**Start date**", width="content")
        st.date_input(
            "Start date",
            min_value=date(limits.FIRST_YEAR, 1, 1),
            max_value=date(limits.LAST_YEAR, 12, 31),
            format="YYYY-MM-DD",
            label_visibility="collapsed",
            width=130,
            **bound("today", start, _move_to),
        )
        if start < date.today():
            st.button(f"Go to {day(date.today())}", icon=":material/today:", on_click=_move_to, args=(date.today(),))
        st.caption(f"{describe(released)}, is in force." if released else "No plan is released yet.")


def _move_to(today: date) -> None:
    session = current_session()
    session.save(settings=replace(session.scenario.settings, start=today), undo=f"Plan from {day(today)}")
