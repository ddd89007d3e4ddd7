"""Keeps a widget in step with a value that other widgets, pages or tabs can change too."""

from collections.abc import Callable
from typing import Any

import streamlit as st


def bound(name: str, value: object, on_change: Callable[[Any], None]) -> dict[str, Any]:
    """The arguments of a widget that shows `value`, and hands what the planner chooses to `on_change`."""

    def unless_emptied(chosen: Any) -> None:
        if chosen is not None:
            on_change(chosen)

    key, changed = renewed(name, lambda shown: shown == value, unless_emptied)
    return {"value": value, "key": key, "on_change": changed}


def renewed(
    name: str, is_right: Callable[[Any], bool], on_change: Callable[[Any], None]
) -> tuple[str, Callable[[], None]]:
    """A widget's key and callback. The key changes unless the widget's state `is_right`, so that its default shows.

    Setting the state instead is not safe: the browser hears of that in one run only, and if that run is cut short,
    sends the old state back as a choice.
    """
    counter = f"{name}_renewals"
    renewals = st.session_state.setdefault(counter, 0)
    if (key := f"{name}_{renewals}") in st.session_state and not is_right(st.session_state[key]):
        renewals = st.session_state[counter] = renewals + 1
        key = f"{name}_{renewals}"

    def changed() -> None:
        # A browser that lags behind still sends a replaced widget's old value, which Streamlit takes for a change.
        if st.session_state[counter] == renewals:
            on_change(st.session_state[key])

    return key, changed
