"""Among plans that cost no more, refining takes one with few changeovers, or one that finishes early."""

from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal
from random import Random

import pytest

from benchmarks.solvers.cases import cases
from scheduler.domain import Order, Problem, Result, Settings
from scheduler.domain.machines import Machine
from scheduler.domain.plant import ShaftSetup, SideProgress
from scheduler.solver import dispatch, refine_plan, solve
from scheduler.solver.construct.assign_shafts import assign_shafts
from scheduler.solver.construct.priorities import fitted, longest_first
from scheduler.solver.refine import refining
from scheduler.solver.refine.earliness import pull_earlier
from tests.oracle import best_plan, random_problem
from tests.oracle.changeovers import fewest_changeovers
from tests.oracle.foreman import could_run_sooner

AMPLE_SECONDS = 120
MONDAY = date(2024, 8, 5)


def with_settings(problem, **changes):
    return replace(problem, settings=replace(problem.settings, **changes))


def refined(problem, plan, seconds=AMPLE_SECONDS):
    result = refine_plan(Result(problem, plan), time_limit=seconds)
    assert not result.notes
    return result


def busy_problem(seed):
    return random_problem(Random(seed), orders=8, shafts=6, stage2_days=9, marks=False, further_rules=True)


@pytest.fixture(scope="module")
def month():
    return solve(next(cases("month-28", None)).problem, time_limit=AMPLE_SECONDS, refine=False)


def test_a_month_needs_no_more_changeovers_than_a_milp_found(month):
    calm = refine_plan(month, time_limit=AMPLE_SECONDS)
    assert (calm.total_penalty, calm.lower_bound) == (month.total_penalty, month.lower_bound)
    assert calm.changeovers <= 468 < month.changeovers


def test_with_no_time_one_pass_still_calms_the_plan(month):
    assert refined(month.problem, month.plan, 0).changeovers < 0.8 * month.changeovers


@pytest.mark.parametrize("seed", range(60))
def test_a_calm_plan_costs_no_more_and_ends_no_later_than_an_early_one(seed):
    problem = busy_problem(seed)
    first, hurried = dispatch(problem, "longest"), with_settings(problem, prefer="earliest-finish")
    calm, early = refined(problem, first.plan), refined(hurried, first.plan)
    assert calm.total_penalty <= early.total_penalty <= first.total_penalty
    assert calm.plan.last_date <= early.plan.last_date
    assert calm.changeovers <= early.changeovers or calm.total_penalty < early.total_penalty
    assert not could_run_sooner(problem, early.plan)


@pytest.mark.parametrize("seed", range(60))
def test_pulling_earlier_makes_no_order_later_and_leaves_no_work_waiting(seed):
    problem = busy_problem(seed)
    instance, draft = fitted(problem, longest_first)
    pulled = pull_earlier(instance, draft)
    assert (pulled.completion <= draft.completion).all()
    assert not could_run_sooner(problem, Result(problem, assign_shafts(problem, instance, pulled)).plan)


def test_tiny_problems_have_the_fewest_changeovers_or_nearly():
    misses = []
    for seed in range(60):
        problem = random_problem(Random(seed), orders=2, shafts=2, stage1_days=2, marks=False, further_rules=True)
        calm = refined(problem, best_plan(problem))
        misses.append(calm.changeovers - fewest_changeovers(problem, calm.plan.last_date))
    assert set(misses) <= {0, 1, 2}
    assert misses.count(0) >= 54


@pytest.mark.parametrize("prefer", ["fewest-changeovers", "earliest-finish"])
def test_shafts_begin_with_the_side_that_they_last_ran(prefer):
    problem = Problem(
        (Order("K", 400, Decimal(1000), MONDAY + timedelta(1)),),
        Settings(MONDAY, capacity=4, prefer=prefer),
        progress=tuple(SideProgress("K", side, stage1_finished=True) for side in "AB"),
        setups=tuple(ShaftSetup(shaft, "K", side) for shaft, side in enumerate("BABA", 1)),
    )
    result = solve(with_settings(problem, max_shafts=2), time_limit=AMPLE_SECONDS)
    assert result.changeovers == 0


def test_a_side_lies_on_few_machines_at_no_cost_in_changeovers(month):
    named = with_settings(month.problem, machines=tuple(Machine(f"M{number}", 2) for number in range(25)))
    plain, grouped = refined(month.problem, month.plan), refined(named, month.plan)

    def spread(plan):
        return len({(task.order_id, task.side, named.settings.machine_of(task.shaft)) for task in plan.tasks})

    assert grouped.changeovers <= plain.changeovers
    assert spread(grouped.plan) < 0.9 * spread(plain.plan)


def test_where_lateness_is_free_few_orders_are_late(month):
    result = solve(with_settings(month.problem, penalty_rate=Decimal(0)), time_limit=AMPLE_SECONDS)
    assert result.late_orders <= 8


@pytest.mark.parametrize(("days_to_spare", "late_orders"), [(2, 0), (0, 1)])
def test_a_free_order_goes_first_only_where_that_harms_no_other(days_to_spare, late_orders):
    paying = Order("paying", 200, Decimal(1000), MONDAY + timedelta(1 + days_to_spare))
    free = Order("free", 200, Decimal(0), MONDAY + timedelta(1))
    problem = Problem((paying, free), Settings(MONDAY, stage1_days=0, capacity=2))
    result = refined(problem, dispatch(problem, "longest").plan)
    assert (result.total_penalty, result.late_orders) == (0, late_orders)


def test_a_failure_is_logged_and_the_plan_is_kept(month, monkeypatch, caplog):
    monkeypatch.setattr(refining, "earliest", lambda *_: 1 / 0)
    result = refine_plan(month)
    assert (result.plan, result.notes) == (month.plan, (refining.FAILURE_NOTE,))
    assert "ZeroDivisionError" in caplog.text
