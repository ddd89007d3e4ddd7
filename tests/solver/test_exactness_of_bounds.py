"""Each bound by itself is true.

A whole solve can hide a false one: once the search has the optimum, the proof only confirms that nothing is cheaper.
So here each is told of a plan that is dearer than the optimum, by the least step or by far, and must not miss it.
"""

from dataclasses import replace
from fractions import Fraction
from functools import cache

import numpy as np
import pytest

from scheduler.domain import Result
from scheduler.domain.pricing import exact_penalty
from scheduler.solver.bounds import pricing
from scheduler.solver.bounds.branch_and_price import Tree
from scheduler.solver.bounds.subgradient import Prices
from scheduler.solver.construct.assign_shafts import assign_shafts
from scheduler.solver.construct.priorities import fitted
from scheduler.solver.incumbent import Incumbent
from scheduler.solver.milp.horizon import safe_horizon
from scheduler.solver.milp.jobs import Bound, PooledJob
from scheduler.solver.model.options import deadline_options
from tests.oracle import best_plan, tiny_problem


def unrounded_penalty(problem, plan):
    return sum(exact_penalty(problem, order, plan.completion_dates[order.order_id]) for order in problem.orders)


def told_of(problem, plan, steps_dearer):
    """The solver's state had it found a plan as long as `plan`, and dearer by so many of the least steps."""
    instance, draft = fitted(problem, least_horizon=(plan.last_date - problem.settings.start).days + 1)
    ordinals = [plan.completion_dates[order.order_id].toordinal() for order in problem.orders]
    incumbent = Incumbent(instance, replace(draft, completion=np.searchsorted(instance.dates, ordinals)))
    incumbent.cost += steps_dearer * instance.costs.grain
    return incumbent


def prices_for(incumbent, options):
    prices = Prices(incumbent.instance, options)
    list(prices.ascend(300, 0.1, 60))
    return prices


def pooled_bound(problem, incumbent, options):
    """The last bound that the pooled MILP sends. Its drafts are checked."""
    messages, instance = [], incumbent.instance
    PooledJob(instance, options, incumbent.cost)(messages.append)
    for message in messages:
        if message and not isinstance(message, Bound) and not len(instance.too_late(message.completion)):
            Result(problem, assign_shafts(problem, instance, message))
    return max(Fraction(message.value) for message in messages if isinstance(message, Bound))


def last_bound_of_tree(problem, plan, steps_dearer, horizon=None):
    """No bound on the way may pass the penalty of `plan`, which must be valid and need not be optimal."""
    incumbent, known = told_of(problem, plan, steps_dearer), unrounded_penalty(problem, plan)
    assert incumbent.bound <= known
    if incumbent.instance.costs.weight.any():
        options = incumbent.options(horizon and min(horizon, incumbent.instance.horizon))
        tree = Tree(prices_for(incumbent, options), incumbent, lambda: False)
        for bound in tree.bounds(lambda left: pooled_bound(problem, incumbent, left), lambda _: None):
            incumbent.raise_bound(bound)
            assert incumbent.bound <= known
    return incumbent.bound


@cache
def solvable(seeds):
    problems = (tiny_problem(seed, further_rules=seed % 4 > 0) for seed in seeds)
    return [(problem, plan) for problem in problems if (plan := best_plan(problem))]


@pytest.mark.parametrize("steps_dearer", [1, 10**6])
def test_no_bound_of_the_tree_passes_the_optimum_and_the_last_one_reaches_it(steps_dearer):
    for problem, plan in solvable(range(100, 160)):
        assert last_bound_of_tree(problem, plan, steps_dearer, horizon=1000) == unrounded_penalty(problem, plan)


def test_no_bound_passes_the_optimum_where_a_step_is_below_the_solvers_tolerance():
    for problem, plan in solvable(range(160, 190)):
        assert last_bound_of_tree(problem, plan, 10**12) <= unrounded_penalty(problem, plan)


def test_the_pooled_milp_by_itself_finds_the_optimum():
    for problem, plan in solvable(range(100, 160)):
        incumbent = told_of(problem, plan, 10**6)
        options = incumbent.options(incumbent.instance.horizon)
        assert pooled_bound(problem, incumbent, options) == unrounded_penalty(problem, plan)


@pytest.mark.parametrize("days_to_share", [0, 1000])
def test_prices_neither_pass_the_optimum_nor_rule_out_its_deadlines(days_to_share, monkeypatch):
    monkeypatch.setattr(pricing, "DAYS_TO_SHARE_THE_PLANT", days_to_share)
    raised = 0
    for problem, plan in solvable(range(400, 550)):
        incumbent, known = told_of(problem, plan, 10**9), float(unrounded_penalty(problem, plan))
        if incumbent.instance.costs.weight.any():
            prices = prices_for(incumbent, incumbent.options())
            taken = prices.options.meeting(incumbent.draft.completion)
            assert prices.bound + prices.reduced_costs()[taken].sum() <= known + 1e-6
            raised += prices.bound > incumbent.bound + 0.01
    assert raised > 10


def test_pricing_that_passes_options_over_finds_what_trying_every_day_does(monkeypatch):
    monkeypatch.setattr(pricing, "DAYS_TO_SHARE_THE_PLANT", 1000)
    rng = np.random.default_rng(0)
    for problem, plan in solvable(range(400, 550)):
        incumbent = told_of(problem, plan, 10**9)
        instance, options = incumbent.instance, incumbent.options()
        table = pricing.new_pricing_problem(instance, options)
        price = rng.exponential(5, options.horizon) * rng.integers(0, 3, options.horizon)
        paid = [
            cost + (day < options.horizon and sum(cheapest_way(table, price, 2 * order + side, day) for side in (0, 1)))
            for order, day, cost in zip(options.order, options.day, options.cost, strict=True)
        ]
        bound = np.minimum.reduceat(paid, options.first[:-1]).sum() - price @ table.free
        assert pricing.price_options(table, options.cost, price, 0.0) == pytest.approx(bound, abs=1e-6)


def cheapest_way(table, price, side, deadline):
    release, stage1, work, jigs, pin_row, _ = table.sides[side]
    width, ways = np.minimum(table.free, jigs - table.pinned[pin_row, : len(price)]), [np.inf if work else 0]
    for ready in range(release + stage1, deadline + 1):
        days = np.sort(np.repeat(price, width)[width[:ready].sum() : width[: deadline + 1].sum()])
        if len(days) >= work and table.longest_stage1[ready - stage1] >= stage1:
            ways.append(days[:work].sum() + price[ready - stage1 : ready].sum())
    return min(ways)


@pytest.mark.parametrize("horizon", [1, 4, 9])
def test_a_bound_holds_however_short_the_horizon(horizon):
    for problem, plan in solvable(range(200, 230)):
        last_bound_of_tree(problem, plan, 10**9, horizon)
        incumbent = told_of(problem, plan, 10**9)
        options = deadline_options(incumbent.instance, incumbent.earliest, horizon)
        assert pooled_bound(problem, incumbent, options) <= unrounded_penalty(problem, plan)


def test_the_safe_horizon_holds_an_optimal_plan():
    for problem, plan in solvable(range(300, 360)):
        assert plan.last_date <= problem.working_days(safe_horizon(problem))[-1]
