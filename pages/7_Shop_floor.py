"""Shop floor: the released plan as a list by shaft, for a day or a week."""

import streamlit as st

from scheduler.ui.replan.release import describe
from scheduler.ui.replan.shop_floor import choose_days, offer_list, show_list, warn_of_outages
from scheduler.ui.shell import empty_state, needs_orders, open_page

session = open_page("Shop floor", "What each shaft runs, from the released plan.")
released = session.scenario.plant.released
if released is None:
    if session.scenario.orders:
        empty_state(
            "No plan is released yet", "Release one on the Schedule page, and its lists appear here.", "Schedule"
        )
    else:
        needs_orders()
    st.stop()

with st.container(horizontal=True, vertical_alignment="center"):
    work = choose_days(released.result, session.scenario.settings.start)
    offer_list(work, describe(released))
warn_of_outages(session, work)
show_list(released.result, work, describe(released))
