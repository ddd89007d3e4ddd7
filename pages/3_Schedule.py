"""Schedule: set the plant's figures, see the plan with the least penalty, change it by hand, and take it away."""

import streamlit as st

from scheduler.ui.board import show_board
from scheduler.ui.replan.release import offer_release
from scheduler.ui.schedule.downloads import offer_downloads
from scheduler.ui.schedule.headline import show_headline
from scheduler.ui.schedule.planning import plan_area, plan_row, plan_with_progress
from scheduler.ui.schedule.settings import settings_sidebar
from scheduler.ui.shell import needs_orders, open_page

session = open_page("Schedule", "The plan with the least penalty for these orders, days and settings.")
if not session.scenario.orders:
    needs_orders()
    st.stop()

settings_sidebar(session)
row = plan_row()
shown = plan_with_progress(session, row)
with row:
    offer_downloads(shown.result if shown.current else None)
    offer_release(session, shown)

if shown.result:
    with plan_area(shown):
        show_headline(shown.result)
        show_board(session, shown.result, "schedule", editable=shown.current, with_tables=True)
