"""The lateness table."""

from decimal import Decimal

import pandas as pd
import streamlit as st

from scheduler import wording
from scheduler.domain import Result
from scheduler.reports.tables import COLUMN_TITLES, LatenessRow, lateness_rows, lateness_totals

_ROW_PIXELS, _MOST_ROWS = 32, 12
_COLUMNS = (
    "order_id",
    "customer",
    "penalty",
    "days_late",
    "periods_late",
    "due_date",
    "completion_date",
    "quantity",
    "revenue",
)


def show_lateness(result: Result) -> None:
    """The orders, dearest first. The totals stand apart, so that sorting by a column cannot move them."""
    st.subheader("Lateness", anchor=False)
    table = pd.DataFrame(lateness_rows(result), columns=list(LatenessRow._fields))
    # The browser would sort exact decimals as text.
    table = table.astype({"revenue": float, "penalty": float})
    if any(customers := [row.order.customer for row in result.lateness]):
        table["customer"] = customers
    titles = COLUMN_TITLES | ({"periods_late": "Weeks late"} if result.problem.settings.penalty_period == 7 else {})
    config = st.column_config
    st.dataframe(
        table.sort_values(["penalty", "days_late", "due_date"], ascending=[False, False, True]),
        height=_ROW_PIXELS * min(len(table), _MOST_ROWS) + 38,
        row_height=_ROW_PIXELS,
        hide_index=True,
        column_order=[column for column in _COLUMNS if column in table],
        column_config={
            **{name: config.TextColumn(titles[name], pinned=name == "order_id") for name in ("order_id", "customer")},
            **{name: config.NumberColumn(titles[name], format="%,.2f") for name in ("revenue", "penalty")},
            **{n: config.NumberColumn(titles[n], format="%,d") for n in ("quantity", "days_late", "periods_late")},
            **{name: config.DateColumn(titles[name], format="D MMM YYYY") for name in ("due_date", "completion_date")},
        },
        key="lateness",
        alt="When each order is complete, and its penalty",
    )
    totals = lateness_totals(result)
    parts = [
        f"{titles[name].lower()} **{wording.money(total) if isinstance(total, Decimal) else f'{total:,}'}**"
        for name in _COLUMNS
        if (total := totals.get(name)) is not None
    ]
    st.markdown(f"Totals: {' · '.join(parts)}")
