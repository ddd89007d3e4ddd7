"""The plant as a grid of working days by named shafts, with the released plan drawn on it."""

from collections import Counter
from datetime import date
from itertools import takewhile
from typing import NamedTuple

import numpy as np

from scheduler.domain import SIDES, Plan, Problem, Task
from scheduler.solver.instance import NEEDS_STAGE1, Ints, build_instance
from scheduler.solver.lanes import TAKEN
from scheduler.solver.quantities import with_quantities

NOBODY = -1


class Places(NamedTuple):
    """A plan without its committed work: by side, the day and shaft of stage 1; by day and shaft, who is in stage 2."""

    starts: Ints
    shafts: Ints
    stage2: Ints


class Layout:
    """What is free to move, and where. Shafts count from 0, and orders are numbered by deadline.

    A side's deadline is the last day on which its order costs no more than in `plan`, which must be valid.
    """

    def __init__(self, problem: Problem, plan: Plan, released: Plan) -> None:
        self.problem, self.stage1_days = problem, problem.settings.stage1_days
        instance = build_instance(problem, _horizon(problem, plan, released))
        self.dates = [date.fromordinal(ordinal) for ordinal in instance.dates[:-1].tolist()]
        self._days = {each: day for day, each in enumerate(self.dates)}
        completion = np.array([self._days[plan.completion_dates[order.order_id]] for order in problem.orders])
        matters = instance.marked | (instance.weight > 0)
        deadlines = np.where(matters, instance.last_day_at_same_penalty(completion), instance.horizon - 1)
        by_deadline = np.argsort(deadlines, kind="stable")
        self.instance = instance.only(by_deadline)
        self.names = [(problem.orders[order].order_id, side) for order in by_deadline.tolist() for side in SIDES]
        self.deadlines = np.repeat(deadlines[by_deadline], len(SIDES))
        self.open, self.room = instance.lanes.of_shaft != TAKEN, instance.free
        self.needs_stage1, self.stage2_days = self.instance.ready == NEEDS_STAGE1, self.instance.work
        self.released_stage1, self.released_stage2 = self._grids(released)

    def places(self, plan: Plan) -> Places:
        stage1, stage2 = self._grids(plan)
        return Places(*self.first_places(stage1), stage2)

    def plan(self, places: Places) -> Plan:
        tasks = list(self.problem.committed)
        for stage, grid in ((1, self.stage1_grid(places)), (2, places.stage2)):
            days, shafts = np.nonzero(grid != NOBODY)
            for day, shaft, side in zip(days.tolist(), shafts.tolist(), grid[days, shafts].tolist(), strict=True):
                order_id, letter = self.names[side]
                tasks.append(Task(self.dates[day], shaft + 1, order_id, letter, stage, 0))
        return with_quantities(self.problem, tasks)

    def stage1_grid(self, places: Places) -> Ints:
        grid = np.full(self.open.shape, NOBODY, np.int64)
        sides = np.flatnonzero(self.needs_stage1)
        for offset in range(self.stage1_days):
            grid[places.starts[sides] + offset, places.shafts[sides]] = sides
        return grid

    def first_places(self, grid: Ints) -> tuple[Ints, Ints]:
        """The day and the shaft at which each side first appears in `grid`."""
        days, shafts = np.nonzero(grid != NOBODY)
        sides, firsts = np.unique(grid[days, shafts], return_index=True)
        found = np.full((2, len(self.names)), NOBODY, np.int64)
        found[:, sides] = days[firsts], shafts[firsts]
        return found[0], found[1]

    def ready_days(self, places: Places) -> Ints:
        """The first day on which each side's stage 2 may run."""
        return np.where(self.needs_stage1, places.starts + self.stage1_days, self.instance.ready)

    def kept(self, places: Places) -> int:
        """How many released shaft-days stay, committed ones apart."""
        pairs = ((self.stage1_grid(places), self.released_stage1), (places.stage2, self.released_stage2))
        return sum(int(((grid == released) & (grid != NOBODY)).sum()) for grid, released in pairs)

    def most_kept(self) -> int:
        """A limit to `kept`: no side keeps more shaft-days than it needs."""
        pairs = ((self.released_stage1, self.stage1_days), (self.released_stage2, self.stage2_days))
        return sum(
            int(np.minimum(np.bincount(released[released != NOBODY], minlength=len(self.names)), needed).sum())
            for released, needed in pairs
        )

    def _grids(self, plan: Plan) -> tuple[Ints, Ints]:
        """The side in stage 1 and in stage 2 at each open place, leaving out what this problem has no place for."""
        days, capacity = self._days, self.problem.settings.capacity
        numbers = {name: side for side, name in enumerate(self.names)}
        rows = [
            (stage - 1, days[each], shaft - 1, numbers[order_id, side])
            for each, shaft, order_id, side, stage, _ in plan.tasks
            if each in days and 1 <= shaft <= capacity and (order_id, side) in numbers and stage in (1, 2)
        ]
        stages, on_days, shafts, sides = np.array(rows, np.int64).reshape(-1, 4).T
        grids = np.full((2, *self.open.shape), NOBODY, np.int64)
        grids[stages, on_days, shafts] = sides
        grids[:, ~self.open] = NOBODY
        grids[0][~self.needs_stage1[grids[0]]] = NOBODY
        return grids[0], grids[1]


def _horizon(problem: Problem, plan: Plan, released: Plan) -> int:
    """The working days of both plans, and enough more for an order to make way to the very end."""
    settings = problem.settings
    last = max(each.last_date or settings.start for each in (plan, released))
    days = sum(1 for _ in takewhile(lambda each: each <= last, problem.calendar.working_days(settings.start)))
    largest = max(Counter(task.order_id for task in plan.tasks).values())
    return days + settings.stage1_days + largest // settings.capacity + 1
