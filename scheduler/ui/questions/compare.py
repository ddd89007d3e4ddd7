"""Two scenarios side by side."""

from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from scheduler import wording
from scheduler.domain import Result
from scheduler.planning.questions import (
    QUICK_SECONDS,
    THOROUGH_SECONDS,
    Compared,
    compare_scenarios,
    problem_to_compare,
)
from scheduler.reports import answers
from scheduler.reports.tables import headline
from scheduler.store import Scenario, Workspace
from scheduler.ui import jobs
from scheduler.ui.questions.widgets import show_order_changes, side_by_side
from scheduler.ui.replan.tables import show_table
from scheduler.ui.scenarios import manage_scenarios
from scheduler.ui.session import Session
from scheduler.ui.shell import empty_state
from scheduler.ui.text import errors_shown, plain
from scheduler.ui.widgets.figures import figure, figure_row

_SLOT = "compare"


def show_comparison(session: Session) -> None:
    names = dict(session.workspace.scenarios())
    manage_scenarios(session)
    others = [scenario_id for scenario_id in names if scenario_id != session.scenario.id]
    if not others:
        sentence = "Copy this scenario, change the copy's orders, calendar or settings, and come back here."
        empty_state("Nothing to compare yet", sentence, page=None)
        return
    row = st.container(horizontal=True, wrap=False, vertical_alignment="bottom")
    chosen = row.selectbox(
        "Compare it with",
        others,
        format_func=names.__getitem__,
        key=f"compare-{session.scenario.id}-{hash(tuple(names.items()))}",
        width=330,
        persist_state="session",
    )
    with errors_shown():
        # The older one comes first, so that a copy is shown as a change to its original.
        first, second = sorted((session.workspace.scenario(chosen), session.scenario), key=lambda each: each.id)
        _follow(session.workspace, first, second, row)


def _follow(workspace: Workspace, first: Scenario, second: Scenario, row: DeltaGenerator) -> None:
    key = [(scenario.name, scenario.release_id, problem_to_compare(scenario)) for scenario in (first, second)]
    work = partial(compare_scenarios, workspace, first, second)
    job = jobs.ensure(_SLOT, key, work, 2 * (QUICK_SECONDS + THOROUGH_SECONDS))
    with row:
        jobs.show_progress(job, "Improving both plans" if job.value else "Planning both scenarios")
    if job.error:
        raise job.error
    if job.value:
        _show(job.value, first, second)


def _show(compared: Compared, one: Scenario, other: Scenario) -> None:
    comparison, first, second = compared.comparison, one.name, other.name
    currency = one.currency if one.currency == other.currency else ""
    sentences = [answers.verdict(comparison, first, second, currency)]
    if compared.refined:
        sentences.append(answers.calmer(comparison, first, second))
    st.info(plain(" ".join(sentences)), icon=":material/balance:")
    if one.currency and other.currency and not currency:
        st.warning(plain(f"One is in {one.currency} and the other in {other.currency}. Nothing is converted."))
    sides = ((one, comparison.before), (other, comparison.after))
    for column, (scenario, result) in zip(st.columns(2), sides, strict=True):
        with column, st.container(border=True, gap="xsmall"):
            _show_figures(scenario, result, compared.refined)
    inputs, orders = side_by_side("compare")
    with inputs:
        st.subheader("Inputs that differ", anchor=False)
        if comparison.inputs:
            titles = "Input", f"In “{first}”", f"In “{second}”"
            show_table(
                [dict(zip(titles, change, strict=True)) for change in comparison.inputs], "The inputs that differ"
            )
        else:
            st.markdown("None: the two scenarios plan the same work in the same way.")
    with orders:
        st.subheader(f"Penalties that change in “{plain(second)}”", anchor=False)
        if comparison.changes:
            show_order_changes(comparison.changes, f"Ends in “{first}”", f"Ends in “{second}”", currency)
            if not comparison.added_penalty.proven:
                st.caption("These are the best plans found. Better ones could move other orders.")
        else:
            st.markdown("None: no order that is in both books costs more or less.")


def _show_figures(scenario: Scenario, result: Result, refined: bool) -> None:
    figures = headline(result)
    st.markdown(f"**{plain(scenario.name)}**")
    with figure_row(f"compare-{scenario.id}"):
        figure("Total penalty", wording.money(figures.total_penalty, scenario.currency))
        figure("Late orders", f"{figures.late_orders:,} of {figures.orders:,}")
        figure("Changeovers", f"{result.changeovers:,}" if refined else "…")
        figure("Last finish", wording.day(figures.last_finish) if figures.last_finish else "None")
        figure("Use of shafts", f"{figures.shaft_use:.0%}")
    st.caption(plain(answers.penalty_range(result, scenario.currency)))
