"""A compact row of headline figures."""

import re

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from scheduler.ui.text import plain

_INERT = re.compile(r"[\d,.% a-zA-Z]*")


def figure_row(name: str) -> DeltaGenerator:
    """`name` tells the rows of one page apart."""
    return st.container(key=f"figures-{name}", horizontal=True, horizontal_alignment="distribute")


def figure(label: str, value: str, help: str | None = None) -> None:
    """`value` is plain text. Streamlit reads it as Markdown, in which a currency such as $ would be active."""
    st.metric(label, value if _INERT.fullmatch(value) else plain(value), help=help, width="content")
