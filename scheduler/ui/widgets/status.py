"""The row in which a job's progress or its verdict stands."""

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

ROW_HEIGHT = 38


def status_row() -> DeltaGenerator:
    """A row of fixed height, so that nothing below it moves when a job begins or ends."""
    return st.container(horizontal=True, wrap=False, vertical_alignment="center", height=ROW_HEIGHT, border=False)
