"""A problem as arrays over a horizon of working days, with committed work already taken out.

Days are numbered from 0. Order k has the sides 2k and 2k + 1.
"""

from collections import Counter
from dataclasses import dataclass, replace
from datetime import date
from fractions import Fraction
from functools import cached_property
from itertools import takewhile
from math import gcd, lcm

import numpy as np
from numpy.typing import NDArray

from scheduler.domain import SIDES, InputError, Problem, limits
from scheduler.solver.lanes import TAKEN, Lanes, find_lanes

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]

NEEDS_STAGE1 = -1


@dataclass(frozen=True)
class Instance:
    stage1_days: int
    period: int
    dates: Ints  # each day's ordinal, and one more for the first day past the horizon
    free: Ints  # by day: the shafts that new work may use
    lanes: Lanes
    work: Ints  # by side: the stage-2 shaft-days still to place
    ready: Ints  # by side: the first day on which stage 2 may run, or NEEDS_STAGE1
    floor: Ints  # by order: the last day of its committed stage 2, or 0
    due: Ints  # by order: an ordinal
    marked: NDArray[np.bool_]  # by order: must be on time
    grains: tuple[int, ...]  # by order: the penalty of one period, in grains
    grain: Fraction  # every plan's penalty is a whole multiple of this amount

    @property
    def horizon(self) -> int:
        return len(self.free)

    @property
    def orders(self) -> int:
        return len(self.due)

    @cached_property
    def weight(self) -> Floats:
        """By order: the penalty of one period, in money."""
        return np.array(self.grains, np.float64) * float(self.grain)

    @cached_property
    def size(self) -> Ints:
        """By order: the shaft-days still to place."""
        sides: Ints = self.work + self.stage1_days * (self.ready == NEEDS_STAGE1)
        return sides[0::2] + sides[1::2]

    def periods_late(self, completion: Ints, orders: Ints | slice = slice(None)) -> Ints:
        """By order, were each complete on the given day. The day past the horizon is allowed."""
        return np.maximum(0, -((self.due[orders] - self.dates[completion]) // self.period))

    def penalty(self, completion: Ints) -> Fraction:
        periods: list[int] = self.periods_late(completion).tolist()
        return self.grain * sum(grains * late for grains, late in zip(self.grains, periods, strict=True))

    def missed_marks(self, completion: Ints) -> Ints:
        return np.flatnonzero(self.marked & (self.dates[completion] > self.due))

    def last_day_at_same_penalty(self, completion: Ints) -> Ints:
        limit = self.due + self.period * self.periods_late(completion)
        return np.searchsorted(self.dates[:-1], limit, side="right") - 1

    def only(self, orders: Ints) -> "Instance":
        """The same plant with some of the orders."""
        sides = sides_of(orders)
        return replace(
            self,
            work=self.work[sides],
            ready=self.ready[sides],
            floor=self.floor[orders],
            due=self.due[orders],
            marked=self.marked[orders],
            grains=tuple(self.grains[order] for order in orders.tolist()),
        )


def sides_of(orders: Ints) -> Ints:
    return np.column_stack([2 * orders, 2 * orders + 1]).ravel()


def build_instance(problem: Problem, horizon: int) -> Instance:
    """`horizon` must reach past all committed work, as `roomy_horizon` does."""
    days = problem.working_days(horizon + 1)
    if len(days) <= horizon:
        raise InputError(f"The calendar ends with {date.max}, before the orders can be finished.")
    lanes = find_lanes(problem, days[:-1])
    load = Counter(task.date for task in problem.committed)
    allowed = [problem.calendar.shafts(day, problem.settings.capacity) - load[day] for day in days[:-1]]
    work, ready, floor = _work_to_place(problem, days)
    grains, grain = _in_grains([problem.penalty_per_period(order) for order in problem.orders])
    return Instance(
        stage1_days=problem.settings.stage1_days,
        period=problem.settings.penalty_period,
        dates=np.array([day.toordinal() for day in days], np.int64),
        free=np.minimum(allowed, np.count_nonzero(lanes.of_shaft != TAKEN, axis=1)).astype(np.int64),
        lanes=lanes,
        work=work,
        ready=ready,
        floor=floor,
        due=np.array([order.due_date.toordinal() for order in problem.orders], np.int64),
        marked=np.array([order.must_be_on_time for order in problem.orders], bool),
        grains=grains,
        grain=grain,
    )


def roomy_horizon(problem: Problem) -> int:
    """Working days in which the work fits with room to spare, unless short days or outages take much away."""
    settings = problem.settings
    fixed_until = max(problem.committed[-1].date if problem.committed else date.min, problem.frozen_until or date.min)
    fixed = takewhile(lambda day: day <= fixed_until, problem.calendar.working_days(settings.start))
    days = sum(1 for _ in zip(range(limits.MAX_WORKING_DAYS + 1), fixed, strict=False))
    if days > limits.MAX_WORKING_DAYS:
        raise InputError(f"Work is pinned or frozen more than {limits.MAX_WORKING_DAYS:,} working days ahead.")
    return days + 3 * problem.shaft_days // (2 * settings.capacity) + 3 * settings.stage1_days + 10


def _work_to_place(problem: Problem, days: list[date]) -> tuple[Ints, Ints, Ints]:
    left = [problem.work_left(order, side) for order in problem.orders for side in SIDES]
    work = np.array([each.stage2_days for each in left], np.int64)
    ready = np.array([NEEDS_STAGE1 if each.stage1_days else 0 for each in left], np.int64)
    floor = np.zeros(len(problem.orders), np.int64)
    number = {order.order_id: index for index, order in enumerate(problem.orders)}
    day_number = {day: index for index, day in enumerate(days)}
    for task in problem.committed:
        order, day = number[task.order_id], day_number[task.date]
        side = 2 * order + SIDES.index(task.side)
        if task.stage == 1:
            ready[side] = day + 1
        else:
            work[side] -= 1
            floor[order] = day
    return work, ready, floor


def _in_grains(amounts: list[Fraction]) -> tuple[tuple[int, ...], Fraction]:
    denominator = lcm(*{amount.denominator for amount in amounts})
    whole = [amount.numerator * (denominator // amount.denominator) for amount in amounts]
    common = gcd(*whole) or 1
    return tuple(each // common for each in whole), Fraction(common, denominator)
