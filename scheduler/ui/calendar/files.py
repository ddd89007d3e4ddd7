"""Importing and exporting the files of the calendar, the outages and the machines."""

import streamlit as st

from scheduler import wording
from scheduler.domain.work_calendar import format_weekend
from scheduler.intake import CALENDAR, MACHINES, outages_on
from scheduler.reports.csv_files import calendar_csv, machines_csv, outages_csv
from scheduler.ui.calendar import edits
from scheduler.ui.calendar.machines import save_machines
from scheduler.ui.orders.upload import upload_table
from scheduler.ui.session import Session


def calendar_file(session: Session) -> None:
    calendar = session.scenario.calendar
    with st.expander("Import or export the calendar file", icon=":material/swap_vert:"):
        flags = [f"`--country {calendar.country}`"] if calendar.country else []
        if calendar.weekend is not None:
            flags.append(f"`--weekend {format_weekend(calendar.weekend)}`")
        beside = f" On the command line, add {' and '.join(flags)}." if flags else ""
        st.caption(f"The file holds the days that you changed, and not the country or the weekend.{beside}")
        _export(session, "Export the calendar", calendar_csv(calendar.days), "calendar.csv")
        days = upload_table(CALENDAR, key="calendar-file", label="Calendar file", action="Add these days")
    if days is not None:
        if session.save(calendar=calendar.with_days(days), undo="Import a calendar file"):
            session.notify(f"Imported {wording.count(len(days), 'day')}.")
        st.rerun()


def outages_file(session: Session) -> None:
    outages = session.scenario.outages
    with st.expander("Import or export the outages file", icon=":material/swap_vert:"):
        st.caption("The columns are shaft or machine, first_day, last_day and, if you like, reason.")
        _export(session, "Export the outages", outages_csv(outages), "outages.csv")
        kind = outages_on(session.scenario.settings.machines)
        added = upload_table(kind, key="outages-file", label="Outages file", action="Add these outages")
    if added is not None:
        if session.save(outages=edits.with_outages(outages, added), undo="Import an outages file"):
            session.notify(f"Imported {wording.count(len(added), 'outage')}.")
        st.rerun()


def machines_file(session: Session) -> None:
    with st.expander("Import or export the machines file", icon=":material/swap_vert:"):
        st.caption("The columns are machine and shafts. A file takes the place of the machines above.")
        _export(session, "Export the machines", machines_csv(session.scenario.settings.machines), "machines.csv")
        machines = upload_table(MACHINES, key="machines-file", label="Machines file", action="Use these machines")
    if machines is not None:
        save_machines(session, machines, "Import a machines file")
        st.rerun()


def _export(session: Session, label: str, data: bytes, what: str) -> None:
    name = session.download_name(what)
    st.download_button(label, data, name, "text/csv", icon=":material/download:", on_click="ignore")
