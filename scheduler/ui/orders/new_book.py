"""The ways to a new order book: a file, pasted rows or a sample."""

from collections.abc import Callable
from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal

import streamlit as st

from scheduler.domain import Order
from scheduler.intake import ORDERS
from scheduler.replanning import PlantState, Situation
from scheduler.replanning.exports.book_changes import BookChanges
from scheduler.reports.csv_files import orders_csv
from scheduler.samples import SAMPLES, Sample
from scheduler.store import Changes
from scheduler.ui.orders.book_changes import on_day_of_export, review_new_book
from scheduler.ui.orders.pending import Pending
from scheduler.ui.orders.remembered import recall, remember
from scheduler.ui.orders.upload import confirmed, file_box, preview_title, show_findings, show_records
from scheduler.ui.session import Session, current_session
from scheduler.ui.text import errors_shown
from scheduler.wording import count, day

_PENDING = "orders-file"
_ACTIONS = {"replace": "Replace the orders", "add": "Add these orders", "afresh": "Start afresh with these orders"}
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
        _download("Download the orders", lambda: orders_csv(orders), session.download_name("orders.csv"))


def review_book(session: Session, pending: Pending[Order]) -> None:
    """The preview. The current orders stay as they are until the planner confirms."""
    reading, scenario = pending.reading, session.scenario
    with st.container(border=True):
        buttons = preview_title(pending)
        if pending.remembered:
            st.caption(":material/history: Read with the choices that you made for the last file with these headings.")
        show_findings(pending)
        changes, is_settled = None, False
        with st.container(horizontal=True, vertical_alignment="center"):
            mode = _choose_mode(session, pending)
            before = _empty_plant(session) if mode == "afresh" else on_day_of_export(scenario.situation, pending.key)
        with st.container(), errors_shown():
            if reading.is_complete:
                changes, is_settled = review_new_book(
                    before, reading, lambda name: pending.key(f"{name}-{mode}"), mode == "add", scenario.currency
                )
        if changes and not is_settled:
            buttons.badge("First answer the question below", icon=":material/help:", color="orange")
        show_records(pending, changes.from_file if changes else None)
        action = _ACTIONS[mode] if scenario.orders else "Use these orders"
        if confirmed(buttons, _PENDING, action, ready=is_settled) and changes:
            _save_book(session, pending, changes, action if scenario.orders else "Load the orders")
            st.rerun()


def _choose_mode(session: Session, pending: Pending[Order]) -> str:
    modes = {
        **({"replace": "The whole book"} if session.scenario.orders or _has_work(session) else {}),
        **({"add": "More orders"} if session.scenario.orders else {}),
        **({"afresh": "A fresh start"} if _has_work(session) else {}),
    }
    if not modes:
        return "replace"
    st.markdown("This file is", width="content")
    mode = st.segmented_control(
        "This file is",
        modes,
        default="replace",
        required=True,
        format_func=modes.__getitem__,
        key=pending.key("mode"),
        label_visibility="collapsed",
    )
    if mode == "afresh":
        st.caption("The plant is empty again: no released plan and no progress. Undo brings them back.")
    return str(mode)


def _has_work(session: Session) -> bool:
    return bool(session.scenario.plant.released or session.scenario.plant.corrections)


def _empty_plant(session: Session) -> Situation:
    return replace(session.scenario.situation, orders=(), state=PlantState())


def _take_file(data: bytes, name: str) -> None:
    session = current_session()
    pending = Pending(ORDERS, data, name)
    recall(pending, session.scenario.columns)
    reading = pending.reading
    as_the_template = reading.understood.clean and reading.is_complete and not (reading.warnings or reading.skipped)
    is_empty = not (session.scenario.orders or _has_work(session))
    if as_the_template and reading.records and not pending.remembered and is_empty:
        # There is nothing to check, and nothing to lose.
        _save_book(session, pending, BookChanges(_empty_plant(session), reading), "Load the orders")
    else:
        st.session_state[_PENDING] = pending


def _save_book(session: Session, pending: Pending[Order], changes: BookChanges, step: str) -> None:
    after = changes.after
    parts: Changes = {"orders": after.orders, "columns": remember(pending, session.scenario.columns)}
    if after.state != session.scenario.plant:
        parts["plant"] = after.state
    if after.settings != session.scenario.settings:
        parts["settings"] = after.settings
    if session.save(step, **parts):
        session.notify(f"Loaded {count(len(changes.from_file), 'order')} from {pending.name}.")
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
    settings = sample.settings(session.scenario.settings, start)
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
