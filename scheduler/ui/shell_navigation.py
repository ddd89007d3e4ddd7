"""The pages, and the ways between them."""

from typing import Literal, NamedTuple, NoReturn

import streamlit as st
from streamlit.navigation.page import Page

PageName = Literal["Orders", "Calendar", "Schedule", "What if", "Promise", "Replan", "Shop floor"]


class PageFile(NamedTuple):
    path: str
    icon: str


PAGES: dict[PageName, PageFile] = {
    "Orders": PageFile("pages/1_Orders.py", ":material/list_alt:"),
    "Calendar": PageFile("pages/2_Calendar.py", ":material/calendar_month:"),
    "Schedule": PageFile("pages/3_Schedule.py", ":material/view_timeline:"),
    "What if": PageFile("pages/4_What_if.py", ":material/compare_arrows:"),
    "Promise": PageFile("pages/5_Promise.py", ":material/handshake:"),
    "Replan": PageFile("pages/6_Replan.py", ":material/update:"),
    "Shop floor": PageFile("pages/7_Shop_floor.py", ":material/factory:"),
}


def navigation() -> Page:
    """Draw the bar of pages, and return the one that was asked for."""
    # Streamlit serves its default page at "/" alone. A hidden one leaves each real page an address of its own.
    entrance = st.Page(_enter, title="Shaftplan", default=True, visibility="hidden")
    # No icons here: the browser would fetch each from Google, to show it in its tab.
    pages = [st.Page(page.path, title=name) for name, page in PAGES.items()]
    return st.navigation([entrance, *pages], position="top")


def link_to(page: PageName, label: str | None = None) -> None:
    st.page_link(PAGES[page].path, label=label or page, icon=PAGES[page].icon)


def go_to(page: PageName) -> NoReturn:
    st.switch_page(PAGES[page].path)


def _enter() -> None:
    go_to("Orders")
