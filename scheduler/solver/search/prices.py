"""A lower bound from a price on each day's shafts (Lagrangian relaxation).

Drop the daily capacity, let each order pay for the shaft-days that it uses, and refund the price of the whole capacity.
A real plan pays no more than is refunded, so for any prices from 0 up, the sum of each order's cheapest choice less the
refund is a lower bound. Prices rise on days that are overbooked and fall on the others. The best ones give the pooled
MILP's linear relaxation, in a small part of the time that an LP solver takes.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from scheduler.solver.instance import NEEDS_STAGE1, Floats, Instance, Ints
from scheduler.solver.options import Options
from scheduler.solver.search.jit import compiled, inner

MOMENTUM = 0.93
LAST_STEP = 2e-4
WORK_PER_SECOND = 400_000_000  # table entries and options, roughly
WORK_PER_SLICE = WORK_PER_SECOND // 50


class _Market(NamedTuple):
    stage1_days: int
    free: Ints
    can_start: Ints  # by day: 1 if a stage 1 has room
    kinds: Ints  # rows of (work, ready): the different sides
    kind: Ints  # by side
    first: Ints  # `first`, `day` and `cost` are the options'
    day: Ints
    cost: Floats
    charge: Floats  # [kind, deadline]: the least that a side pays
    work_day: Ints  # [kind, deadline]: the day on which it then does its stage 2
    stage1_charge: Floats  # by day of stage 2: the least that the stage 1 before it costs
    stage1_start: Ints
    stage1s: Ints  # by day: how many start
    excess: Floats  # by day: shafts wanted, less those free


class Prices:
    """`bound` belongs to the prices `by_day`, and is the best so far."""

    def __init__(self, instance: Instance, options: Options) -> None:
        self.instance, self.options = instance, options
        self._market = _new_market(instance, options)
        worth = instance.weight / np.maximum(1, instance.size)
        self.typical = float(np.median(worth[worth > 0]))  # of a shaft-day for a period
        periods = (instance.dates[options.horizon] - instance.dates[0]) / instance.period
        self.by_day = np.linspace(0.2 * max(1.0, periods) * self.typical, 0, options.horizon)
        self.bound = -np.inf
        self._work_per_step = len(options) // 2 + 2 * self._market.charge.size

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
        _evaluate(market, self.by_day)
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
        """The bound is a difference of large sums, so its rounding error goes by their size."""
        return _evaluate(self._market, price) - 1e-11 * float(price @ self._market.free)


def _new_market(instance: Instance, options: Options) -> _Market:
    horizon, days = options.horizon, instance.stage1_days
    kinds, kind = np.unique(np.column_stack([instance.work, instance.ready]), axis=0, return_inverse=True)
    closed = np.minimum(instance.free, instance.lanes.counts.sum(axis=0))[:horizon] == 0
    closed_before = np.cumsum(np.concatenate([[0], closed, np.ones(days, np.int64)]))
    return _Market(
        stage1_days=days,
        free=instance.free[:horizon],
        can_start=(closed_before[days : days + horizon] == closed_before[:horizon]).astype(np.int64),
        kinds=np.ascontiguousarray(kinds),
        kind=kind,
        first=options.first,
        day=options.day,
        cost=options.cost,
        charge=np.zeros((len(kinds), horizon + 1)),
        work_day=np.zeros((len(kinds), horizon + 1), np.int64),
        stage1_charge=np.zeros(horizon),
        stage1_start=np.zeros(horizon, np.int64),
        stage1s=np.zeros(horizon, np.int64),
        excess=np.zeros(horizon),
    )


@compiled
def _ascend(
    market: _Market,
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
        _evaluate(market, price)
        recent, top = 20 / (number + 20), least
        for day in range(len(price)):
            top = max(top, price[day])
        for day in range(len(price)):
            push[day] = MOMENTUM * push[day] + (1 - MOMENTUM) * market.excess[day] / max(1, market.free[day])
            if price[day] == 0:
                push[day] = max(0.0, push[day])
            price[day] = max(0.0, price[day] + step * (price[day] + 0.02 * top) * max(-3.0, min(3.0, push[day])))
            mean[day] += recent * (price[day] - mean[day])


@compiled
def _evaluate(market: _Market, price: Floats) -> float:
    """The bound at these prices. Leaves the charges, and the excess that the orders' choices make, in `market`."""
    _charge_sides(market, price)
    horizon, bound = len(price), 0.0
    for day in range(horizon):
        market.excess[day], market.stage1s[day] = -market.free[day], 0
        bound -= price[day] * market.free[day]
    for order in range(len(market.first) - 1):
        kind_a, kind_b, least, deadline = market.kind[2 * order], market.kind[2 * order + 1], np.inf, horizon
        for option in range(market.first[order], market.first[order + 1]):
            if market.cost[option] >= least:
                break
            day = market.day[option]
            paid = market.cost[option] + market.charge[kind_a, day] + market.charge[kind_b, day]
            if paid < least:
                least, deadline = paid, day
        bound += least
        for side in range(2 * order, 2 * order + 2 if deadline < horizon else 0):
            kind = market.kind[side]
            day = market.work_day[kind, deadline]
            market.excess[day] += market.kinds[kind, 0]
            market.stage1s[market.stage1_start[day]] += market.kinds[kind, 1] == NEEDS_STAGE1
    running = 0
    for day in range(horizon):
        running += market.stage1s[day] - (market.stage1s[day - market.stage1_days] if day >= market.stage1_days else 0)
        market.excess[day] += running
    return bound


@inner
def _charge_sides(market: _Market, price: Floats) -> None:
    """Without a capacity, a side does all its stage 2 on one day, after the cheapest stage 1 before that day."""
    days, total, cheapest, start = market.stage1_days, 0.0, np.inf, 0
    for day in range(len(price)):
        if day >= days:
            if market.can_start[day - days] and total < cheapest:
                cheapest, start = total, day - days
            total -= price[day - days]
        market.stage1_charge[day], market.stage1_start[day] = max(0.0, cheapest), start
        total += price[day]
    for kind in range(len(market.kinds)):
        work, ready = market.kinds[kind, 0], market.kinds[kind, 1]
        least, work_day = np.inf if work else 0.0, 0
        for day in range(len(price)):
            paid = work * price[day] + (market.stage1_charge[day] if ready == NEEDS_STAGE1 else 0.0)
            if paid <= least and market.free[day] and day >= ready:
                least, work_day = paid, day
            market.charge[kind, day], market.work_day[kind, day] = least, work_day
