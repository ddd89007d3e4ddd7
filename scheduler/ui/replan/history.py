"""What lies behind: finished orders and released plans."""

from dataclasses import replace
from decimal import Decimal

import streamlit as st

from scheduler.planning.ways_out import fresh_start
from scheduler.replanning import Release
from scheduler.reports.progress_files import finished_csv
from scheduler.store import ReleaseSummary
from scheduler.ui.board import show_board
from scheduler.ui.replan.release import released_when
from scheduler.ui.replan.tables import show_table
from scheduler.ui.schedule.downloads import offer_downloads
from scheduler.ui.schedule.headline import show_figures
from scheduler.ui.session import Session, current_session
from scheduler.ui.shell import empty_state
from scheduler.ui.text import plain
from scheduler.ui.widgets.figures import figure_row
from scheduler.wording import count, day, money_heading


def show_finished(session: Session) -> None:
    finished = session.scenario.situation.finished
    if not finished:
        empty_state("No finished orders yet", "An order comes here once all its parts are made.", page=None)
        return
    late, paid = sum(each.days_late > 0 for each in finished), sum((each.penalty for each in finished), Decimal())
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(
            f"**{count(len(finished), 'order')} finished, {late:,} of them late. "
            f"Actual penalty: {plain(session.money(paid))}.** This is not part of any plan's penalty.",
            width="stretch",
        )
        data, name = finished_csv(finished), session.download_name("finished.csv")
        st.download_button("Download", data, name, "text/csv", icon=":material/download:", on_click="ignore")
    rows = [
        {
            "Order": each.order.order_id,
            "Due date": each.order.due_date,
            "Planned finish": each.planned_date,
            "Actual finish": each.completion_date,
            "Days late": each.days_late,
            money_heading("Actual penalty", session.scenario.currency): each.penalty,
        }
        for each in reversed(finished)
    ]
    show_table(rows, "The finished orders, with their planned and actual dates")


def show_releases(session: Session) -> None:
    summaries = {summary.id: summary for summary in session.workspace.releases()}
    if not summaries:
        empty_state("No released plans yet", "Every plan that you release is kept here.", page=None)
        return
    in_force = session.scenario.release_id
    with st.container(horizontal=True, vertical_alignment="center"):
        chosen = st.selectbox(
            "Released plan",
            summaries,
            format_func=lambda release_id: _label(session, summaries[release_id], release_id == in_force),
            key=f"released_plan_{in_force}",
            label_visibility="collapsed",
        )
        release = session.workspace.load_release(chosen)
        offer_downloads(release.result)
        if chosen == in_force:
            help = "Plan for an empty plant again, without progress or finished orders. The plan stays in this list."
            st.button("Start afresh", help=help, on_click=lambda: session.take_way_out(fresh_start(session.scenario)))
        else:
            help = "Take it that the plant followed this plan. It replaces the plan in force and its corrections."
            st.button("Continue from this plan", help=help, on_click=_continue_from, args=(release,))
    if release.note:
        st.markdown(f"**Note:** {plain(release.note)}")
    with figure_row("release"):
        show_figures(release.result)
    show_board(session, release.result, "release", with_tables=True)


def offer_newer_release(session: Session) -> None:
    """There is one plant, so a plan released from another scenario is news to this one."""
    scenario, released = session.scenario, session.scenario.plant.released
    newest = next(iter(session.workspace.releases()), None)
    if newest is None or newest.scenario_name == scenario.name or newest.id == scenario.release_id:
        return
    if released and released.released_at >= newest.released_at:
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        when = released_when(newest.released_at)
        st.info(plain(f'A newer plan was released from the scenario "{newest.scenario_name}" on {when}.'))
        st.button("Continue from it", on_click=lambda: _continue_from(session.workspace.load_release(newest.id)))


def _label(session: Session, summary: ReleaseSummary, is_in_force: bool) -> str:
    parts = [
        f"From {day(summary.start)}",
        f"penalty {session.money(summary.total_penalty)}",
        f"released {released_when(summary.released_at)}",
        summary.scenario_name,
        "in force" if is_in_force else "",
        summary.note,
    ]
    return " · ".join(filter(None, parts))


def _continue_from(release: Release) -> None:
    session = current_session()
    settings, plant = session.scenario.settings, session.scenario.plant
    session.save(
        plant=replace(plant, released=release, corrections=()),
        settings=replace(settings, start=max(settings.start, release.start)),
        undo=f"Continue from the plan of {day(release.start)}",
    )
    session.reset_widgets()
