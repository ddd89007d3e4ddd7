"""Choosing, showing, printing and downloading a shop-floor list."""

from dataclasses import replace
from datetime import date, timedelta
from functools import partial

import streamlit as st

from scheduler.domain import Result, limits
from scheduler.replanning.outdated import why_outdated
from scheduler.replanning.shop_floor import WorkList, work_list
from scheduler.reports.floor_lists.files import changeover_table, list_csv, list_xlsx, work_table
from scheduler.reports.floor_lists.printed import STYLE, Printout, list_html, list_page
from scheduler.reports.shafts import machine_title
from scheduler.ui.session import Session
from scheduler.ui.shell import empty_state, link_to
from scheduler.ui.text import plain
from scheduler.wording import day

XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"

# On paper, the list stands alone: all else is hidden, and what holds the list stops scrolling and clipping.
_PRINT_ONLY_THE_LIST = """@media print {
    body *:not(:has(.work-list), .work-list, .work-list *) { display: none !important; }
    html, body, body *:has(.work-list) {
        background: #fff !important; color-scheme: light !important; display: block !important; height: auto !important;
        margin: 0 !important; overflow: visible !important; padding: 0 !important; position: static !important;
        width: auto !important;
    }
}"""


def warn_if_outdated(session: Session) -> str:
    """Says why the released plan no longer holds, if it does not. Returns the same words, for the printed list."""
    why = " ".join(why_outdated(session.scenario.situation))
    with st.container(horizontal=True, vertical_alignment="center"):
        if why:
            st.warning(f"**The released plan is out of date.** {plain(why)}", icon=":material/warning:")
            link_to("Replan", "Plan again")
    return why


def choose_list(session: Session, result: Result, printout: Printout) -> tuple[WorkList, Printout]:
    """The days, the machines and the reader that the list is for."""
    settings = session.scenario.settings
    with st.container(horizontal=True, vertical_alignment="center"):
        for_setter = st.segmented_control(
            "List",
            [False, True],
            default=False,
            format_func=lambda for_setter: "Changeovers" if for_setter else "Work",
            required=True,
            label_visibility="collapsed",
            key="list_for_setter",
            persist_state="session",
        )
        work = work_list(result, *_choose_days(result, settings.start), settings.machines)
        page_per_machine = False
        if len(work.machines) > 1:
            if (machine := _choose_machine(work)) is not None:
                work = work.for_machine(machine)
            page_per_machine = st.toggle(
                "A machine to a page", disabled=machine is not None, key="list_pages", persist_state="session"
            )
    return work, replace(printout, for_setter=bool(for_setter), page_per_machine=page_per_machine)


def _choose_machine(work: WorkList) -> str | None:
    """None stands for all of them."""
    chosen = st.selectbox(
        "Machine",
        range(len(work.machines) + 1),
        format_func=["All machines", *map(machine_title, work.machines)].__getitem__,
        label_visibility="collapsed",
        width=190,
        key=f"list_machine_{work.machines}",
        persist_state="session",
    )
    return work.machines[chosen - 1] if chosen else None


def _choose_days(result: Result, start: date) -> tuple[date, date]:
    """The first and the last day. A week runs from Monday to Sunday. `start` is the scenario's."""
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
    return max(problem.settings.start, last - timedelta(6)) if span == "Week" else first, last


def offer_list(session: Session, work: WorkList, printout: Printout) -> None:
    table = changeover_table(work) if printout.for_setter else work_table(work)
    machine = work.machines if len(work.machines) == 1 else []
    span = ["week"] if work.first_day != work.last_day else []
    what = " ".join(["changeovers" if printout.for_setter else "shop floor", *machine, *span])
    fill_in = "" if printout.for_setter else ' Fill in "made", and upload it under Progress on the Replan page.'
    wants_print = st.button("Print", icon=":material/print:", type="primary", disabled=not table.rows)
    for label, write, suffix, mime, meaning in (
        ("Excel", partial(list_xlsx, table), "xlsx", XLSX, f"The list as a workbook.{fill_in}"),
        ("CSV", partial(list_csv, table), "csv", "text/csv", f"The list as a CSV file.{fill_in}"),
        ("Web page", partial(list_page, work, printout), "html", "text/html", "To open and print on any computer."),
    ):
        st.download_button(
            label,
            write,
            session.download_name(f"{what}.{suffix}", work.first_day),
            mime,
            help=meaning,
            icon=":material/download:",
            on_click="ignore",
            disabled=not table.rows,
        )
    if wants_print:
        # The count makes each script differ from the last, which the browser would not run again.
        st.session_state["prints"] = st.session_state.get("prints", 0) + 1
        script = f"<script>setTimeout(() => window.print(), 300); // {st.session_state['prints']}\n</script>"
        st.html(script, width="content", unsafe_allow_javascript=True)


def show_list(result: Result, work: WorkList, printout: Printout) -> None:
    if work.changeovers if printout.for_setter else work.runs:
        st.html(f"<style>{STYLE}{_PRINT_ONLY_THE_LIST}</style>")
        st.html(list_html(work, printout))
    elif work.runs:
        empty_state("No changeovers then", "Every shaft that works goes on with the side that it last ran.", None)
    elif (last := result.plan.last_date) and last >= work.first_day:
        empty_state(
            "No work then", "It is time off, or the released plan has nothing to run. Choose another date.", None
        )
    else:
        ends = f"ends on {day(last)}" if last else "has no work"
        empty_state("No work then", f"The released plan {ends}.", "Replan")
