"""Two scenarios side by side."""

from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from scheduler import wording
from scheduler.analysis import Comparison, compare
from scheduler.domain import InputError, Problem, Result
from scheduler.reports import answers
from scheduler.reports.tables import headline
from scheduler.store import Scenario, Workspace
from scheduler.ui import jobs
from scheduler.ui.questions.plans import QUICK_SECONDS, THOROUGH_SECONDS, keep, plan_for
from scheduler.ui.questions.widgets import show_order_changes
from scheduler.ui.replan.tables import show_table
from scheduler.ui.scenarios import manage_scenarios
from scheduler.ui.session import Session
from scheduler.ui.shell import empty_state
from scheduler.ui.text import errors_shown, plain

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
    sides = [(scenario.name, _problem(scenario)) for scenario in (first, second)]
    job = jobs.ensure(_SLOT, sides, partial(_compare, workspace, sides), 2 * (QUICK_SECONDS + THOROUGH_SECONDS))
    with row:
        jobs.show_progress(job, "Improving both plans" if job.value else "Planning both scenarios")
    if job.error:
        raise job.error
    if job.value:
        _show(job.value, first.name, second.name)


def _problem(scenario: Scenario) -> Problem:
    if not scenario.orders:
        raise InputError(f"“{scenario.name}” has no orders yet. Add some on the Orders page, or compare another.")
    try:
        return scenario.problem()
    except InputError as error:
        raise _without_plan(scenario.name, error) from error


def _without_plan(name: str, error: InputError) -> InputError:
    return InputError(f"“{name}” has no plan. {error}")


def _compare(workspace: Workspace, sides: list[tuple[str, Problem]], control: jobs.Control[Comparison]) -> Comparison:
    results: list[Result] = []
    for seconds in (QUICK_SECONDS, THOROUGH_SECONDS):
        for name, problem in sides:
            try:
                results.append(plan_for(workspace, problem, seconds, control.cancel, *results))
            except InputError as error:
                raise _without_plan(name, error) from error
        comparison = compare(*results[-2:])
        control.report(comparison)
        if control.cancel.is_set():
            break
    keep(workspace, comparison.before)
    keep(workspace, comparison.after)
    return comparison


def _show(comparison: Comparison, first: str, second: str) -> None:
    st.info(plain(answers.verdict(comparison, first, second)), icon=":material/balance:")
    for column, name, result in zip(st.columns(2), (first, second), (comparison.before, comparison.after), strict=True):
        with column, st.container(border=True, gap="xsmall"):
            _show_figures(name, result)
    inputs, orders = st.columns(2)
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
        st.subheader(f"Orders that gain or lose in “{plain(second)}”", anchor=False)
        if comparison.changes:
            show_order_changes(comparison.changes, f"Ends in “{first}”", f"Ends in “{second}”")
            if not comparison.added_penalty.proven:
                st.caption("These are the best plans found. Better ones could move other orders.")
        else:
            st.markdown("None: each order in both books costs the same in both plans.")


def _show_figures(name: str, result: Result) -> None:
    figures = headline(result)
    st.markdown(f"**{plain(name)}**")
    with st.container(horizontal=True, horizontal_alignment="distribute"):
        st.metric("Total penalty", wording.money(figures.total_penalty), width="content")
        st.metric("Late orders", f"{figures.late_orders:,} of {figures.orders:,}", width="content")
        st.metric("Last finish", wording.day(figures.last_finish) if figures.last_finish else "None", width="content")
        st.metric("Use of shafts", f"{figures.shaft_use:.0%}", width="content")
    st.caption(answers.penalty_range(result))
