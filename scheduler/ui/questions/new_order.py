"""The fields in which the planner describes an order to be quoted."""

from datetime import date
from decimal import Decimal
from typing import Any

import streamlit as st

from scheduler.domain import ORDER_FIELDS, SETTING_FIELDS, Field, limits
from scheduler.planning.questions import NewOrder
from scheduler.ui.text import plain
from scheduler.wording import money_heading

_WIDTH = 190
_IN_VIEW = ("order_id", "quantity", "revenue", "due_date", "customer")
_FURTHER = [field for name, field in ORDER_FIELDS.items() if name not in _IN_VIEW]


def main_fields(free_id: str, currency: str) -> tuple[int | None, Decimal | None, date | None]:
    """Draws into the current container. Gives the quantity, the revenue and the date asked."""
    quantity = _input(ORDER_FIELDS["quantity"])
    revenue = _input(ORDER_FIELDS["revenue"], money_heading("Revenue", currency), "Of the whole order.")
    due_date = _input(ORDER_FIELDS["due_date"], "Date asked, if any", "The day of delivery.")
    st.text_input("Order id", placeholder=free_id, key=_key("order_id"), width=150, persist_state="session")
    _input(ORDER_FIELDS["customer"])
    return quantity, revenue, due_date


def with_further_fields(quantity: int | None, revenue: Decimal | None, due_date: date | None) -> NewOrder | None:
    """Draws the other fields, folded away. Gives the order once its quantity and revenue are there."""
    folded = st.expander("Jigs, material date and more", type="compact")
    with folded.container(horizontal=True, vertical_alignment="bottom"):
        values = {field.name: _input(field) for field in _FURTHER}
    # Text changes no answer, so it is read only when the order is added.
    given = {name: value for name, value in values.items() if value is not None and ORDER_FIELDS[name].kind != "text"}
    return NewOrder(quantity, revenue, due_date, given) if quantity and revenue is not None else None


def typed_text() -> dict[str, str]:
    """The fields of text that are filled in, by name."""
    names = (name for name, field in ORDER_FIELDS.items() if field.kind == "text")
    return {name: text for name in names if (text := st.session_state.get(_key(name), "").strip())}


def clear_fields() -> None:
    for name, field in ORDER_FIELDS.items():
        st.session_state[_key(name)] = {"text": "", "flag": False}.get(field.kind)


def _key(name: str) -> str:
    return f"quote-{name}"


def _input(field: Field, label: str = "", meaning: str = "") -> Any:
    """The value as typed, or None if it is blank."""
    label = plain(label) if label else field.label
    common: dict[str, Any] = {
        "key": _key(field.name),
        "help": meaning or field.help or None,
        "persist_state": "session",
    }
    if field.kind == "flag":
        return st.checkbox(label, **common)
    common["width"] = _WIDTH
    blank = "As in the settings" if field.name in SETTING_FIELDS else field.default and str(field.default)
    match field.kind:
        case "whole":
            return st.number_input(label, field.least, field.most, None, placeholder=blank, **common)
        case "money":
            amount = st.number_input(label, 0.0, float(field.most), None, step=1000.0, placeholder=blank, **common)
            return None if amount is None else Decimal(f"{amount:.2f}")
        case "rate":
            most = field.most * 100.0
            percent = st.number_input(f"{label} (%)", 0.0, most, None, format="%g", placeholder=blank, **common)
            return None if percent is None else Decimal(f"{percent:.10g}") / 100
        case "date":
            first, last = date(limits.FIRST_YEAR, 1, 1), date(limits.LAST_YEAR, 12, 31)
            return st.date_input(label, None, first, last, format="YYYY-MM-DD", **common)
        case "choice":
            return st.selectbox(label, field.choices, None, **common)
    return st.text_input(label, placeholder="Optional", **common)
