"""The least-penalty plan of a tiny problem, by trying every choice of every day on named shafts.

Three kinds of choice are left out, none of which can be the only way to the optimum:
- a shaft left idle while stage-2 work waits, since running that work sooner delays nothing;
- a day with no work at all once the plant has become the same on every day, since all that follows could move up;
- a choice between shafts that are alike from today on.
"""

import heapq
from collections import defaultdict
from datetime import timedelta
from functools import cache
from itertools import count
from math import lcm
from typing import NamedTuple

from scheduler.domain import SIDES, Plan, Result, Task


class SideState(NamedTuple):
    """What is left of a side, committed work apart. `shaft` is 0 unless its stage 1 is running."""

    stage1_days: int
    shaft: int
    stage2_days: int


def best_plan(problem):
    """A plan with the least penalty; None if the "must be on time" marks cannot all be met."""
    return _Search(problem).best_plan()


@cache
def best_penalty(problem):
    """The least penalty, to the cent; None if the "must be on time" marks cannot all be met."""
    plan = best_plan(problem)
    return None if plan is None else Result(problem, plan).total_penalty


class _Search:
    def __init__(self, problem):
        self.problem = problem
        self.sides = [(order, side) for order in problem.orders for side in SIDES]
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
        self.scale = lcm(*(problem.penalty_per_period(order).denominator for order in problem.orders))

    def best_plan(self):
        """Cheapest first. An unfinished order is charged for the soonest that it could end, so never too much."""
        first = tuple(self._first_state(index) for index in range(len(self.sides)))
        finishes = (0,) * len(self.problem.orders)
        ticket, seen = count(), set()
        queue = [(self.cost(finishes), 0, next(ticket), 0, first, finishes, ())]
        while queue:
            cost, _, _, day, state, finishes, history = heapq.heappop(queue)
            if cost == float("inf"):
                return None
            if not any(side.stage2_days for side in state):
                return self._plan(history)
            mirrored = tuple(self._either_way_round(state, number) for number in range(len(finishes)))
            if (day, mirrored) in seen:
                continue
            seen.add((day, mirrored))
            for after, work in self._choices(day, state):
                ends = tuple(
                    self.soonest_end(day + 1, after[2 * number : 2 * number + 2], finish)
                    for number, finish in enumerate(finishes)
                )
                left = sum(side.stage1_days + side.stage2_days for side in after)
                heapq.heappush(queue, (self.cost(ends), left, next(ticket), day + 1, after, ends, (*history, work)))
        raise AssertionError("Every problem has a plan once its marks are ignored.")

    def _first_state(self, index):
        left = self.problem.work_left(*self.sides[index])
        stages = [task.stage for task in self.committed[index]]
        return SideState(left.stage1_days - stages.count(1), 0, left.stage2_days - stages.count(2))

    def _soonest_end(self, day, pair, finished_on):
        if not any(side.stage2_days for side in pair):
            return finished_on
        work = sum(side.stage1_days + side.stage2_days for side in pair)
        return day + max(pair[0].stage1_days, pair[1].stage1_days, (work - 1) // self.problem.settings.capacity)

    def _either_way_round(self, state, number):
        pair = state[2 * number : 2 * number + 2]
        return pair if self.committed[2 * number] or self.committed[2 * number + 1] else tuple(sorted(pair))

    def _cost(self, finishes):
        return sum(self.penalty(number, day) for number, day in enumerate(finishes))

    def _penalty(self, number, day):
        order, settings = self.problem.orders[number], self.problem.settings
        pinned = [task.date for tasks in self.committed[2 * number : 2 * number + 2] for task in tasks]
        days_late = (max([self._date(day), *pinned]) - order.due_date).days
        if days_late <= 0:
            return 0
        if order.must_be_on_time:
            return float("inf")
        rate = settings.penalty_rate if order.penalty_rate is None else order.penalty_rate
        return int(order.revenue * rate * self.scale) * ((days_late - 1) // settings.penalty_period + 1)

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
        unstarted = [index for index, side in enumerate(state) if side.stage1_days and not side.shaft]
        waiting = [(index, side.stage2_days) for index, side in enumerate(state) if self._is_ready(index, side, date)]
        for starts, spare in self._starts(day, state, unstarted, free, room):
            units = min(room - len(starts), len(spare), sum(days for _, days in waiting))
            for chosen in _shares(waiting, units):
                work = (*running, *starts, *((shaft, index, 2) for shaft, index in zip(spare, chosen, strict=False)))
                if work or date <= self.last_odd_date:
                    yield _after(state, work), work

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
    """Each way to give exactly `units` shafts to the waiting (side, shaft-days left)."""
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
