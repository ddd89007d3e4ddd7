"""Keeps a widget in step with a value that other widgets, pages or tabs can change too."""

from collections.abc import Callable
from typing import Any

import streamlit as st


def bound(name: str, value: object, on_change: Callable[[Any], None]) -> dict[str, Any]:
    """The arguments of a widget that shows `value`, and hands what the planner chooses to `on_change`.

    A widget that shows something else is replaced by one whose default is `value`. Setting its state instead is not
    safe: the browser hears of that in one run only, and if that run is cut short, sends the default back as a choice.
    """
    counter = f"{name}_renewals"
    renewals = st.session_state.setdefault(counter, 0)
    if st.session_state.get(f"{name}_{renewals}", value) != value:
        renewals = st.session_state[counter] = renewals + 1
    key = f"{name}_{renewals}"

    def changed() -> None:
        # A browser that lags behind still sends a replaced widget's old value, which Streamlit takes for a change.
        if st.session_state[counter] == renewals and st.session_state[key] is not None:
            on_change(st.session_state[key])

    return {"value": value, "key": key, "on_change": changed}
