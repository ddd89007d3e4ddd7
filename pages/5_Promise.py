"""Promise: find the date for a new order, and add it to the book."""

import streamlit as st

from scheduler.ui.questions.promise import ask_for_quote, show_quote
from scheduler.ui.shell import open_page

session = open_page("Promise", "When can a new order be ready, and what would an earlier date cost?")
problem = session.problem_or_stop()

if job := ask_for_quote(session, problem):
    show_quote(session, job)
else:
    st.caption(
        "Enter a new order to get the earliest date at which it adds no penalty. With the date that the customer asks "
        "for, you also see what that date costs and which orders would slip. The book stays as it is until you add it."
    )
