"""The scenario's list of enquiries: uploaded, pasted or typed."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from scheduler.analysis.acceptance import refuse_ids_in_use
from scheduler.domain import ORDER_FIELDS, Enquiry, Field, InputError
from scheduler.domain.limits import MAX_ORDERS
from scheduler.intake import ENQUIRIES
from scheduler.planning.enquiries import with_enquiries
from scheduler.reports.tables import order_columns
from scheduler.samples import sample_enquiries
from scheduler.ui.orders.pending import Pending
from scheduler.ui.orders.upload import confirmed, file_box, preview_title, show_findings, show_records
from scheduler.ui.replan.tables import ROW_PIXELS, table_height
from scheduler.ui.session import Session
from scheduler.ui.text import errors_shown
from scheduler.ui.widgets.order_cells import cell_value, column_for, edited_order, order_column_config, order_table
from scheduler.ui.widgets.saved_table import saved_table
from scheduler.wording import count

_PENDING, _PASTED = "enquiries-upload", "enquiries-pasted"
_MARGIN = Field("money", "Margin", "margin", "What it earns, in money. Leave it blank to use the usual margin.")
_USUAL_COLUMNS = ("order_id", "customer", "quantity", "revenue", "due_date", "margin")
_MOST_ROWS_IN_VIEW = 9


def edit_enquiries(session: Session, folded: bool) -> None:
    """`folded` leaves the screen to the answer."""
    if pending := st.session_state.get(_PENDING):
        _preview(session, pending)
    else:
        with st.expander("The list of enquiries", expanded=not folded, type="compact"):
            _edit_list(session)


def _edit_list(session: Session) -> None:
    enquiries = session.scenario.enquiries
    with st.container(horizontal=True, vertical_alignment="center"):
        with st.popover("Upload or paste", icon=":material/upload:", type="secondary" if enquiries else "primary"):
            _upload_or_paste()
        every_column = st.toggle("Jigs, material date and more", key="enquiries-columns", persist_state="session")
        if enquiries:
            st.button("Clear the list", type="tertiary", on_click=_clear, args=(session,))
        else:
            st.button("Try sample enquiries", type="tertiary", on_click=_load_sample, args=(session,))
    saved_table(
        session,
        "enquiries",
        enquiries,
        table=_table,
        edited=_edited,
        save=partial(_save, session, "Edit the enquiries"),
        height=table_height(max(len(enquiries) + 1, 3), _MOST_ROWS_IN_VIEW),
        row_height=ROW_PIXELS,
        **_column_options(enquiries, session.scenario.currency, every_column),
    )
    if not enquiries:
        st.caption(
            "Upload, paste or type the orders that customers have asked about, each with the date asked and, if you "
            "know it, its margin. Shaftplan chooses those that gain most together. They stay apart from the book until "
            "you add them."
        )


def _upload_or_paste() -> None:
    file_box(_PENDING, "A file of enquiries", _take)
    with st.form("enquiries-paste", clear_on_submit=True, border=False):
        st.text_area(
            "Or paste rows from Excel, with their headings",
            key=_PASTED,
            placeholder="Enquiry\tQuantity\tRevenue\tDate asked\tMargin",
            width=440,
        )
        st.form_submit_button("Read these rows", on_click=_take_pasted)


def _take(data: bytes, name: str) -> None:
    st.session_state[_PENDING] = Pending(ENQUIRIES, data, name)


def _take_pasted() -> None:
    if (text := st.session_state[_PASTED]).strip():
        _take(text.encode("utf-8-sig"), "The pasted rows")


def _preview(session: Session, pending: Pending[Enquiry]) -> None:
    listed, new = session.scenario.enquiries, pending.reading.records
    after, ready = with_enquiries(listed, new), False
    with st.container(border=True):
        buttons = preview_title(pending)
        show_findings(pending)
        with errors_shown():
            _refuse_faults(session, after)
            ready = pending.reading.is_complete
        if replaced := len(listed) + len(new) - len(after):
            st.info(f"This replaces {count(replaced, 'row')} of the list with the same id.", icon=":material/info:")
        if new:
            shown = _column_options(new, session.scenario.currency, False)
            st.dataframe(_table(new), hide_index=True, height=table_height(len(new)), placeholder="", **shown)
        else:
            show_records(pending)
    if confirmed(buttons, _PENDING, "Add to the list", ready):
        _save(session, f"Add the enquiries from {pending.name}", after)
        st.rerun()


def _table(enquiries: Sequence[Enquiry]) -> pd.DataFrame:
    margins = pd.Series([each.margin for each in enquiries], dtype="float64")
    return order_table([each.order for each in enquiries]).assign(margin=margins)


def _column_options(enquiries: Sequence[Enquiry], currency: str, every_column: bool) -> dict[str, Any]:
    further = list(ORDER_FIELDS) if every_column else order_columns([each.order for each in enquiries])
    own = {
        "order_id": replace(ORDER_FIELDS["order_id"], label="Enquiry"),
        "due_date": replace(ORDER_FIELDS["due_date"], label="Date asked", help="The day of delivery."),
        "margin": _MARGIN,
    }
    return {
        # Every enquiry that is taken must be on time, so that mark has no column.
        "column_order": [name for name in dict.fromkeys([*_USUAL_COLUMNS, *further]) if name != "must_be_on_time"],
        "column_config": order_column_config(currency)
        | {name: column_for(each, currency) for name, each in own.items()},
        "alt": "The enquiries",
    }


def _edited(before: Enquiry | None, cells: Mapping[str, Any]) -> Enquiry:
    order = edited_order(before.order if before else None, cells, "Enquiry")
    enquiry = replace(before, order=order) if before else Enquiry(order)
    return replace(enquiry, margin=cell_value(_MARGIN, cells["margin"])) if "margin" in cells else enquiry


def _refuse_faults(session: Session, enquiries: Sequence[Enquiry]) -> None:
    refuse_ids_in_use(enquiries, session.scenario.situation.ordered)
    if len(enquiries) > MAX_ORDERS:
        raise InputError(f"There are {len(enquiries):,} enquiries; the limit is {MAX_ORDERS:,}.")


def _save(session: Session, undo: str, enquiries: tuple[Enquiry, ...]) -> bool:
    _refuse_faults(session, enquiries)
    return session.save(undo, enquiries=enquiries)


def _load_sample(session: Session) -> None:
    with session.reporting_failure():
        _save(session, "Load the sample enquiries", sample_enquiries(session.scenario.settings.start))


def _clear(session: Session) -> None:
    session.save("Clear the enquiries", enquiries=())
