"""The table in which faulty rows are mended, or left out on purpose."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd
import streamlit as st

from scheduler.ui.orders.pending import Pending
from scheduler.ui.replan.tables import ROW_PIXELS, table_height
from scheduler.ui.text import plain
from scheduler.wording import count

_SPELT_OUT = 3


def mend_rows(pending: Pending[Any]) -> None:
    reading = pending.reading
    rows = pending.rows_to_mend()
    if not rows or not reading.understood.columns:
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        if faulty := len({fault.row for fault in reading.faults}):
            more = ["The table below has the rest."] if len(reading.faults) > _SPELT_OUT else []
            faults = plain("\n".join([*map(str, reading.faults[:_SPELT_OUT]), *more]))
            advice = "Double-click a cell to mend it, or leave the row out."
            st.error(f"**{count(faulty, 'row')} cannot be read.** {advice}  \n{faults}", icon=":material/error:")
            st.button(f"Leave out {count(faulty, 'row')}", on_click=pending.leave_out_faulty_rows)
        else:
            st.success("Every row is mended or left out.", icon=":material/check:")
    _editor(pending, rows)


def _editor(pending: Pending[Any], rows: Mapping[int, Mapping[str, str]]) -> None:
    wrong = defaultdict(list)
    for fault in pending.reading.faults:
        wrong[fault.row].append(f"{fault.column}: {fault.message}" if fault.column else fault.message)
    fields = [each for each in pending.kind.fields if each.key in pending.reading.understood.columns and not each.aside]
    table = pd.DataFrame(
        {
            "row": row,
            "left_out": row in pending.repairs.left_out,
            **{each.key: str(cells.get(each.key, "")) for each in fields},
            "wrong": " ".join(wrong[row]) or ("Left out" if row in pending.repairs.left_out else "Mended"),
        }
        for row, cells in rows.items()
    )
    key = pending.key(f"mending-{len(rows)}")
    st.data_editor(
        table,
        key=key,
        on_change=pending.while_current(lambda: _take_edits(pending, key, list(rows))),
        hide_index=True,
        disabled=("row", "wrong"),
        height=table_height(len(rows), most=6),
        row_height=ROW_PIXELS,
        placeholder="",
        column_config={
            "row": st.column_config.NumberColumn("Row", width=55),
            "left_out": st.column_config.CheckboxColumn("Leave out", width=85),
            **{each.key: st.column_config.TextColumn(each.label, width=105) for each in fields},
            "wrong": st.column_config.TextColumn("What is wrong", width=560),
        },
        alt="The rows that cannot be read",
    )


def _take_edits(pending: Pending[Any], key: str, rows: Sequence[int]) -> None:
    for position, cells in st.session_state[key]["edited_rows"].items():
        row = rows[int(position)]
        if "left_out" in cells:
            pending.leave_out([row], bool(cells["left_out"]))
        if texts := {field: text or "" for field, text in cells.items() if field != "left_out"}:
            pending.mend(row, texts)
