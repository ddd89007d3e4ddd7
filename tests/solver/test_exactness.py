"""On tiny problems, what the solver claims is what brute force finds."""

from collections import Counter, defaultdict
from dataclasses import replace
from itertools import pairwise
from random import Random

import pytest
from hypothesis import HealthCheck, given, settings

from scheduler.domain import ConflictError
from scheduler.solver import dispatch, earliest_dates, solve
from tests.oracle import best_penalty, best_plan, random_problem, tiny_problem, tiny_problems

AMPLE_SECONDS = 120


def examples(count):
    return settings(max_examples=count, derandomize=True, deadline=None, suppress_health_check=list(HealthCheck))


def assert_solved_exactly(problem, model):
    optimum, reports = best_penalty(problem), []
    if optimum is None:
        with pytest.raises(ConflictError) as refusal:
            solve(problem, model=model, time_limit=AMPLE_SECONDS)
        assert_conflict_is_real(problem, refusal.value.order_ids)
        return
    result = solve(problem, model=model, time_limit=AMPLE_SECONDS, on_progress=reports.append)
    assert (result.status, result.total_penalty) == ("optimal", optimum)
    for report in reports:
        assert report.lower_bound <= optimum <= report.total_penalty
    assert_a_foreman_would_accept(problem, result.plan)


def assert_conflict_is_real(problem, order_ids):
    assert order_ids
    assert all(problem.orders_by_id[order_id].must_be_on_time for order_id in order_ids)
    only_those = tuple(replace(order, must_be_on_time=order.order_id in order_ids) for order in problem.orders)
    assert best_plan(replace(problem, orders=only_those)) is None


def assert_a_foreman_would_accept(problem, plan):
    assert_no_shaft_idles_beside_waiting_work(problem, plan)
    if not problem.outages and not problem.committed:
        assert_sides_keep_their_shafts(problem, plan)


def assert_no_shaft_idles_beside_waiting_work(problem, plan):
    load = Counter(task.date for task in plan.tasks)
    stage1_ends = {(task.order_id, task.side): task.date for task in plan.tasks if task.stage == 1}
    idle_days = [
        day
        for day in working_days(problem, plan)
        if load[day] < problem.shafts_on(day) and not (problem.frozen_until and day <= problem.frozen_until)
    ]
    for task in set(plan.tasks) - set(problem.pinned):
        end = stage1_ends.get((task.order_id, task.side))
        assert task.stage == 1 or not [day for day in idle_days if day < task.date and (end is None or end < day)]


def assert_sides_keep_their_shafts(problem, plan):
    shafts = defaultdict(lambda: defaultdict(set))
    for task in plan.tasks:
        shafts[task.date][task.order_id, task.side].add(task.shaft)
    for day, following in pairwise(working_days(problem, plan)):
        for side, before in shafts[day].items():
            assert before <= shafts[following][side] or shafts[following][side] <= before


def working_days(problem, plan):
    return [day for day in problem.working_days(400) if day <= plan.last_date]


@examples(60)
@given(tiny_problems())
def test_the_default_solver_proves_the_optimum_and_never_reports_a_false_bound(problem):
    assert_solved_exactly(problem, "auto")


@pytest.mark.parametrize("seed", range(20))
def test_the_pooled_model_agrees_with_brute_force(seed):
    assert_solved_exactly(tiny_problem(seed), "pooled")


@pytest.mark.parametrize("seed", range(10))
def test_the_per_shaft_model_agrees_with_brute_force(seed):
    assert_solved_exactly(random_problem(Random(seed), orders=2, shafts=2, stage1_days=2, stage2_days=2), "per-shaft")


@examples(60)
@given(tiny_problems(marks=False))
def test_a_solve_that_is_cut_short_claims_no_more_than_is_true(problem):
    result = solve(problem, time_limit=0.001)
    assert result.lower_bound <= best_penalty(problem) <= result.total_penalty
    assert_a_foreman_would_accept(problem, result.plan)


@examples(60)
@given(tiny_problems(marks=False))
def test_dispatch_claims_no_more_than_is_true(problem):
    for rule in ("earliest-due", "longest"):
        result = dispatch(problem, rule)
        assert result.lower_bound <= best_penalty(problem) <= result.total_penalty
        assert_no_shaft_idles_beside_waiting_work(problem, result.plan)


@examples(100)
@given(tiny_problems(marks=False))
def test_an_orders_earliest_date_is_the_best_that_it_can_have(problem):
    for order_id, earliest in earliest_dates(problem).items():
        assert best_plan(only_lateness_of(problem, order_id)).completion_dates[order_id] == earliest


def only_lateness_of(problem, order_id):
    """`problem` with this order charged for every day from the start, and no other charged at all."""
    start = problem.settings.start
    orders = tuple(
        replace(order, revenue=int(order.order_id == order_id), penalty_rate=1, due_date=start)
        for order in problem.orders
    )
    return replace(problem, orders=orders, settings=replace(problem.settings, penalty_period=1))
