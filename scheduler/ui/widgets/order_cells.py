"""Orders as the cells of an editable table, and back. The columns follow from the declaration of the fields."""

from collections.abc import Mapping, Sequence
from datetime import date
from decimal import Decimal
from typing import Any

import pandas as pd
import streamlit as st

from scheduler.domain import ORDER_FIELDS, SETTING_FIELDS, Field, InputError, Order
from scheduler.intake import in_cents, trim
from scheduler.intake.findings import listed, quoted
from scheduler.wording import money_heading

# Whole numbers are floats here, and have no least value: a stricter column would drop a typed minus sign or decimal
# point, and take the digits that are left.
_TYPES = {"text": "string", "choice": "string", "date": "datetime64[s]", "flag": "bool"}


def order_table(orders: Sequence[Order]) -> pd.DataFrame:
    """A column for each field. A rate is in per cent."""
    table = pd.DataFrame([vars(order) for order in orders], columns=list(ORDER_FIELDS))
    table = table.astype({name: _TYPES.get(field.kind, "float64") for name, field in ORDER_FIELDS.items()})
    rates = (name for name, field in ORDER_FIELDS.items() if field.kind == "rate")
    return table.assign(**{name: (table[name] * 100).round(10) for name in rates})


def order_column_config(currency: str = "") -> dict[str, Any]:
    return {name: column_for(field, currency) for name, field in ORDER_FIELDS.items()}


def column_for(field: Field, currency: str = "") -> Any:
    config = st.column_config
    blank = " Leave it blank to use the setting on the Schedule page." if field.name in SETTING_FIELDS else ""
    meaning = field.help + blank or None
    match field.kind:
        case "whole":
            return config.NumberColumn(field.label, help=meaning, format="%,d")
        case "money":
            return config.NumberColumn(money_heading(field.label, currency), help=meaning, format="%,.2f")
        case "rate":
            return config.NumberColumn(f"{field.label} (%)", help=meaning)
        case "date":
            return config.DateColumn(field.label, help=meaning, format="ddd D MMM YYYY")
        case "flag":
            return config.CheckboxColumn(field.label, help=meaning, default=False)
        case "choice":
            return config.SelectboxColumn(field.label, help=meaning, options=field.choices)
    return config.TextColumn(field.label, help=meaning)


def edited_order(before: Order | None, cells: Mapping[str, Any], noun: str = "Order") -> Order:
    """`before` with the cells that the planner has changed, or a new order. Cells of other columns are ignored.

    Only edited cells come from the browser, so no other amount passes through a float.
    """
    values = dict(vars(before)) if before else {}
    values |= {name: cell_value(ORDER_FIELDS[name], cell) for name, cell in cells.items() if name in ORDER_FIELDS}
    required = (field for field in ORDER_FIELDS.values() if field.required)
    if blank := [field.noun for field in required if values.get(field.name) in (None, "")]:
        which = f"{noun} {quoted(values['order_id'])}" if values.get("order_id") else "A row"
        raise InputError(f"{which} still needs its {listed(blank)}.")
    return Order(**values)


def cell_value(field: Field, cell: Any) -> Any:
    """A cell that has been emptied goes back to the field's default."""
    if field.kind == "text":
        return trim(str(cell or ""))
    if cell is None:
        return field.default
    if field.kind in ("flag", "choice"):
        return cell
    if field.kind == "date":
        return date.fromisoformat(str(cell)[:10])
    number = Decimal(str(cell))
    if field.kind == "whole":
        return int(number) if number == int(number) else number
    return in_cents(number) if field.kind == "money" else number / 100
