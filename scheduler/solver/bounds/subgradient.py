"""Daily prices by subgradient ascent: they rise on days that the orders overbook, and fall on the others."""

from collections.abc import Iterator
from time import monotonic

import numpy as np

from scheduler.solver.bounds.pricing import PricingProblem, add_load, new_pricing_problem, price_options
from scheduler.solver.model.arrays import Floats, Ints
from scheduler.solver.model.instance import Instance
from scheduler.solver.model.options import Options
from scheduler.solver.runtime.jit import compiled, inner

MOMENTUM = 0.93
LAST_STEP = 2e-4
HIGHEST_MULTIPLE, BISECTIONS = 8.0, 5
SLICES, SECONDS_PER_SLICE = 20, 0.2


class Prices:
    """`bound` belongs to the prices `by_day`, and is the best so far."""

    def __init__(self, instance: Instance, options: Options) -> None:
        self.instance, self.options = instance, options
        self._problem = new_pricing_problem(instance, options)
        # Where one order needs the whole plant for days, prices that never rise settle far sooner.
        self._falling = bool(np.minimum(instance.work, 2 * instance.jigs).mean() >= 2 * instance.free.max())
        worth = order_weights(instance) / np.maximum(1, instance.size)
        self.typical = float(np.median(worth[worth > 0]))  # of a shaft-day for a period
        periods = (instance.dates[options.horizon] - instance.dates[0]) / instance.costs.period
        self.by_day = self._best_multiple(np.linspace(0.2 * max(1.0, periods) * self.typical, 0, options.horizon))
        self.bound = -np.inf

    def ascend(self, steps: int, first_step: float, seconds: float) -> Iterator[None]:
        """Improves the prices in ever smaller steps, over `steps` or `seconds`. Yields after each slice of work."""
        price, mean, push = self.by_day.copy(), self.by_day.copy(), np.zeros_like(self.by_day)
        began, done, each, share, cost = monotonic(), 0, 1, 0.0, self.options.cost
        while share < 1:
            step = first_step * (LAST_STEP / first_step) ** share
            _ascend(self._problem, cost, price, push, mean, step, 0.01 * self.typical, self._falling, done, each)
            if (bound := price_options(self._problem, cost, mean, 0.0)) > self.bound:
                self.bound, self.by_day = bound, mean.copy()
            yield
            done, elapsed = done + each, max(1e-6, monotonic() - began)
            share = max(done / steps, elapsed / max(1e-9, seconds))
            in_a_slice = int(min(SECONDS_PER_SLICE, seconds / SLICES) * done / elapsed)
            each = max(1, min(steps // SLICES, in_a_slice))

    def reduced_costs(self, options: Options | None = None) -> Floats:
        """By option: how much more it pays than its order's cheapest. Days past the prices' horizon are free.

        For the prices' own options, a plan that takes one costs at least `bound` plus this.
        """
        options = self.options if options is None else options
        problem = new_pricing_problem(self.instance, options)
        price_options(problem, options.cost, np.pad(self.by_day, (0, options.horizon - len(self.by_day))), np.inf)
        reduced: Floats = problem.paid - problem.paid[problem.cheapest[options.order]]
        return reduced

    def _best_multiple(self, price: Floats) -> Floats:
        """The multiple with the highest bound, by bisection. The ascent is slow to find the prices' level."""
        low, high = 1.0, HIGHEST_MULTIPLE
        for _ in range(BISECTIONS):
            middle = (low * high) ** 0.5
            below, above = (
                price_options(self._problem, self.options.cost, price * middle * each, 0.0) for each in (0.99, 1.01)
            )
            low, high = (middle, high) if above > below else (low, middle)
        return price * low


def order_weights(instance: Instance) -> Floats:
    """By order: the size of one step in its cost. Where lateness is free, only declining can cost anything."""
    costs = instance.costs
    return costs.weight if costs.weight.any() else np.where(costs.optional, costs.declining, 0.0)


@compiled
def _ascend(
    problem: PricingProblem,
    cost: Floats,
    price: Floats,
    push: Floats,
    mean: Floats,
    step: float,
    least: float,
    falling: bool,
    done: int,
    steps: int,
) -> None:
    """Subgradient steps with momentum, in proportion to the prices. `mean` follows the recent ones."""
    free, load = problem.free, problem.load
    for number in range(done, done + steps):
        price_options(problem, cost, price, 0.0)
        for order in range(len(problem.cheapest)):
            if problem.paid[problem.cheapest[order]] < np.inf:
                add_load(problem, price, order, problem.cheapest[order])
        recent, top = 20 / (number + 20), least
        for day in range(len(price)):
            top = max(top, price[day])
        for day in range(len(price)):
            push[day] = MOMENTUM * push[day] + (1 - MOMENTUM) * (load[day] - free[day]) / max(1, free[day])
            if price[day] == 0:
                push[day] = max(0.0, push[day])
            price[day] = max(0.0, price[day] + step * (price[day] + 0.02 * top) * max(-3.0, min(3.0, push[day])))
        if falling:
            _make_falling(price, load)
        for day in range(len(price)):
            mean[day] += recent * (price[day] - mean[day])
            load[day] = 0


@inner
def _make_falling(price: Floats, ends: Ints) -> None:
    """The nearest prices that never rise: each stretch that would is levelled to its mean. `ends` is scratch."""
    stretches = 0
    for day in range(len(price)):
        begin, level = day, price[day]
        while stretches and price[begin - 1] < level:
            stretches -= 1
            earlier = ends[stretches - 1] if stretches else 0
            level += (price[begin - 1] - level) * (begin - earlier) / (day + 1 - earlier)
            begin = earlier
        price[day], ends[stretches] = level, day + 1
        stretches += 1
    for stretch in range(stretches):
        for day in range(ends[stretch - 1] if stretch else 0, ends[stretch]):
            price[day] = price[ends[stretch] - 1]
