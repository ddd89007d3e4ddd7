"""The least-penalty plan of a tiny problem, by trying every choice of every day on named shafts.

Three kinds of choice are left out, none of which can be the only way to the optimum:
- a shaft left idle while stage-2 work waits that has a jig to spare, since running that work sooner delays nothing;
- a day with no work at all once the plant has become the same on every day, since all that follows could move up;
- a choice between shafts that are alike from today on.
"""

import heapq
from collections import defaultdict
from datetime import timedelta
from fractions import Fraction
from functools import cache
from itertools import count
from math import inf, lcm
from typing import NamedTuple

from scheduler.domain import SIDES, Plan, Result, Task


class SideState(NamedTuple):
    """What is left of a side, committed work apart. `shaft` is 0 unless its stage 1 is running."""

    stage1_days: int
    shaft: int
    stage2_days: int


def best_plan(problem):
    """A plan with the least penalty; None if the orders' last allowed days cannot all be met."""
    return _cheapest(problem)[1]


def best_penalty(problem):
    """The least penalty, to the cent; None if the orders' last allowed days cannot all be met."""
    penalty, plan = _cheapest(problem)
    if plan is None:
        return None
    priced = Result(problem, plan).total_penalty
    assert abs(Fraction(priced) - penalty) <= Fraction(1, 200), "The domain prices this plan differently."
    return priced


@cache
def earliest_alone(problem, order_id):
    """The first date on which the order can be complete, where the others have only their committed work."""
    day, _ = _Search(problem, [problem.orders_by_id[order_id]], lambda _, date: date.toordinal()).cheapest()
    return problem.settings.start.fromordinal(day)


def exempt_orders(problem):
    """The ids of the orders that could not meet the lateness limit even alone in the plant."""
    limit = problem.settings.max_days_late
    return frozenset(
        order.order_id
        for order in (problem.orders if limit is not None else ())
        if _days_late(problem, order, earliest_alone(problem, order.order_id)) > limit
    )


