"""A problem as arrays over a horizon of working days, with committed work already taken out.

Days are numbered from 0. Order k has the sides 2k and 2k + 1; the second has no work if the order has only one.
"""

from bisect import bisect_left
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date
from fractions import Fraction
from functools import cached_property
from itertools import islice, takewhile

import numpy as np

from scheduler.domain import SIDES, InputError, Problem, limits
from scheduler.solver.model.arrays import Ints
from scheduler.solver.model.costs import DECLINED, Costs, costs_of
from scheduler.solver.model.lanes import TAKEN, Lanes, find_lanes

NO_LAST_DATE = date.max.toordinal()
LONGEST_HORIZON = 4 * limits.MAX_WORKING_DAYS


@dataclass(frozen=True)
class Instance:
    dates: Ints  # each day's ordinal, and one more for the first day past the horizon
    free: Ints  # by day: the shafts that new work may use
    lanes: Lanes
    stage1: Ints  # by side: the days of stage 1 still to place, or 0
    work: Ints  # by side: the stage-2 shaft-days still to place
    release: Ints  # by side: the first day for what is still to place
    jigs: Ints  # by side: the most shafts for its stage 2 in a day. Without a limit, it is the capacity
    pin_row: Ints  # by side: its row of `pinned`. Row 0 is all zeros
    pinned: Ints  # [row, day]: the jigs that the side's pinned stage 2 uses
    floor: Ints  # by order: the last day of its committed stage 2, or 0
    last_date: Ints  # by order: the ordinal of its last allowed day, or NO_LAST_DATE
    costs: Costs

    @property
    def horizon(self) -> int:
        return len(self.free)

    @property
    def orders(self) -> int:
        return len(self.floor)

    @cached_property
    def size(self) -> Ints:
        """By order: the shaft-days still to place."""
        sides: Ints = self.work + self.stage1
        return sides[0::2] + sides[1::2]

    @cached_property
    def last_day(self) -> Ints:
        """By order: its last allowed day. That is the horizon if it may end later, and -1 if no day is allowed."""
        return np.searchsorted(self.dates, self.last_date, side="right") - 1

    def width(self, side: int) -> Ints:
        """By day: the most shafts that the side's stage 2 can take."""
        widths: Ints = np.minimum(self.free, self.jigs[side] - self.pinned[self.pin_row[side]])
        return widths

    def too_late(self, completion: Ints) -> Ints:
        """The orders that would miss their last allowed day."""
        return np.flatnonzero(completion > self.last_day)

    def deadlines_at_same_cost(self, completion: Ints) -> Ints:
        """By order: the last allowed day on which it costs no more. A declined order stays declined."""
        days = np.minimum(self.costs.last_day_at_same_cost(np.maximum(0, completion)), self.last_day)
        return np.where(completion == DECLINED, DECLINED, days)

    def only(self, orders: Ints) -> "Instance":
        """The same plant with some of the orders."""
        sides = sides_of(orders)
        return replace(
            self,
            stage1=self.stage1[sides],
            work=self.work[sides],
            release=self.release[sides],
            jigs=self.jigs[sides],
            pin_row=self.pin_row[sides],
            floor=self.floor[orders],
            last_date=self.last_date[orders],
            costs=self.costs.only(orders),
        )


def sides_of(orders: Ints) -> Ints:
    return np.column_stack([2 * orders, 2 * orders + 1]).ravel()


def side_numbers(problem: Problem) -> dict[tuple[str, str], int]:
    """The number of each side, by its order's id and its letter."""
    names = ((order.order_id, side) for order in problem.orders for side in SIDES)
    return {name: number for number, name in enumerate(names)}


