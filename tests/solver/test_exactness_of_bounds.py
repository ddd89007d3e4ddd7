"""Each bound by itself is true.

A whole solve can hide a false one: once the search has the optimum, the MILPs only confirm that nothing is cheaper.
So here each is told of a plan that is dearer than the optimum, by the least step or by far, and must not miss it.
"""

from dataclasses import replace

import numpy as np
import pytest

from scheduler.domain import Result
from scheduler.domain.pricing import exact_penalty
from scheduler.solver.best import Best
from scheduler.solver.draft import Draft
from scheduler.solver.milp import ladders
from scheduler.solver.milp.horizon import safe_horizon
from scheduler.solver.milp.jobs import Bound, DeadlineJob, PooledJob, TreeJob
from scheduler.solver.naming import name_shafts
from scheduler.solver.options import deadline_options
from scheduler.solver.rules import fitted
from scheduler.solver.search.prices import Prices
from tests.oracle import best_plan, tiny_problem


def unrounded_penalty(problem, plan):
    return sum(exact_penalty(problem, order, plan.completion_dates[order.order_id]) for order in problem.orders)


def told_of(problem, plan, steps_dearer):
    """The solver's state had it found a plan as long as `plan`, and dearer by so many of the least steps."""
    instance, draft = fitted(problem)
    ordinals = [plan.completion_dates[order.order_id].toordinal() for order in problem.orders]
    best = Best(instance, replace(draft, completion=np.searchsorted(instance.dates, ordinals)))
    best.penalty += steps_dearer * instance.grain
    return best


def prices_for(best, falling=None):
    prices = Prices(best.instance, ladders.first_options(best), falling)
    list(prices.ascend(1000, 0.1, 60))
    return prices


def run(problem, best, job):
    """Raises `best`'s bound by each that `job` sends, and checks its drafts."""
    messages = []
    job(messages.append)
    for message in messages:
        if isinstance(message, Bound):
            best.raise_bound(message.value)
        elif isinstance(message, Draft) and not len(best.instance.missed_marks(message.completion)):
            Result(problem, name_shafts(problem, best.instance, message))


def assert_ladder_is_true(problem, plan, steps_dearer):
    """Returns the last bound. `plan` must be valid, and need not be optimal."""
    best, known = told_of(problem, plan, steps_dearer), unrounded_penalty(problem, plan)
    assert best.bound <= known
    if not any(best.instance.grains):
        return best.bound
    prices = prices_for(best)
    best.raise_bound(prices.bound)
    assert best.bound <= known
    for job in ladders.auto_ladder(best, prices):
        run(problem, best, job)
        assert best.bound <= known, type(job).__name__
    return best.bound


def assert_true_on_horizon(problem, plan, horizon):
    best, known = told_of(problem, plan, 10**9), unrounded_penalty(problem, plan)
    options = deadline_options(best.instance, best.earliest, min(horizon, best.instance.horizon))
    for job in (
        TreeJob(best.instance, options, best.penalty, thresholds=1),
        DeadlineJob(best.instance, options, best.penalty, thresholds=12),
        PooledJob(best.instance, options, best.penalty, quiet=True),
    ):
        run(problem, best, job)
        assert best.bound <= known, type(job).__name__


def solvable(seeds):
    return [(problem, plan) for problem in map(tiny_problem, seeds) if (plan := best_plan(problem))]


@pytest.mark.parametrize("steps_dearer", [1, 10**6])
def test_no_bound_passes_the_optimum_and_the_last_one_reaches_it(steps_dearer):
    for problem, plan in solvable(range(100, 150)):
        assert assert_ladder_is_true(problem, plan, steps_dearer) == unrounded_penalty(problem, plan)


def test_no_bound_passes_the_optimum_where_a_step_is_below_the_solvers_tolerance():
    for problem, plan in solvable(range(150, 180)):
        assert assert_ladder_is_true(problem, plan, 10**12) <= unrounded_penalty(problem, plan)


@pytest.mark.parametrize("falling", [False, True])
def test_prices_neither_pass_the_optimum_nor_rule_out_its_deadlines(falling):
    raised = 0
    for problem, plan in solvable(range(400, 550)):
        best, known = told_of(problem, plan, 10**9), float(unrounded_penalty(problem, plan))
        if any(best.instance.grains):
            prices = prices_for(best, falling)
            options, completion = prices.options, best.draft.completion
            taken = [
                first + np.searchsorted(options.day[first:end], day)
                for first, end, day in zip(options.first, options.first[1:], completion, strict=False)
            ]
            assert prices.bound + prices.surcharges()[taken].sum() <= known + 1e-6
            raised += prices.bound > best.bound + 0.01
    assert raised > 10


@pytest.mark.parametrize("horizon", [1, 4, 9])
def test_a_bound_holds_however_short_the_horizon(horizon):
    for problem, plan in solvable(range(200, 230)):
        assert_true_on_horizon(problem, plan, horizon)


def test_the_safe_horizon_holds_an_optimal_plan():
    for problem, plan in solvable(range(300, 360)):
        assert plan.last_date <= problem.working_days(safe_horizon(problem))[-1]
