"""What the orders choose at given daily prices, and the bound that follows.

Any prices: a side does all its stage 2 on one day, the cheapest, however many shafts that takes.

Falling prices: an order may not take more shafts than the plant has, which matters where it needs them for days. Later
is then never dearer, so its stage 2 costs at least the last shaft-days before its deadline. One side's stage 1 must end
before all of those, and the other's before that side's own share.
"""

from typing import NamedTuple

import numpy as np

from scheduler.solver.instance import NEEDS_STAGE1, Floats, Instance, Ints
from scheduler.solver.options import Options
from scheduler.solver.runtime.jit import compiled, inner

WORK, READY, FOLLOWING = range(3)  # the columns of a kind. The last is the other side's work, if that comes later


class Market(NamedTuple):
    falling: bool
    stage1_days: int
    free: Ints
    can_start: Ints  # by day: 1 if a stage 1 has room
    kinds: Ints  # the different sides
    kind: Ints  # by side
    first: Ints  # `first`, `day` and `cost` are the options'
    day: Ints
    cost: Floats
    charge: Floats  # [kind, deadline]: the least that a side pays
    work_day: Ints  # [kind, deadline]: the day on which its stage 2 then begins
    stage1_charge: Floats  # by day of stage 2: the least that the stage 1 before it costs
    stage1_start: Ints
    stage1s: Ints  # by day: how many start
    excess: Floats  # by day: shafts wanted, less those free
    # For falling prices, the plant's shaft-days are numbered in turn.
    until: Ints  # by day: the shaft-days up to its end
    day_of: Ints  # by shaft-day
    price_before: Floats  # by shaft-day: the price of all earlier ones
    joining: Ints  # by shaft-day: how many more sides want it than the one before


def new_market(instance: Instance, options: Options, falling: bool) -> Market:
    horizon, days, free = options.horizon, instance.stage1_days, instance.free[: options.horizon]
    following = _following(instance) * falling
    kinds, kind = np.unique(np.column_stack([instance.work, instance.ready, following]), axis=0, return_inverse=True)
    closed = np.minimum(instance.free, instance.lanes.counts.sum(axis=0))[:horizon] == 0
    closed_before = np.cumsum(np.concatenate([[0], closed, np.ones(days, np.int64)]))
    day_of = np.append(np.repeat(np.arange(horizon), free * falling), horizon - 1)
    return Market(
        falling=falling,
        stage1_days=days,
        free=free,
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
        until=np.cumsum(free),
        day_of=day_of,
        price_before=np.zeros(len(day_of)),
        joining=np.zeros(len(day_of), np.int64),
    )


def _following(instance: Instance) -> Ints:
    """A side that alone needs stage 1 may go last. Two that both need it have the same work, so either may."""
    work = instance.work.reshape(-1, 2)
    b_is_last = instance.ready[1::2] == NEEDS_STAGE1
    return np.column_stack([work[:, 1] * b_is_last, work[:, 0] * ~b_is_last]).ravel()


@compiled
def evaluate(market: Market, price: Floats) -> float:
    """The bound at these prices. Leaves the charges, and the excess that the orders' choices make, in `market`."""
    _charge_stage1(market, price)
    if market.falling:
        _charge_last_shaft_days(market, price)
    else:
        _charge_cheapest_day(market, price)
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
            _book(market, market.kind[side], deadline)
    _add_up_runs(market)
    return bound


@inner
def _charge_stage1(market: Market, price: Floats) -> None:
    days, total, cheapest, start = market.stage1_days, 0.0, np.inf, 0
    for day in range(len(price)):
        if day >= days:
            if market.can_start[day - days] and total <= cheapest:
                cheapest, start = total, day - days
            total -= price[day - days]
        market.stage1_charge[day], market.stage1_start[day] = max(0.0, cheapest), start
        total += price[day]


@inner
def _charge_cheapest_day(market: Market, price: Floats) -> None:
    for kind in range(len(market.kinds)):
        work, ready = market.kinds[kind, WORK], market.kinds[kind, READY]
        least, work_day = np.inf if work else 0.0, 0
        for day in range(len(price)):
            paid = work * price[day] + (market.stage1_charge[day] if ready == NEEDS_STAGE1 else 0.0)
            if paid <= least and market.free[day] and day >= ready:
                least, work_day = paid, day
            market.charge[kind, day], market.work_day[kind, day] = least, work_day


@inner
def _charge_last_shaft_days(market: Market, price: Floats) -> None:
    for number in range(len(market.day_of) - 1):
        market.price_before[number + 1] = market.price_before[number] + price[market.day_of[number]]
    for kind in range(len(market.kinds)):
        for day in range(len(price)):
            begin, end = _shaft_days(market, kind, day)
            paid = market.price_before[end] - market.price_before[begin]
            work_day = market.work_day[kind, day] = market.day_of[begin]
            needs_stage1 = market.kinds[kind, READY] == NEEDS_STAGE1
            market.charge[kind, day] = paid + (market.stage1_charge[work_day] if needs_stage1 else 0.0)


@inner
def _shaft_days(market: Market, kind: int, deadline: int) -> tuple[int, int]:
    end = max(0, market.until[deadline] - market.kinds[kind, FOLLOWING])
    return max(0, end - market.kinds[kind, WORK]), end


@inner
def _book(market: Market, kind: int, deadline: int) -> None:
    day = market.work_day[kind, deadline]
    market.stage1s[market.stage1_start[day]] += market.kinds[kind, READY] == NEEDS_STAGE1
    if market.falling:
        begin, end = _shaft_days(market, kind, deadline)
        market.joining[begin] += 1
        market.joining[end] -= 1
    else:
        market.excess[day] += market.kinds[kind, WORK]


@inner
def _add_up_runs(market: Market) -> None:
    running = 0
    for day in range(len(market.excess)):
        running += market.stage1s[day] - (market.stage1s[day - market.stage1_days] if day >= market.stage1_days else 0)
        market.excess[day] += running
    running = 0
    for number in range(len(market.joining)):
        running += market.joining[number]
        market.joining[number] = 0
        market.excess[market.day_of[number]] += running
