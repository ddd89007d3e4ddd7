"""Shop floor: the released plan as lists for the operators and the setter, for a day or a week."""

import streamlit as st

from scheduler.reports.floor_lists.printed import Printout
from scheduler.ui.replan.release import describe
from scheduler.ui.replan.shop_floor import choose_list, offer_list, show_list, warn_if_outdated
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

warning = warn_if_outdated(session)
work, printout = choose_list(session, released.result, Printout(describe(released), warning=warning))
with st.container(horizontal=True, vertical_alignment="center"):
    offer_list(session, work, printout)
show_list(released.result, work, printout)
