"""The ways to a new order book: a file, pasted rows or a sample."""

from collections.abc import Callable
from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal

import streamlit as st

from scheduler.domain import Order
from scheduler.intake import ORDERS
from scheduler.replanning.state import PlantState
from scheduler.reports.csv_files import orders_csv
from scheduler.samples import SAMPLES, Sample
from scheduler.ui.orders.pending import Pending
from scheduler.ui.orders.remembered import recall, remember
from scheduler.ui.orders.upload import confirmed, file_box, preview_title, show_findings, show_records
from scheduler.ui.replan.book_changes import review_new_book
from scheduler.ui.session import Session, current_session
from scheduler.ui.text import errors_shown
from scheduler.wording import count, day

_PENDING = "orders-file"
_NEEDS = "Each order needs an id, a quantity, its revenue and a due date."


def pending_book() -> Pending[Order] | None:
    """The file that waits for the planner's word, if there is one."""
    return st.session_state.get(_PENDING)


def offer_first_book() -> None:
    """For an empty workspace."""
    own, samples = st.columns([3, 2], gap="medium")
    with own.container(border=True, height="stretch"):
        st.subheader("Upload your order book", anchor=False)
        st.markdown(f"Excel, CSV or text, just as your ERP exports it. {_NEEDS}")
        file_box(_PENDING, "Order book", _take_file, label_visible=False)
        with st.container(horizontal=True):
            _paste_box()
            _template_button()
    with samples.container(border=True, height="stretch"):
        st.subheader("Or try a sample", anchor=False)
        _sample_buttons()


def offer_another_book(session: Session) -> None:
    """One row above the current orders."""
    with st.container(horizontal=True, vertical_alignment="center"):
        with st.container(width=400):
            file_box(_PENDING, "Order book", _take_file, label_visible=False)
        _paste_box()
        with st.popover("Samples", icon=":material/science:", key=session.key("samples")):
            _sample_buttons()
        _template_button()
        orders = session.scenario.orders
        _download("Download the orders", lambda: orders_csv(orders), "orders.csv")


def review_book(session: Session, pending: Pending[Order]) -> None:
    """The preview. The current orders stay as they are until the planner confirms."""
    reading = pending.reading
    with st.container(border=True):
        buttons = preview_title(pending)
        if pending.remembered:
            st.caption(":material/history: Read with the choices that you made for the last file with these headings.")
        show_findings(pending)
        orders = None
        with st.container(), errors_shown():
            if reading.is_complete:
                orders = review_new_book(session.scenario.situation, reading.records)
        show_records(pending)
        action = "Replace the orders" if session.scenario.orders else "Use these orders"
        if confirmed(buttons, _PENDING, action, ready=orders is not None) and orders is not None:
            _save_book(session, pending, orders)
            st.rerun()


def _take_file(data: bytes, name: str) -> None:
    session = current_session()
    pending = Pending(ORDERS, data, name)
    recall(pending, session.scenario.columns)
    reading = pending.reading
    as_the_template = reading.understood.clean and reading.is_complete and not (reading.warnings or reading.skipped)
    if as_the_template and reading.records and not pending.remembered and not session.scenario.orders:
        _save_book(session, pending, reading.records)  # there is nothing to check, and nothing to lose
    else:
        st.session_state[_PENDING] = pending


def _save_book(session: Session, pending: Pending[Order], orders: tuple[Order, ...]) -> None:
    step = "Replace the orders" if session.scenario.orders else "Load the orders"
    if session.save(orders=orders, columns=remember(pending, session.scenario.columns), undo=step):
        session.notify(f"Loaded {count(len(orders), 'order')} from {pending.name}.")
    session.reset_widgets()


def _paste_box() -> None:
    with st.popover("Paste rows", icon=":material/content_paste:"), st.form("paste", True, border=False, width=520):
        st.text_area(
            "Copy the rows in your spreadsheet, with their headings, and paste them here", key="pasted", height=180
        )
        st.form_submit_button("Read these rows", type="primary", on_click=_take_pasted)


def _take_pasted() -> None:
    _take_file(st.session_state["pasted"].encode(errors="replace"), "the pasted rows")


def _sample_buttons() -> None:
    for sample in SAMPLES:
        with st.container(gap="xsmall"):
            st.button(sample.title, icon=":material/play_arrow:", on_click=_load_sample, args=(sample,))
            st.caption(sample.description)


def _load_sample(sample: Sample) -> None:
    """A sample is a plant of its own, so work under way on the earlier orders goes too. Undo brings all back."""
    session = current_session()
    orders, start = sample.load(date.today())
    settings = replace(session.scenario.settings, start=start, capacity=sample.capacity)
    if session.save(orders=orders, settings=settings, plant=PlantState(), undo="Load a sample"):
        session.notify(f"Loaded {count(len(orders), 'order')}, to plan from {day(start)} on {sample.capacity} shafts.")
    session.reset_widgets()


def _template_button() -> None:
    due = date.today() + timedelta(weeks=4)
    examples = [
        Order("SO-1001", 1200, Decimal("18000.00"), due, "This column and the next three are optional"),
        Order("SO-1002", 450, Decimal("7250.50"), due + timedelta(weeks=1), "", 80, Decimal("0.02"), True),
    ]
    _download("Template", lambda: orders_csv(examples), "orders-template.csv")


def _download(label: str, data: Callable[[], bytes], name: str) -> None:
    st.download_button(label, data, name, "text/csv", icon=":material/download:", on_click="ignore")
