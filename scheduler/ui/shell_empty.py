"""What a page shows while it has nothing to show."""

import streamlit as st

from scheduler.ui.shell_navigation import PageName, link_to


def empty_state(title: str, sentence: str, page: PageName | None = "Orders") -> None:
    """Say what is missing, and link to the page that supplies it. The texts are Markdown."""
    with st.container(border=True, key=f"shell-empty-{title}", horizontal_alignment="center"):
        st.subheader(title, anchor=False, text_alignment="center")
        st.markdown(sentence, text_alignment="center")
        if page:
            link_to(page, f"Go to {page}")


def needs_orders() -> None:
    empty_state("No orders yet", "Upload your order book, or load a sample with one click, and come back here.")
