"""Keeps a widget in step with a value that other widgets, pages or tabs can change too."""

import streamlit as st


def key_showing(name: str, value: object) -> str:
    """A key for a widget whose default is `value`. It stays the same until the widget shows something else.

    Setting the widget's state instead is not safe. The browser is told of that in one run only, and if a rerun cuts
    that run short, the browser sends the widget's default back as if the planner had chosen it.
    """
    renewals = st.session_state.get(f"{name}_renewals", 0)
    if st.session_state.get(f"{name}_{renewals}", value) != value:
        renewals = st.session_state[f"{name}_renewals"] = renewals + 1
    return f"{name}_{renewals}"
