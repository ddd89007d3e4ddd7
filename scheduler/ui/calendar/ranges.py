"""Changing several days at once, and the list of the days that the planner has changed."""

from collections.abc import Sequence
from datetime import date

import pandas as pd
import streamlit as st

from scheduler import wording
from scheduler.domain import CalendarDay, InputError, WorkCalendar
from scheduler.ui.calendar import edits
from scheduler.ui.calendar.month import shown_month, turn_to
from scheduler.ui.session import Session

CLOSED, SHORT, WORKING, USUAL = "Closed", "Short", "Working", "As usual"
ACTIONS = {CLOSED: "Close", SHORT: "Shorten", WORKING: "Work", USUAL: "Reset"}


def change_days(session: Session) -> None:
    capacity = session.scenario.settings.capacity
    with st.container(border=True):
        kind = st.segmented_control(
            "Change a day or a range", list(ACTIONS), default=CLOSED, required=True, key="days-kind", width="stretch"
        )
        with st.form(session.key("days-form"), border=False):
            with st.grid(2, min_column_width=140):
                ask_for_dates(session, "days")
            with st.container(horizontal=True, wrap=False):
                if kind == SHORT:
                    # No least value: the form would send the box's earlier number in place of one that is too low.
                    st.number_input("Shafts that run", value=max(1, capacity // 2), key=session.key("days-shafts"))
                if kind != USUAL:
                    st.text_input("Name", placeholder="Optional", max_chars=80, key=session.key("days-name"))
            st.form_submit_button(f"{ACTIONS[kind]} these days", on_click=_save_range, args=(session, kind))


def ask_for_dates(session: Session, form: str) -> None:
    first = max(shown_month(session), session.scenario.settings.start)
    least, most = date(first.year - 10, 1, 1), date(first.year + 10, 12, 31)
    st.date_input("First day", first, least, most, session.key(f"{form}-first"), format="YYYY-MM-DD", required=True)
    st.date_input("Last day", None, least, most, session.key(f"{form}-last"), format="YYYY-MM-DD")


def dates_asked_for(session: Session, form: str) -> tuple[date, date]:
    """The first and the last day. Without a last day, the first is the only one."""
    first = st.session_state[session.key(f"{form}-first")]
    return first, st.session_state[session.key(f"{form}-last")] or first


def list_changed_days(session: Session) -> None:
    stretches = edits.stretches(session.scenario.calendar)
    if not stretches:
        return
    key = session.key("changed-days")
    dates = [edits.dates_from(stretch.first.date, stretch.last_date) for stretch in stretches]
    table = {
        "Dates": [edits.describe(each) for each in dates],
        "Change": [_change(stretch.first) for stretch in stretches],
        "Name": [stretch.first.name for stretch in stretches],
        "remove": "Remove",
    }
    remove = st.column_config.ButtonColumn(
        "", width="small", type="tertiary", key=key, on_click=lambda: _reset(session, dates[st.session_state[key].row])
    )
    st.subheader("Days that you changed", anchor=False)
    st.dataframe(pd.DataFrame(table), hide_index=True, column_config={"remove": remove})


def _change(day: CalendarDay) -> str:
    if day.capacity:
        return f"{SHORT}: {wording.count(day.capacity, 'shaft')}"
    return WORKING if day.working else CLOSED


def _reset(session: Session, dates: Sequence[date]) -> None:
    session.save(calendar=edits.as_usual(session.scenario.calendar, dates), undo=f"Reset {edits.describe(dates)}")


def _save_range(session: Session, kind: str) -> None:
    with session.reporting_failure():
        dates = edits.range_to_change(*dates_asked_for(session, "days"))
        if session.save(calendar=_changed(session, kind, dates), undo=f"{ACTIONS[kind]} {edits.describe(dates)}"):
            session.notify(f"{kind}: {edits.describe(dates)}.")
            turn_to(session, dates[0])
            session.reset_widgets()


def _changed(session: Session, kind: str, dates: Sequence[date]) -> WorkCalendar:
    calendar, capacity = session.scenario.calendar, session.scenario.settings.capacity
    if kind == USUAL:
        return edits.as_usual(calendar, dates)
    name = st.session_state[session.key("days-name")].strip()
    if kind != SHORT:
        return calendar.with_days(CalendarDay(day, kind == WORKING, name=name) for day in dates)
    shafts = st.session_state[session.key("days-shafts")]
    if shafts is None or shafts < 1:
        raise InputError(f"A short day needs at least 1 shaft, not {shafts or 0:,}. To run none, close the day.")
    if shafts >= capacity:
        raise InputError(f"A short day needs fewer shafts than the plant's {capacity:,}, not {shafts:,}.")
    return edits.shortened(calendar, dates, shafts, name)