def build_instance(problem: Problem, horizon: int, decline_costs: Mapping[str, Fraction] | None = None) -> Instance:
    """`horizon` must reach past all committed work, as `roomy_horizon` does."""
    days, settings = problem.working_days(horizon + 1), problem.settings
    if len(days) <= horizon:
        raise InputError(f"The calendar ends with {date.max}, before the orders can be finished.")
    dates = np.array([day.toordinal() for day in days], np.int64)
    left = [problem.work_left(order, side) for order in problem.orders for side in SIDES]
    stage1 = np.array([each.stage1_days for each in left], np.int64)
    work = np.array([each.stage2_days for each in left], np.int64)
    release = np.repeat(np.array([bisect_left(days, problem.first_day(each)) for each in problem.orders], np.int64), 2)
    jigs = [min(settings.capacity, settings.max_shafts_of(order) or settings.capacity) for order in problem.orders]

    floor = np.zeros(len(problem.orders), np.int64)
    pinned: dict[int, Counter[int]] = {}
    number, day_number = side_numbers(problem), {day: index for index, day in enumerate(days)}
    for task in problem.committed:
        side, day = number[task.order_id, task.side], day_number[task.date]
        if task.stage == 1:
            stage1[side], release[side] = 0, max(release[side], day + 1)
        else:
            work[side] -= 1
            floor[side // 2] = day
            pinned.setdefault(side, Counter())[day] += 1

    lanes = find_lanes(problem, days[:-1], int(min(stage1[stage1 > 0], default=0)))
    load = Counter(task.date for task in problem.committed)
    allowed = [problem.calendar.shafts(day, settings.capacity) - load[day] for day in days[:-1]]
    pin_row, pinned_rows = _as_rows({side: used for side, used in pinned.items() if work[side]}, len(work), horizon)
    free = np.minimum(allowed, np.count_nonzero(lanes.of_shaft != TAKEN, axis=1)).astype(np.int64)
    if stage1.any():
        # Until some stage 2 can run, a shaft is of use only if it stays free for a stage 1. This tightens the bounds.
        opening = slice(int((release + stage1)[work > 0].min(initial=horizon)))
        free[opening] = np.minimum(free, lanes.counts.sum(axis=0))[opening]
    return Instance(
        dates=dates,
        free=free,
        lanes=lanes,
        stage1=stage1,
        work=work,
        release=np.minimum(release, horizon),
        jigs=np.repeat(np.array(jigs, np.int64), 2),
        pin_row=pin_row,
        pinned=pinned_rows,
        floor=floor,
        last_date=np.array(
            [(problem.last_allowed_day(each) or date.max).toordinal() for each in problem.orders], np.int64
        ),
        costs=costs_of(problem, dates, decline_costs or {}),
    )


def roomy_horizon(problem: Problem) -> int:
    """Working days in which the work fits with room to spare, unless short days or outages take much away."""
    settings = problem.settings
    fixed_until = max(problem.committed[-1].date if problem.committed else date.min, problem.frozen_until or date.min)
    waits_until = max((problem.first_day(order) for order in problem.orders), default=settings.start)
    calendar = takewhile(
        lambda day: day <= fixed_until or day < waits_until, problem.calendar.working_days(settings.start)
    )
    known = list(islice(calendar, limits.MAX_WORKING_DAYS + 1))
    if len(known) > limits.MAX_WORKING_DAYS:
        late = max(problem.orders, key=problem.first_day, default=None)
        if late and waits_until > fixed_until:
            raise InputError(
                f"Order {late.order_id} cannot begin before {waits_until}, which is more than "
                f"{limits.MAX_WORKING_DAYS:,} working days ahead. Check its material date."
            )
        raise InputError(f"Work is pinned or frozen more than {limits.MAX_WORKING_DAYS:,} working days ahead.")
    busy_until = sum(day <= fixed_until for day in known) + 3 * problem.shaft_days // (2 * settings.capacity)
    longest = max(
        (
            3 * settings.stage1_days_of(order)
            + order.quantity // (problem.daily_output(order) * (settings.max_shafts_of(order) or settings.capacity))
            for order in problem.orders
        ),
        default=0,
    )
    return max(busy_until, len(known) * 5 // 4) + min(longest, LONGEST_HORIZON) + 10


def _as_rows(used: Mapping[int, Counter[int]], sides: int, horizon: int) -> tuple[Ints, Ints]:
    row_of, rows = np.zeros(sides, np.int64), np.zeros((len(used) + 1, horizon), np.int64)
    for row, (side, by_day) in enumerate(used.items(), 1):
        row_of[side] = row
        rows[row, list(by_day)] = list(by_day.values())
    return row_of, rows
