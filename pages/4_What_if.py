"""What if: try a range of settings, rank the remedies, or compare two scenarios."""

import streamlit as st

from scheduler.ui.questions.compare import show_comparison
from scheduler.ui.questions.remedies import show_remedies
from scheduler.ui.questions.sweep import show_sweep
from scheduler.ui.shell import open_page

session = open_page("What if", "See what a change would save or cost, before you make it.")

# Only the open tab runs, so that nothing is planned that the planner has not asked to see.
compare, sweep, remedies = st.tabs(["Compare scenarios", "Try a range", "Remedies"], key="what-if", on_change="rerun")
if compare.open:
    with compare:
        show_comparison(session)
if sweep.open:
    with sweep:
        session.problem_or_stop()
        show_sweep(session)
if remedies.open:
    with remedies:
        show_remedies(session, session.problem_or_stop())
