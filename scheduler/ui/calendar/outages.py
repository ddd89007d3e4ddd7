"""Entering and editing the dates on which shafts or whole machines are out. Both functions work on any page."""

from collections.abc import Sequence
from datetime import date
from typing import Any

import pandas as pd
import streamlit as st

from scheduler import wording
from scheduler.domain import InputError, Outage, Settings
from scheduler.domain.machines import shafts_by_machine
from scheduler.reports.shafts import Downtime, downtimes, number_ranges, shafts_in_words
from scheduler.ui.calendar import edits
from scheduler.ui.calendar.ranges import ask_for_dates, dates_asked_for
from scheduler.ui.session import Session
from scheduler.ui.shell import empty_state

LONGEST_REASON = 120


def add_outage(session: Session) -> None:
    """The form for a new outage."""
    settings = session.scenario.settings
    with st.form(session.key("outage-form")):
        with st.container(horizontal=True):
            _choose(session, "Shafts", range(1, settings.capacity + 1), "prefix")
            if settings.machines:
                _choose(session, "Whole machines", [machine.name for machine in settings.machines], "contains")
        with st.container(horizontal=True, vertical_alignment="bottom"):
            ask_for_dates(session, "outage")
            st.text_input("Reason", placeholder="Optional", max_chars=LONGEST_REASON, key=session.key("outage-reason"))
            st.form_submit_button("Add the outage", icon=":material/add:", on_click=_add, args=(session,))


def edit_outages(session: Session) -> None:
    """The table of outages, in which a whole machine takes one row."""
    settings = session.scenario.settings
    rows = downtimes(session.scenario.outages, settings.machines)
    if not rows:
        empty_state("No shaft is out", "Enter a breakdown or planned maintenance above, and plans avoid it.", None)
        return
    edited, clicked, config = session.key("outages"), session.key("outage-removed"), st.column_config
    columns: dict[str, Any] = {
        # As text, because a column of numbers would drop a typed minus sign and save the rest.
        "shafts": config.TextColumn("Shafts", width="small", required=True),
        "machine": config.TextColumn("Machine", disabled=True) if settings.machines else None,
        "first_day": config.DateColumn("First day", required=True, format="ddd D MMM YYYY"),
        "last_day": config.DateColumn("Last day", required=True, format="ddd D MMM YYYY"),
        "reason": config.TextColumn("Reason", max_chars=LONGEST_REASON),
        "remove": config.ButtonColumn(
            "", width="small", type="tertiary", key=clicked, on_click=_remove, args=(session, rows, clicked)
        ),
    }
    st.data_editor(
        pd.DataFrame([_cells(row, settings) for row in rows]),
        hide_index=True,
        column_config=columns,
        key=edited,
        on_change=session.while_current(_edit),
        args=(session, rows, edited),
    )
    st.caption("Double-click a cell to change it. Both days are included.")
    if beyond := sorted({shaft for row in rows for shaft in row.shafts if shaft > settings.capacity}):
        st.warning(
            f"The plant has {wording.count(settings.capacity, 'shaft')}, so an outage of {shafts_in_words(beyond)} "
            "changes nothing."
        )


def _choose(session: Session, label: str, options: Sequence[object], filter_mode: Any) -> None:
    # With "Select all" in the list, Enter would take every match of what was typed: 3, 30, 31 and so on.
    key = session.key(f"outage-{label}")
    st.multiselect(label, options, placeholder="Choose one or more", filter_mode=filter_mode, select_all=False, key=key)


def _cells(row: Downtime, settings: Settings) -> dict[str, object]:
    return {
        "shafts": number_ranges(row.shafts),
        "machine": f"All of {row.machine}" if row.machine else settings.machine_of(row.shafts[0]),
        "first_day": row.first_day,
        "last_day": row.last_day,
        "reason": row.reason,
        "remove": "Remove",
    }


def _add(session: Session) -> None:
    with session.reporting_failure():
        numbers = shafts_by_machine(session.scenario.settings.machines)
        machines = st.session_state.get(session.key("outage-Whole machines"), [])
        shafts = [*st.session_state[session.key("outage-Shafts")], *(at for name in machines for at in numbers[name])]
        if not shafts:
            raise InputError(f"Choose the shafts{' or the machines' if numbers else ''} that are out.")
        first, last = dates_asked_for(session, "outage")
        reason = st.session_state[session.key("outage-reason")].strip()
        added = [Outage(shaft, first, last, reason) for shaft in shafts]
        if session.save(outages=edits.with_outages(session.scenario.outages, added), undo="Add an outage"):
            session.reset_widgets()


def _edit(session: Session, rows: Sequence[Downtime], key: str) -> None:
    outages = session.scenario.outages
    with session.reporting_failure():
        for at, cells in st.session_state[key]["edited_rows"].items():
            outages = edits.with_outages(set(outages).difference(rows[at].outages), _changed(rows[at], cells))
        session.save(outages=outages, undo="Change an outage")
    session.reset_widgets()  # the table starts again from what is saved


def _changed(row: Downtime, cells: dict[str, str | None]) -> list[Outage]:
    shafts = edits.typed_shafts(cells["shafts"] or "") if "shafts" in cells else row.shafts
    first, last = (
        date.fromisoformat(typed[:10]) if (typed := cells.get(name)) else getattr(row, name)
        for name in ("first_day", "last_day")
    )
    reason = (cells.get("reason", row.reason) or "").strip()
    return [Outage(shaft, first, last, reason) for shaft in shafts]


def _remove(session: Session, rows: Sequence[Downtime], key: str) -> None:
    removed = rows[st.session_state[key].row]
    outages = edits.with_outages(set(session.scenario.outages).difference(removed.outages), [])
    session.save(outages=outages, undo=f"Remove an outage of {removed.machine or shafts_in_words(removed.shafts)}")
    session.reset_widgets()