@cache
def _cheapest(problem):
    """The exact least penalty, and a plan that has it."""
    settings, exempt = problem.settings, exempt_orders(problem)
    rates = {
        order: Fraction(order.revenue) * Fraction(_own(problem, order, "penalty_rate")) for order in problem.orders
    }
    scale = lcm(*(rate.denominator for rate in rates.values()))  # whole numbers are quicker than fractions

    def charge(order, date):
        days_late = _days_late(problem, order, date)
        limit = inf if settings.max_days_late is None or order.order_id in exempt else settings.max_days_late
        if days_late > (0 if order.must_be_on_time else limit) or date > (order.finish_by or date):
            return inf
        return int(rates[order] * scale) * -(-days_late // settings.penalty_period)

    cost, plan = _Search(problem, problem.orders, charge).cheapest()
    return (None, None) if plan is None else (Fraction(cost, scale), plan)


def _own(problem, order, name):
    """The order's own value of a setting, or else the plant's."""
    return getattr(problem.settings if getattr(order, name) is None else order, name)


def _days_late(problem, order, completion):
    delivery = completion + timedelta(_own(problem, order, "shipping_days"))
    return max(0, (delivery - order.due_date).days)


class _Search:
    """Plans `orders` around all the problem's committed work. `charge(order, date)` never falls as the date grows."""

    def __init__(self, problem, orders, charge):
        self.problem, self.orders, self.charge = problem, orders, charge
        self.sides = [(order, side) for order in orders for side in SIDES]  # a side that is not ground has no work
        self.jigs = [_own(problem, order, "max_shafts") or problem.settings.capacity for order, _ in self.sides]
        self.committed = [
            [task for task in problem.committed if (task.order_id, task.side) == (order.order_id, side)]
            for order, side in self.sides
        ]
        self.taken = defaultdict(set)
        for task in problem.committed:
            self.taken[task.date].add(task.shaft)
        self.before_start = problem.settings.start - timedelta(1)
        self.last_odd_date = max(
            problem.frozen_until or self.before_start,
            self.before_start,
            *self.taken,
            *(order.material_date for order in orders if order.material_date),
            *(outage.last_day for outage in problem.outages),
            *(day.date for day in problem.calendar.days if day.capacity),
        )
        self.dates = []
        self.coming_dates = problem.calendar.working_days(problem.settings.start)
        self.usable = cache(self._usable)
        self.penalty = cache(self._penalty)
        self.cost = cache(self._cost)
        self.future = cache(self._future)
        self.soonest_end = cache(self._soonest_end)

    def cheapest(self):
        """The least cost and its plan, or no plan where the cost is infinite.

        Cheapest first. An unfinished order is charged for the soonest that it could end, so never too much.
        """
        first = tuple(self._first_state(index) for index in range(len(self.sides)))
        finishes = (0,) * len(self.orders)
        ticket, seen = count(), set()
        queue = [(self.cost(finishes), 0, next(ticket), 0, first, finishes, ())]
        while queue:
            cost, _, _, day, state, finishes, history = heapq.heappop(queue)
            if cost == inf:
                return cost, None
            if not any(side.stage2_days for side in state):
                return cost, self._plan(history)
            mirrored = tuple(self._either_way_round(state, number) for number in range(len(finishes)))
            if (day, mirrored) in seen:
                continue
            seen.add((day, mirrored))
            for after, work in self._choices(day, state):
                ends = tuple(
                    self.soonest_end(number, day + 1, after[2 * number : 2 * number + 2], finish)
                    for number, finish in enumerate(finishes)
                )
                left = sum(side.stage1_days + side.stage2_days for side in after)
                heapq.heappush(queue, (self.cost(ends), left, next(ticket), day + 1, after, ends, (*history, work)))
        raise AssertionError("Every problem has a plan once its last allowed days are ignored.")

    def _first_state(self, index):
        left = self.problem.work_left(*self.sides[index])
        stages = [task.stage for task in self.committed[index]]
        return SideState(left.stage1_days - stages.count(1), 0, left.stage2_days - stages.count(2))

    def _soonest_end(self, number, day, pair, finished_on):
        if not any(side.stage2_days for side in pair):
            return finished_on
        work = sum(side.stage1_days + side.stage2_days for side in pair)
        while not self._has_material(2 * number, self._date(day)):
            day += 1
        slowest_side = max(side.stage1_days + (side.stage2_days - 1) // self.jigs[2 * number] for side in pair)
        return day + max(slowest_side, (work - 1) // self.problem.settings.capacity)

    def _either_way_round(self, state, number):
        pair = state[2 * number : 2 * number + 2]
        return pair if self.committed[2 * number] or self.committed[2 * number + 1] else tuple(sorted(pair))

    def _cost(self, finishes):
        return sum(self.penalty(number, day) for number, day in enumerate(finishes))

    def _penalty(self, number, day):
        pinned = [task.date for tasks in self.committed[2 * number : 2 * number + 2] for task in tasks]
        return self.charge(self.orders[number], max([self._date(day), *pinned]))

    def _choices(self, day, state):
        """Each way to spend `day`: the state after it, and the (shaft, side, stage) of its work."""
        date = self._date(day)
        if self.problem.frozen_until and date <= self.problem.frozen_until:
            yield state, ()
            return
        running = tuple((side.shaft, index, 1) for index, side in enumerate(state) if side.shaft)
        room = self.problem.calendar.shafts(date, self.problem.settings.capacity) - len(self.taken[date]) - len(running)
        if room < 0:
            return
        free = sorted(self.usable(day) - {side.shaft for side in state})
        supplied = [(index, side) for index, side in enumerate(state) if self._has_material(index, date)]
        unstarted = [index for index, side in supplied if side.stage1_days and not side.shaft]
        waiting = [
            (index, min(side.stage2_days, self._spare_jigs(index, date)))
            for index, side in supplied
            if self._is_ready(index, side, date)
        ]
        for starts, spare in self._starts(day, state, unstarted, free, room):
            units = min(room - len(starts), len(spare), sum(days for _, days in waiting))
            for chosen in _shares(waiting, units):
                work = (*running, *starts, *((shaft, index, 2) for shaft, index in zip(spare, chosen, strict=False)))
                if work or date <= self.last_odd_date:
                    yield _after(state, work), work

    def _has_material(self, index, date):
        return date >= (self.sides[index][0].material_date or date)

    def _spare_jigs(self, index, date):
        return self.jigs[index] - sum(task.date == date and task.stage == 2 for task in self.committed[index])

    def _is_ready(self, index, side, date):
        return not side.stage1_days and all(task.date < date for task in self.committed[index] if task.stage == 1)

    def _starts(self, day, state, unstarted, free, room):
        """Each set of stage 1s that can begin on `day`, with the shafts that it leaves free."""
        yield (), free
        for position, index in enumerate(unstarted if room else ()):
            for shaft in {self.future(shaft, day): shaft for shaft in reversed(free)}.values():
                if all(shaft in self.usable(day + offset) for offset in range(state[index].stage1_days)):
                    others = [other for other in free if other != shaft]
                    for starts, spare in self._starts(day, state, unstarted[position + 1 :], others, room - 1):
                        yield ((shaft, index, 1), *starts), spare

    def _future(self, shaft, day):
        usable = []
        while self._date(day) <= self.last_odd_date:
            usable.append(shaft in self.usable(day))
            day += 1
        return tuple(usable)

    def _usable(self, day):
        date = self._date(day)
        shafts = range(1, self.problem.settings.capacity + 1)
        return {shaft for shaft in shafts if not self.problem.is_out(shaft, date)} - self.taken[date]

    def _date(self, day):
        while len(self.dates) <= day:
            self.dates.append(next(self.coming_dates))
        return self.dates[day]

    def _plan(self, history):
        to_make = [
            self.problem.work_left(*side).quantity - sum(task.quantity for task in committed)
            for side, committed in zip(self.sides, self.committed, strict=True)
        ]
        days_left = [self._first_state(index).stage2_days for index in range(len(self.sides))]
        tasks = list(self.problem.committed)
        for day, work in enumerate(history):
            for shaft, index, stage in work:
                order, side = self.sides[index]
                quantity = 0
                if stage == 2:
                    days_left[index] -= 1
                    quantity = min(self.problem.daily_output(order), to_make[index] - days_left[index])
                    to_make[index] -= quantity
                tasks.append(Task(self._date(day), shaft, order.order_id, side, stage, quantity))
        return Plan(tuple(tasks))


def _shares(waiting, units):
    """Each way to give exactly `units` shafts to the waiting (side, the most shafts that it can use)."""
    if not units:
        yield ()
    elif waiting:
        (index, days), *others = waiting
        for share in range(min(days, units), -1, -1):
            for rest in _shares(others, units - share):
                yield (index,) * share + rest


def _after(state, work):
    sides = list(state)
    for shaft, index, stage in work:
        stage1_days, _, stage2_days = sides[index]
        if stage == 1:
            sides[index] = SideState(stage1_days - 1, shaft if stage1_days > 1 else 0, stage2_days)
        else:
            sides[index] = SideState(0, 0, stage2_days - 1)
    return tuple(sides)
