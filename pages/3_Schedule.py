"""Schedule: set the plant's figures, see the plan with the least penalty, and take it away."""

import streamlit as st

from scheduler.ui.questions.why_late import show_why_late
from scheduler.ui.replan.release import release_button
from scheduler.ui.schedule.charts import show_charts
from scheduler.ui.schedule.downloads import offer_downloads
from scheduler.ui.schedule.headline import show_headline
from scheduler.ui.schedule.lateness import show_lateness
from scheduler.ui.schedule.planning import plan_area, plan_with_progress, status_row
from scheduler.ui.schedule.settings import settings_sidebar
from scheduler.ui.shell import needs_orders, open_page

session = open_page("Schedule", "The plan with the least penalty for these orders, days and settings.")
if not session.scenario.orders:
    needs_orders()
    st.stop()

settings_sidebar(session)
row = status_row()
shown = plan_with_progress(session, row)
with row:
    offer_downloads(shown.result if shown.current else None)

if shown.result:
    with plan_area(shown):
        show_headline(shown.result)
        show_charts(shown.result)
        table, reasons = st.columns([2, 1], gap="medium")
        with table:
            show_lateness(shown.result)
        with reasons:
            show_why_late(session, shown.result)
    if shown.current and not shown.searching:
        with st.sidebar:
            release_button(session, shown.result)
