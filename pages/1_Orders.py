"""Orders: bring in the order book, check how it was read, and keep it up to date."""

import streamlit as st

from scheduler.ui.orders.editor import edit_orders, offer_all_columns, show_totals
from scheduler.ui.orders.new_book import offer_another_book, offer_first_book, pending_book, review_book
from scheduler.ui.orders.start import check_fit
from scheduler.ui.shell import link_to, open_page

session = open_page("Orders", "What is to be made, what it is worth, and when it is due.")

if pending := pending_book():
    review_book(session, pending)
elif not session.scenario.orders:
    offer_first_book()
    with st.expander("Or type the orders in", icon=":material/edit:"):
        offer_all_columns(session)
        edit_orders(session)
else:
    offer_another_book(session)
    with st.container():
        check_fit(session)
        with st.container(horizontal=True, vertical_alignment="center"):
            show_totals(session)
            offer_all_columns(session)
    edit_orders(session)
    link_to("Calendar", "Next: mark the holidays")
