"""An error about the scenario's inputs, with a button for each change that could mend it."""

from collections.abc import Callable

import streamlit as st

from scheduler.domain import InputError
from scheduler.planning.ways_out import WayOut, ways_out
from scheduler.store import Scenario
from scheduler.ui.text import plain, show_error


def show_with_ways_out(error: InputError, scenario: Scenario, take: Callable[[WayOut], None]) -> None:
    show_error(error)
    with st.container(horizontal=True, gap="xsmall"):
        for way in ways_out(scenario, error):
            st.button(plain(way.label), on_click=take, args=(way,))
