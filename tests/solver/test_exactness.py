"""On tiny problems, what the solver claims is what brute force finds."""

from dataclasses import replace
from random import Random

import pytest
from hypothesis import HealthCheck, given, settings

from scheduler.domain import ConflictError
from scheduler.solver import dispatch, earliest_dates, solve
from tests.oracle import best_penalty, best_plan, random_problem, tiny_problem, tiny_problems
from tests.oracle.foreman import assert_a_foreman_would_accept, could_run_sooner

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
    last_days = {order_id: problem.last_allowed_day(problem.orders_by_id[order_id]) for order_id in order_ids}
    assert all(last_days.values())
    only_those = [
        replace(each, must_be_on_time=False, finish_by=last_days.get(each.order_id)) for each in problem.orders
    ]
    assert (
        best_plan(replace(problem, orders=only_those, settings=replace(problem.settings, max_days_late=None))) is None
    )


@examples(60)
@given(tiny_problems(further_rules=True))
def test_the_default_solver_proves_the_optimum_and_never_reports_a_false_bound(problem):
    assert_solved_exactly(problem, "auto")


@pytest.mark.parametrize("seed", range(12))
def test_the_pooled_model_agrees_with_brute_force(seed):
    assert_solved_exactly(tiny_problem(seed, further_rules=seed > 3), "pooled")


@pytest.mark.parametrize("seed", range(8))
def test_the_per_shaft_model_agrees_with_brute_force(seed):
    problem = random_problem(Random(seed), orders=2, shafts=2, stage1_days=2, stage2_days=2, further_rules=seed > 2)
    assert_solved_exactly(problem, "per-shaft")


@examples(60)
@given(tiny_problems(marks=False, further_rules=True))
def test_a_solve_that_is_cut_short_claims_no_more_than_is_true(problem):
    result = solve(problem, time_limit=0.001)
    assert result.lower_bound <= best_penalty(problem) <= result.total_penalty
    assert_a_foreman_would_accept(problem, result.plan)


@examples(60)
@given(tiny_problems(marks=False, further_rules=True))
def test_dispatch_claims_no_more_than_is_true(problem):
    for rule in ("earliest-due", "longest"):
        result = dispatch(problem, rule)
        assert result.lower_bound <= best_penalty(problem) <= result.total_penalty
        assert not could_run_sooner(problem, result.plan)


@examples(100)
@given(tiny_problems(marks=False, further_rules=True))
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
