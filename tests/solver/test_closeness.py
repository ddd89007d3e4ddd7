"""A new plan costs no more than the best found, and moves as little of the released plan as it can."""

from dataclasses import replace
from datetime import UTC, date, datetime, timedelta
from decimal import Decimal
from random import Random
from threading import Event

import pytest

from benchmarks.solvers.cases import cases
from scheduler.domain import Order, Outage, Plan, Problem, Result, Settings
from scheduler.replanning import Situation
from scheduler.solver import dispatch, refine_plan, solve
from tests.oracle import best_plan, random_problem
from tests.oracle.foreman import assert_sides_keep_their_shafts, could_run_sooner

AMPLE_SECONDS = 120
MONDAY = date(2024, 8, 5)


def steady(problem, plan, released, seconds, cancel=None):
    refined = refine_plan(Result(problem, plan), released, seconds, cancel)
    assert not refined.notes
    return refined.plan


def kept(plan, released):
    return len({task[:5] for task in plan.tasks} & {task[:5] for task in released.tasks})


def penalty(problem, plan):
    return Result(problem, plan).total_penalty


def late(problem, plan):
    return Result(problem, plan).late_orders


def released_before(problem):
    """A plan made before the problem's outages, progress, pins and marks were known."""
    orders = tuple(replace(order, must_be_on_time=False) for order in problem.orders)
    return dispatch(Problem(orders, problem.settings, problem.calendar), "longest").plan


def week_long_book(*revenues, capacity=2):
    orders = tuple(
        Order(f"K{number}", 200, Decimal(revenue), MONDAY + timedelta(4)) for number, revenue in enumerate(revenues)
    )
    return Problem(orders, Settings(MONDAY, stage1_days=3, capacity=capacity))


def test_with_nothing_changed_nothing_moves():
    problem = week_long_book(1000, 1000, 1000)
    released = dispatch(problem, "earliest-due").plan
    as_good = dispatch(replace(problem, orders=problem.orders[::-1]), "earliest-due").plan
    assert as_good != released
    assert steady(problem, as_good, released, AMPLE_SECONDS) == released


def test_penalty_comes_before_steadiness():
    problem = week_long_book(1000, 9000)
    released, better = dispatch(problem, "earliest-due").plan, best_plan(problem)
    assert penalty(problem, released) == Decimal("90.00")
    assert penalty(problem, steady(problem, better, released, AMPLE_SECONDS)) == Decimal("10.00")


def test_a_cancelled_order_leaves_a_gap_where_closing_it_saves_nothing():
    problem = week_long_book(0, 0, 0)
    released = dispatch(problem, "earliest-due").plan
    fewer = replace(problem, orders=problem.orders[1:])
    plan = steady(fewer, dispatch(fewer, "earliest-due").plan, released, AMPLE_SECONDS)
    assert plan.tasks == tuple(task for task in released.tasks if task.order_id != "K0")


def test_new_work_takes_the_first_free_shafts_and_keeps_them():
    problem = week_long_book(0, 0, capacity=4)
    released = dispatch(
        replace(problem, orders=problem.orders[:1], settings=Settings(MONDAY, 3, capacity=2)), "longest"
    )
    plan = steady(problem, dispatch(problem, "longest").plan, released.plan, AMPLE_SECONDS)
    assert set(released.plan.tasks) <= set(plan.tasks)
    assert plan.completion_dates["K1"] == MONDAY + timedelta(4)
    assert_sides_keep_their_shafts(problem, plan)


def test_orders_that_cost_the_same_keep_their_turn_when_another_arrives():
    problem = week_long_book(1000, 1000, 0)
    released = dispatch(replace(problem, orders=problem.orders[:2]), "earliest-due").plan
    for orders in (problem.orders, (*problem.orders[1::-1], problem.orders[2])):
        result = solve(replace(problem, orders=orders), time_limit=AMPLE_SECONDS, stay_close_to=released)
        assert set(released.tasks) <= set(result.plan.tasks)


@pytest.mark.parametrize("seed", range(60))
def test_a_steady_plan_is_valid_no_dearer_and_no_further_off(seed):
    problem = random_problem(Random(seed), orders=8, shafts=5, stage2_days=6, marks=False, further_rules=seed % 2)
    problem = replace(problem, settings=replace(problem.settings, prefer="earliest-finish"))
    released, first = released_before(problem), dispatch(problem, "earliest-due").plan
    plan = steady(problem, first, released, AMPLE_SECONDS)
    assert penalty(problem, plan) <= penalty(problem, first)
    assert kept(plan, released) >= kept(first, released) or late(problem, plan) < late(problem, first)
    assert {task[:5] for task in could_run_sooner(problem, plan)} <= {task[:5] for task in released.tasks}


@pytest.mark.parametrize("seed", range(30))
def test_a_released_plan_for_other_orders_and_settings_does_no_harm(seed):
    problem = random_problem(Random(seed), orders=6, shafts=4, marks=False, further_rules=True)
    released = released_before(random_problem(Random(1000 + seed), orders=6, shafts=6))
    first = dispatch(problem, "earliest-due").plan
    assert penalty(problem, steady(problem, first, released, AMPLE_SECONDS)) <= penalty(problem, first)


def test_an_order_that_must_be_on_time_stays_so_though_it_has_no_revenue():
    problem = week_long_book(0, 0)
    released = dispatch(problem, "earliest-due").plan
    marked = replace(problem, orders=(problem.orders[0], replace(problem.orders[1], must_be_on_time=True)))
    plan = steady(marked, best_plan(marked), released, AMPLE_SECONDS)
    assert Result(marked, plan).plan.completion_dates["K1"] == MONDAY + timedelta(4)


def test_once_cancelled_it_still_gives_a_nearer_plan():
    problem = week_long_book(0, 0, capacity=5)
    first, cancel = dispatch(problem, "earliest-due").plan, Event()
    released = Plan(tuple(task._replace(shaft=6 - task.shaft) for task in first.tasks if task.order_id == "K0"))
    cancel.set()
    assert kept(steady(problem, first, released, AMPLE_SECONDS, cancel), released) == len(released.tasks)


@pytest.fixture(scope="module")
def month():
    return solve(next(cases("month-28", None)).problem, time_limit=AMPLE_SECONDS)


@pytest.mark.parametrize(("shaft", "weeks"), [(17, 1), (50, 2)])
def test_most_of_a_month_stays_when_a_shaft_is_out_for_a_week(month, shaft, weeks):
    today, problem = MONDAY + timedelta(weeks=weeks), month.problem
    state = Situation(problem.orders, problem.settings).release(month, datetime(2024, 8, 1, tzinfo=UTC))
    outage = Outage(shaft, today, today + timedelta(6))
    situation = Situation(problem.orders, replace(problem.settings, start=today), outages=(outage,), state=state)
    released = situation.released_plan
    result = solve(situation.problem, time_limit=AMPLE_SECONDS, stay_close_to=released)
    assert result.status == "optimal"
    assert kept(result.plan, released) >= 0.7 * len(released.tasks)
