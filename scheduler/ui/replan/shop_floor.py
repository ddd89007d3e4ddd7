"""Choosing, showing, printing and downloading a shop-floor list."""

from datetime import date, timedelta

import streamlit as st

from scheduler.domain import Result, limits
from scheduler.replanning.shop_floor import WorkList, work_list
from scheduler.reports.work_list import STYLE, work_list_csv, work_list_page, work_list_sheet
from scheduler.ui.session import Session
from scheduler.ui.shell import empty_state, link_to
from scheduler.wording import count, day

# On paper, the sheet stands alone: all else is hidden, and what holds the sheet stops scrolling and clipping.
_PRINT_ONLY_THE_SHEET = """@media print {
    body *:not(:has(.work-list), .work-list, .work-list *) { display: none !important; }
    html, body, body *:has(.work-list) {
        background: #fff !important; color-scheme: light !important; display: block !important; height: auto !important;
        margin: 0 !important; overflow: visible !important; padding: 0 !important; position: static !important;
        width: auto !important;
    }
}"""


def choose_days(result: Result, start: date) -> WorkList:
    """A week runs from Monday to Sunday. `start` is the scenario's."""
    problem = result.problem
    span = st.segmented_control(
        "List for",
        ["Day", "Week"],
        default="Day",
        required=True,
        label_visibility="collapsed",
        key="list_span",
        persist_state="session",
    )
    # The clock counts only while the plan runs, because a planner may be trying out a book from another year.
    runs_now = date.today() <= (result.plan.last_date or date.min)
    usual = next(problem.calendar.working_days(max(problem.settings.start, date.today() if runs_now else start)))
    first = st.date_input(
        "Date",
        usual,
        min_value=problem.settings.start,
        max_value=date(limits.LAST_YEAR + 200, 1, 1),
        format="YYYY-MM-DD",
        key=f"list_date_{usual}",
        label_visibility="collapsed",
        width=130,
        persist_state="session",
    )
    last = first + timedelta(6 - first.weekday()) if span == "Week" else first
    return work_list(result, max(problem.settings.start, last - timedelta(6)) if span == "Week" else first, last)


def offer_list(work: WorkList, source: str) -> None:
    name, is_empty = f"shop-floor-{work.first_day}", not work.runs
    wants_print = st.button("Print", icon=":material/print:", type="primary", disabled=is_empty)
    for label, data, suffix, mime, meaning in (
        ("Sheet", work_list_page(work, source), "html", "text/html", "To open and print on any computer."),
        ("CSV", work_list_csv(work), "csv", "text/csv", "To open in Excel."),
    ):
        st.download_button(
            label,
            data,
            f"{name}.{suffix}",
            mime,
            help=meaning,
            icon=":material/download:",
            on_click="ignore",
            disabled=is_empty,
        )
    if wants_print:
        # The count makes each script differ from the last, which the browser would not run again.
        st.session_state["prints"] = st.session_state.get("prints", 0) + 1
        script = f"<script>setTimeout(() => window.print(), 300); // {st.session_state['prints']}\n</script>"
        st.html(script, width="content", unsafe_allow_javascript=True)


def warn_of_outages(session: Session, work: WorkList) -> None:
    """Outages entered since the release do not change the list, so the planner must hear of those that hit it."""
    hit = {
        run.shaft
        for run in work.runs
        for outage in session.scenario.outages
        if outage.shaft == run.shaft and outage.first_day <= run.last_day and run.first_day <= outage.last_day
    }
    if hit or session.scenario.plant.corrections:
        why = (
            f"it has work on {count(len(hit), 'shaft')} now out" if hit else "progress was corrected since its release"
        )
        with st.container(horizontal=True, vertical_alignment="center"):
            st.warning(f"This list may be out of date: {why}.", icon=":material/warning:")
            link_to("Replan", "Plan again")


def show_list(result: Result, work: WorkList, source: str) -> None:
    if work.runs:
        st.html(f"<style>{STYLE}{_PRINT_ONLY_THE_SHEET}</style>")
        st.html(work_list_sheet(work, source))
    elif (last := result.plan.last_date) and last >= work.first_day:
        empty_state(
            "No work then", "It is time off, or the released plan has nothing to run. Choose another date.", None
        )
    else:
        ends = f"ends on {day(last)}" if last else "has no work"
        empty_state("No work then", f"The released plan {ends}.", "Replan")
