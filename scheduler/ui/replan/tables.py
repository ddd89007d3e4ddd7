"""Read-only tables of orders, with money, counts and dates formatted alike."""

from collections.abc import Mapping, Sequence
from datetime import date
from decimal import Decimal
from typing import Any

import pandas as pd
import streamlit as st

ROW_PIXELS = 32
TOOL_PIXELS = 24  # of each tool in a table's own toolbar, which floats above its right corner


def table_height(rows: int, most: int = 11) -> int:
    return ROW_PIXELS * min(rows, most) + 38


def show_table(rows: Sequence[Mapping[str, object]], description: str, most: int = 11) -> None:
    """The keys of `rows` are the columns' titles. A table of more than `most` rows scrolls."""
    # The browser would sort exact decimals as text.
    table = pd.DataFrame([{title: _sortable(value) for title, value in row.items()} for row in rows])
    samples = {title: value for row in rows for title, value in row.items() if value is not None}
    st.dataframe(
        table,
        hide_index=True,
        height=table_height(len(rows), most),
        row_height=ROW_PIXELS,
        placeholder="",
        column_config={title: _column(value) for title, value in samples.items()},
        alt=description,
    )


def _sortable(value: object) -> object:
    return float(value) if isinstance(value, Decimal) else value


def _column(value: object) -> Any:
    if isinstance(value, date):
        return st.column_config.DateColumn(format="D MMM YYYY")
    if isinstance(value, Decimal | int):
        return st.column_config.NumberColumn(format="%,.2f" if isinstance(value, Decimal) else "%,d")
    return st.column_config.TextColumn()
