"""Entering and editing the dates on which named shafts are out."""

from dataclasses import replace
from datetime import date
from typing import Any

import pandas as pd
import streamlit as st

from scheduler import wording
from scheduler.domain import InputError, Outage, limits
from scheduler.ui.calendar import edits
from scheduler.ui.calendar.ranges import ask_for_dates, dates_asked_for
from scheduler.ui.session import Session
from scheduler.ui.shell import empty_state


def add_outage(session: Session) -> None:
    shafts = range(1, session.scenario.settings.capacity + 1)
    with st.form(session.key("outage-form")), st.container(horizontal=True, vertical_alignment="bottom"):
        st.multiselect("Shafts", shafts, placeholder="Choose one or more", key=session.key("outage-shafts"))
        ask_for_dates(session, "outage")
        st.form_submit_button("Add the outage", icon=":material/add:", on_click=_add, args=(session,))


def edit_outages(session: Session) -> None:
    outages, capacity = session.scenario.outages, session.scenario.settings.capacity
    if not outages:
        empty_state("No shaft is out", "Enter a breakdown or planned maintenance above, and plans avoid it.", None)
        return
    edited, clicked = session.key("outages"), session.key("outage-removed")
    table = pd.DataFrame(
        {
            "shaft": [outage.shaft for outage in outages],
            "first_day": [outage.first_day for outage in outages],
            "last_day": [outage.last_day for outage in outages],
            "remove": "Remove",
        }
    )
    columns: dict[str, Any] = {
        "shaft": st.column_config.NumberColumn(
            "Shaft", width="small", required=True, min_value=1, max_value=limits.MAX_SHAFTS, step=1, alignment="left"
        ),
        "first_day": st.column_config.DateColumn("First day", width="small", required=True, format="ddd D MMM YYYY"),
        "last_day": st.column_config.DateColumn("Last day", width="small", required=True, format="ddd D MMM YYYY"),
        "remove": st.column_config.ButtonColumn(
            "", width="small", type="tertiary", key=clicked, on_click=_remove, args=(session, clicked)
        ),
    }
    st.data_editor(
        table,
        hide_index=True,
        column_config=columns,
        key=edited,
        on_change=session.while_current(_edit),
        args=(session, edited),
    )
    st.caption("Double-click a cell to change it. Both days are included.")
    if beyond := sorted({outage.shaft for outage in outages if outage.shaft > capacity}):
        st.warning(
            f"The plant has {wording.count(capacity, 'shaft')}, so an outage of shaft "
            f"{', '.join(map(str, beyond))} changes nothing."
        )


def _add(session: Session) -> None:
    with session.reporting_failure():
        shafts = st.session_state[session.key("outage-shafts")]
        if not shafts:
            raise InputError("Choose the shafts that are out.")
        first, last = dates_asked_for(session, "outage")
        added = [Outage(shaft, first, last) for shaft in shafts]
        if session.save(outages=edits.in_order([*session.scenario.outages, *added]), undo="Add an outage"):
            session.reset_widgets()


def _edit(session: Session, key: str) -> None:
    outages = list(session.scenario.outages)
    with session.reporting_failure():
        for row, cells in st.session_state[key]["edited_rows"].items():
            values = {name: _date(cell) if isinstance(cell, str) else cell for name, cell in cells.items()}
            outages[row] = replace(outages[row], **values)
        session.save(outages=tuple(outages), undo="Change an outage")
    session.reset_widgets()  # the table starts again from what is saved


def _date(cell: str) -> date:
    return date.fromisoformat(cell[:10])


def _remove(session: Session, key: str) -> None:
    outages = list(session.scenario.outages)
    removed = outages.pop(st.session_state[key].row)
    session.save(outages=tuple(outages), undo=f"Remove an outage of shaft {removed.shaft}")
    session.reset_widgets()
