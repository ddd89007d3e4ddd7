"""The per-shaft MILP says what the rules say."""

from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal
from random import Random

import pytest
from pulp import HiGHS, LpStatusOptimal

from scheduler.domain import CalendarDay, Order, Outage, Problem, Result, Settings, WorkCalendar
from scheduler.solver.milp.per_shaft import PerShaftModel
from tests.oracle import best_plan, random_problem

MONDAY = date(2024, 8, 5)


def solved(problem, horizon):
    """The model's checked plan and its own objective; None if it has no plan."""
    model = PerShaftModel(problem, horizon)
    milp = model.build()
    if milp.solve(HiGHS(msg=False, gapRel=0, threads=1)) != LpStatusOptimal:
        return None
    plan = model.plan({variable.name: variable.value() or 0 for variable in milp.variables()})
    return Result(problem, plan), milp.objective.value() or 0


def one_order(capacity=2, **plant):
    order = Order("K", 100, Decimal(1000), MONDAY + timedelta(2))
    return Problem((order,), Settings(MONDAY, stage1_days=2, penalty_period=1, capacity=capacity), **plant)


@pytest.mark.parametrize("seed", range(80))
def test_its_optimum_is_that_of_brute_force(seed):
    problem = random_problem(Random(seed), orders=2, shafts=2, stage1_days=2, stage2_days=2, further_rules=seed >= 20)
    best = best_plan(problem)
    if best is None:
        assert solved(problem, 20) is None
        return
    horizon = sum(day <= best.last_date for day in problem.working_days(60)) + 2
    result, objective = solved(problem, horizon)
    assert result.total_penalty == Result(problem, best).total_penalty
    assert objective == pytest.approx(float(result.total_penalty), abs=0.006)


def test_stage_1_cannot_skip_a_short_day():
    calendar = WorkCalendar(days=(CalendarDay(MONDAY + timedelta(1), True, 1),))
    result, _ = solved(one_order(calendar=calendar), 8)
    assert result.plan.last_date == MONDAY + timedelta(4)


def test_stage_1_cannot_change_shaft_around_outages():
    outages = (Outage(1, MONDAY, MONDAY), Outage(2, MONDAY + timedelta(1), MONDAY + timedelta(1)))
    result, _ = solved(one_order(outages=outages), 8)
    assert result.total_penalty == Decimal("20.00")


def test_a_horizon_that_is_too_short_has_no_plan():
    assert solved(one_order(), 2) is None
    assert solved(one_order(), 3)[0].total_penalty == 0


def test_an_empty_book_has_an_empty_plan():
    assert solved(replace(one_order(), orders=()), 3)[0].plan.tasks == ()
