"""Promise: find the date for one new order, or choose among a list of enquiries, and add to the book."""

import streamlit as st

from scheduler.ui.questions.choice import is_asked, show_choice
from scheduler.ui.questions.enquiries import edit_enquiries
from scheduler.ui.questions.quote import show_quote
from scheduler.ui.questions.widgets import problem_even_without_orders
from scheduler.ui.shell import open_page

session = open_page("Promise", "When can a new order be delivered, and which enquiries should the plant take?")
problem = problem_even_without_orders(session)

# Only the open tab runs, so that nothing is planned that the planner has not asked to see.
st.session_state.setdefault("promise", "Enquiries" if session.scenario.enquiries else "One order")
one, several = st.tabs(["One order", "Enquiries"], key="promise", on_change="rerun")
if one.open:
    with one:
        show_quote(session, problem)
if several.open:
    with several:
        edit_enquiries(session, folded=is_asked(session))
        if session.scenario.enquiries:
            show_choice(session, problem)
