"""The plan's files."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from scheduler.domain import Result
from scheduler.reports.charts.gantt import gantt_html
from scheduler.reports.csv_files import lateness_csv, schedule_csv
from scheduler.reports.workbook import workbook_xlsx
from scheduler.ui.session import current_session

_XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


def offer_downloads(result: Result | None) -> None:
    """A menu of the files, each written only when asked for. Without a result they are greyed out."""
    session = current_session()
    files: list[tuple[str, str, Callable[[Result], bytes], str]] = [
        ("Excel workbook", "plan.xlsx", partial(workbook_xlsx, currency=session.scenario.currency), _XLSX),
        ("Schedule CSV", "schedule.csv", schedule_csv, "text/csv"),
        ("Lateness CSV", "lateness.csv", lateness_csv, "text/csv"),
        ("Chart (HTML)", "chart.html", partial(gantt_html, currency=session.scenario.currency), "text/html"),
    ]
    with st.popover("Download", icon=":material/download:", key="downloads"):
        for label, name, write, mime in files:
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
