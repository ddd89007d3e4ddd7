"""Calendar: say which days the plant works, which machines it has, and when shafts are out."""

import streamlit as st

from scheduler.ui.calendar.effects import show_effects
from scheduler.ui.calendar.files import calendar_file, machines_file, outages_file
from scheduler.ui.calendar.machines import edit_machines
from scheduler.ui.calendar.month import show_holiday_notes, show_month
from scheduler.ui.calendar.outages import add_outage, edit_outages
from scheduler.ui.calendar.ranges import change_days, list_changed_days
from scheduler.ui.calendar.usual_days import choose_country, choose_weekend
from scheduler.ui.shell import link_to, open_page

session = open_page("Calendar", "When the plant works, and on which machines.")
show_effects(session)
days, outages, machines = st.tabs(["Working days", "Shaft outages", "Machines"])

with days:
    month, controls = st.columns([2, 1], gap="medium")
    with month:
        show_month(session)
    with controls:
        choose_country(session)
        show_holiday_notes(session)
        choose_weekend(session)
        change_days(session)
    list_changed_days(session)
    calendar_file(session)

with outages:
    add_outage(session)
    edit_outages(session)
    outages_file(session)

with machines:
    edit_machines(session)
    machines_file(session)

link_to("Schedule", "Next: see the schedule")
