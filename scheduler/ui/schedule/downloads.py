"""The plan's files."""

from functools import partial

import streamlit as st

from scheduler.domain import Result
from scheduler.reports.csv_files import lateness_csv, schedule_csv
from scheduler.reports.workbook import workbook_xlsx
from scheduler.ui.session import current_session

_FILES = (
    ("Excel workbook", "plan.xlsx", workbook_xlsx, "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"),
    ("Schedule CSV", "schedule.csv", schedule_csv, "text/csv"),
    ("Lateness CSV", "lateness.csv", lateness_csv, "text/csv"),
)


def offer_downloads(result: Result | None) -> None:
    """A menu of the files, each written only when asked for. Without a result they are greyed out."""
    session = current_session()
    with st.popover("Download", icon=":material/download:", key="downloads"):
        for label, name, write, mime in _FILES:
            st.download_button(
                label,
                partial(write, result) if result else b"",
                session.download_name(name, result.problem.settings.start if result else None),
                mime,
                key=f"download_{name}",
                on_click="ignore",
                type="tertiary",
                disabled=result is None,
            )
