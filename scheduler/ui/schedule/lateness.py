"""The lateness table."""

from collections.abc import Callable
from decimal import Decimal
from typing import Any

import pandas as pd
import streamlit as st

from scheduler import wording
from scheduler.domain import Result
from scheduler.reports.tables import COLUMNS, column_title, lateness_columns, lateness_rows, lateness_totals
from scheduler.ui.text import plain
from scheduler.ui.widgets.binding import renewed

_ROW_PIXELS, _MOST_ROWS = 32, 12
_LETTER_PIXELS, _CELL_PADDING = 6.8, 20
_LATE = "Late"
_COLUMNS = (
    "order_id",
    "status",
    "penalty",
    "days_late",
    "periods_late",
    "revenue",
    "quantity",
    "due_date",
    "completion_date",
    "delivery_date",
    "customer",
    "part",
)


def show_lateness(
    result: Result, currency: str, key: str, selected: str | None, select: Callable[[str | None], None]
) -> None:
    """The orders, dearest first. The totals stand apart, so that sorting by a column cannot move them."""
    table = _table(result)
    order_ids, settings = list(table["order_id"]), result.problem.settings
    rows = [order_ids.index(selected)] if selected else []
    selection: Any = {"selection": {"rows": rows, "columns": [], "cells": []}}
    # The table knows its selection by row number, which a new plan can give to another order.
    key, clicked = renewed(
        key, lambda state: _rows(state) == rows, lambda state: select(next((order_ids[n] for n in _rows(state)), None))
    )
    if key in st.session_state and st.session_state[key]["selection"]["cells"]:
        st.session_state[key] = selection  # a click on a cell marks its whole row
    st.dataframe(
        table,
        height=_ROW_PIXELS * min(len(table), _MOST_ROWS) + 38,
        row_height=_ROW_PIXELS,
        hide_index=True,
        column_config={
            name: _column(name, column_title(name, settings, currency), table[name])
            for name in table
            if name in COLUMNS
        }
        | {"status": st.column_config.MultiselectColumn("Status", options=[_LATE], color="red", width=66)},
        key=key,
        on_select=clicked,
        selection_default=selection,
        selection_mode=["single-row", "single-cell"],
        alt="When each order is complete, and its penalty",
    )
    totals = lateness_totals(result)
    parts = [
        f"{column_title(name, settings).lower()} "
        f"**{plain(wording.money(total, currency)) if isinstance(total, Decimal) else f'{total:,}'}**"
        for name in _COLUMNS
        if (total := totals.get(name)) is not None
    ]
    st.markdown(f"Totals: {' · '.join(parts)}")


def _table(result: Result) -> pd.DataFrame:
    table = pd.DataFrame(lateness_rows(result))[lateness_columns(result.problem)]
    # The browser would sort exact decimals as text.
    table = table.astype({"revenue": float, "penalty": float})
    table["status"] = [[_LATE] if row.days_late else [] for row in result.lateness]
    if any(customers := [row.order.customer for row in result.lateness]):
        table["customer"] = customers
    table = table.sort_values(["penalty", "days_late", "due_date"], ascending=[False, False, True])
    return table[[name for name in _COLUMNS if name in table]].reset_index(drop=True)


def _column(name: str, title: str, values: Any) -> Any:
    """Each is as wide as its longest entry. Streamlit would guess from the first rows, and cut off a larger amount."""
    config, kind = st.column_config, COLUMNS[name].kind
    if kind == "text":
        return config.TextColumn(title, pinned=name == "order_id")
    if kind == "date":
        return config.DateColumn(title, format="D MMM YYYY", width=_width(title, "30 May 2024"))
    longest = f"{values.max():,.{2 if kind == 'money' else 0}f}"
    return config.NumberColumn(title, format="%,.2f" if kind == "money" else "%,d", width=_width(title, longest))


def _width(*texts: str) -> int:
    return round(max(map(len, texts)) * _LETTER_PIXELS + _CELL_PADDING)


def _rows(state: Any) -> list[int]:
    selection = state["selection"]
    return [row for row, _ in selection["cells"]] or list(selection["rows"])
