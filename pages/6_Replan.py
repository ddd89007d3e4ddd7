"""Replan: move the start date on, correct the progress, hold what must not move, and release the new plan."""

import streamlit as st

from scheduler.domain import InputError
from scheduler.ui.replan.history import offer_newer_release, show_finished, show_releases
from scheduler.ui.replan.holds import choose_holds
from scheduler.ui.replan.new_plan import review_new_plan
from scheduler.ui.replan.progress import edit_progress
from scheduler.ui.replan.release import NEW_PLAN_STEP, STEP_KEY
from scheduler.ui.replan.today import choose_today
from scheduler.ui.shell import needs_orders, open_page

STEPS = {
    "1. Progress": edit_progress,
    "2. Freeze, pin and outages": choose_holds,
    NEW_PLAN_STEP: review_new_plan,
    "Finished orders": show_finished,
    "Released plans": show_releases,
}

session = open_page("Replan", "The next plan, from the work done so far.")
if not session.scenario.orders and not session.workspace.releases():
    needs_orders()
    st.stop()

choose_today(session)
offer_newer_release(session)
for tab, show_step in zip(st.tabs(list(STEPS), key=STEP_KEY, on_change="rerun"), STEPS.values(), strict=True):
    if tab.open:
        with tab:
            try:
                show_step(session)
            except InputError as error:
                session.show_input_error(error)
