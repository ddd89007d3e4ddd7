"""What the orders ask of each day: which are due, and how many shafts are busy."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date

import streamlit as st

from scheduler.domain import InputError, Order, Plan, Problem
from scheduler.replanning.outdated import why_outdated
from scheduler.ui.session import Session

# Above this size, even a rough plan would hold up every click on a day.
MOST_SHAFT_DAYS_FOR_ESTIMATE = 100_000

_KEY = "calendar-workload"


@dataclass(frozen=True)
class Workload:
    """`busy` counts the shafts at work on each day, and is empty where there is no plan to count them in."""

    due: Mapping[date, Sequence[Order]] = field(default_factory=dict)
    busy: Mapping[date, int] = field(default_factory=dict)
    is_estimate: bool = False


def workload(session: Session) -> Workload:
    """From the best plan kept for the scenario, the released plan if that still holds, or a quick plan by due date."""
    try:
        problem = session.scenario.problem()
    except InputError:  # the page says why
        return Workload(_by_due_date(session.scenario.orders))
    inputs = (problem, session.workspace.plans_revision())
    if _KEY not in st.session_state or st.session_state[_KEY][0] != inputs:
        st.session_state[_KEY] = inputs, _workload(session, problem)
    found: Workload = st.session_state[_KEY][1]
    return found


def _workload(session: Session, problem: Problem) -> Workload:
    due = _by_due_date(problem.orders)
    situation = session.scenario.situation
    if result := session.workspace.result_for(problem):
        return Workload(due, _busy(result.plan))
    if situation.released_plan and not why_outdated(situation):
        return Workload(due, _busy(situation.released_plan))
    if not 0 < problem.shaft_days <= MOST_SHAFT_DAYS_FOR_ESTIMATE:
        return Workload(due)
    from scheduler.solver import dispatch  # slow to import, and a calendar without orders needs none of it

    try:
        plan = dispatch(problem, "earliest-due").plan
    except InputError:  # the Schedule page says why there is no plan
        return Workload(due)
    return Workload(due, _busy(plan), is_estimate=True)


def _busy(plan: Plan) -> Counter[date]:
    return Counter(task.date for task in plan.tasks)


def _by_due_date(orders: Sequence[Order]) -> dict[date, list[Order]]:
    due = defaultdict(list)
    for order in orders:
        due[order.due_date].append(order)
    return dict(due)
