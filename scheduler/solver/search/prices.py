"""A lower bound from a price on each day's shafts (Lagrangian relaxation).

Drop the daily capacity, let each order pay for the shaft-days that it uses, and refund the price of the whole capacity.
A real plan pays no more than is refunded, so for any prices from 0 up, the sum of each order's cheapest choice less the
refund is a lower bound. Prices rise on days that are overbooked and fall on the others. The best ones give the pooled
MILP's linear relaxation, in a small part of the time that an LP solver takes. Where an order needs the whole plant for
days, prices that never rise give more than that.
"""

from collections.abc import Iterator

import numpy as np

from scheduler.solver.instance import Floats, Instance, Ints
from scheduler.solver.options import Options
from scheduler.solver.runtime.jit import compiled, inner
from scheduler.solver.search.market import Market, evaluate, new_market

MOMENTUM = 0.93
LAST_STEP = 2e-4
WORK_PER_SECOND = 400_000_000  # table entries and options, roughly
WORK_PER_SLICE = WORK_PER_SECOND // 50


class Prices:
    """`bound` belongs to the prices `by_day`, and is the best so far."""

    def __init__(self, instance: Instance, options: Options, falling: bool | None = None) -> None:
        """Unless it is given, `falling` is chosen where that tends to give the better bound."""
        if falling is None:
            falling = bool(instance.work.mean() >= instance.free.max())
        self.instance, self.options = instance, options
        self._market = new_market(instance, options, falling)
        worth = instance.weight / np.maximum(1, instance.size)
        self.typical = float(np.median(worth[worth > 0]))  # of a shaft-day for a period
        periods = (instance.dates[options.horizon] - instance.dates[0]) / instance.period
        self.by_day = np.linspace(0.2 * max(1.0, periods) * self.typical, 0, options.horizon)
        self.bound = -np.inf
        self._work_per_step = len(options) // 2 + 2 * self._market.charge.size + 2 * len(self._market.day_of)

    def ascend(self, steps: int, first_step: float, seconds: float) -> Iterator[None]:
        """Improves the prices, in fewer steps if they would take over `seconds`. Yields after each slice of work."""
        steps = max(1, min(steps, int(seconds * WORK_PER_SECOND / self._work_per_step)))
        price, mean, push = self.by_day.copy(), self.by_day.copy(), np.zeros_like(self.by_day)
        each = max(1, min(steps // 20, WORK_PER_SLICE // self._work_per_step))
        for done in range(0, steps, each):
            step = first_step * (LAST_STEP / first_step) ** (done / steps)
            _ascend(self._market, price, push, mean, step, 0.01 * self.typical, done, each)
            if (bound := self._safe_bound(mean)) > self.bound:
                self.bound, self.by_day = bound, mean.copy()
            yield

    def surcharges(self) -> Floats:
        """By option: a plan that takes it costs at least `bound` plus this."""
        market, options = self._market, self.options
        evaluate(market, self.by_day)
        kinds = market.kind.reshape(-1, 2)[options.order]
        paid = options.cost + market.charge[kinds[:, 0], options.day] + market.charge[kinds[:, 1], options.day]
        surcharges: Floats = paid - np.minimum.reduceat(paid, options.first[:-1])[options.order]
        return surcharges

    def cheapest_deadlines(self) -> Ints:
        """By order: what it chooses at these prices. Together they overbook some days a little, and underuse others."""
        options, instance = self.options, self.instance
        cheapest = np.lexsort((self.surcharges(), options.order))[options.first[:-1]]
        return instance.last_day_at_same_penalty(np.minimum(options.day[cheapest], instance.horizon - 1))

    def by_deadline(self) -> Floats:
        """For each day of the instance: roughly what a shaft-day is worth if it must be done by then."""
        price = np.concatenate([self.by_day, np.zeros(self.instance.horizon - len(self.by_day))])
        days, work = self.instance.stage1_days, max(1.0, float(self.instance.work.mean()))
        before = np.concatenate([np.full(days, price[: max(1, days)].max()), price]).cumsum()
        stage1 = (np.append(0, before)[days:] - np.append(0, before)[: len(price) + 1])[:-1]
        usable = np.where(self.instance.free > 0, work * price + stage1, np.inf)
        cheapest = np.minimum.accumulate(usable) / (work + days)
        worth: Floats = np.minimum(cheapest, price.max())
        return worth

    def _safe_bound(self, price: Floats) -> float:
        """The bound is a difference of large sums, so its rounding error goes by their size and length."""
        error = 1e-11 + 1e-15 * len(self._market.day_of)
        return evaluate(self._market, price) - error * float(price @ self._market.free)


@compiled
def _ascend(
    market: Market,
    price: Floats,
    push: Floats,
    mean: Floats,
    step: float,
    least: float,
    done: int,
    steps: int,
) -> None:
    """Subgradient steps with momentum, in proportion to the prices. `mean` follows the recent ones."""
    for number in range(done, done + steps):
        evaluate(market, price)
        recent, top = 20 / (number + 20), least
        for day in range(len(price)):
            top = max(top, price[day])
        for day in range(len(price)):
            push[day] = MOMENTUM * push[day] + (1 - MOMENTUM) * market.excess[day] / max(1, market.free[day])
            if price[day] == 0:
                push[day] = max(0.0, push[day])
            price[day] = max(0.0, price[day] + step * (price[day] + 0.02 * top) * max(-3.0, min(3.0, push[day])))
        if market.falling:
            _make_falling(price, market.stage1s)
        for day in range(len(price)):
            mean[day] += recent * (price[day] - mean[day])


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
