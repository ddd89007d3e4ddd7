"""Shows who gains and who slips, and what is proven."""

from collections.abc import Sequence

import pandas as pd
import streamlit as st

from scheduler.analysis import Estimate, OrderChange
from scheduler.reports.answers import certainty
from scheduler.ui.text import plain

ROW_PIXELS, MOST_ROWS = 32, 10


def show_certainty(proven: bool, sentence: str) -> None:
    st.caption(f"{':green[:material/verified:]' if proven else ':material/manage_search:'} {plain(sentence)}")


def show_range(amount: Estimate) -> None:
    show_certainty(amount.proven, f"{certainty(amount)}.")


def show_table(table: pd.DataFrame, description: str) -> None:
    """Columns of floats are money, and those of timestamps are dates."""
    config = st.column_config
    columns = {str(name): config.NumberColumn(format="%,.2f") for name in table.select_dtypes("float")}
    columns |= {str(name): config.DateColumn(format="D MMM YYYY") for name in table.select_dtypes("datetime")}
    height = ROW_PIXELS * min(len(table), MOST_ROWS) + 38
    st.dataframe(table, height=height, row_height=ROW_PIXELS, hide_index=True, column_config=columns, alt=description)


def show_order_changes(changes: Sequence[OrderChange], before: str, after: str) -> None:
    """`before` and `after` head the two columns of completion dates."""
    table = pd.DataFrame(
        {
            "Order": [change.order_id for change in changes],
            "Outcome": ["Loses" if change.slips else "Gains" for change in changes],
            "Penalty change": [float(change.added_penalty) for change in changes],
            before: pd.to_datetime([change.before.completion_date for change in changes]),
            after: pd.to_datetime([change.after.completion_date for change in changes]),
        }
    )
    show_table(table, "The orders whose penalty changes")
