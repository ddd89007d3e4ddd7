"""A plan in counts, before its shafts are named. Like the instance, it leaves committed work out."""

from collections import Counter
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from scheduler.domain import Plan, Problem
from scheduler.solver.model.arrays import Ints
from scheduler.solver.model.costs import DECLINED
from scheduler.solver.model.instance import Instance, side_numbers

UNPLACED = -1
DAY, SIDE, SHAFTS = range(3)  # the columns of `Draft.runs`


class Starts(NamedTuple):
    """By side: the first day of its stage 1, or UNPLACED, and the lane that it runs in."""

    day: Ints
    lane: Ints

    @classmethod
    def unplaced(cls, instance: Instance) -> "Starts":
        return cls(np.full(2 * instance.orders, UNPLACED, np.int64), np.zeros(2 * instance.orders, np.int64))


class Outline(NamedTuple):
    """The stage 1s and completion days that a draft should come near. They need not keep any rule."""

    starts: Starts
    completion: Ints  # by order: a day, or DECLINED

    def priority(self) -> Ints:
        """The orders that are not declined, by completion day."""
        taken = np.flatnonzero(self.completion != DECLINED)
        return taken[np.argsort(self.completion[taken], kind="stable")]


@dataclass(frozen=True)
class Draft:
    starts: Starts
    runs: Ints  # a row for each side's stage 2 on one day, sorted by day
    completion: Ints  # by order: a day, or DECLINED


def new_draft(instance: Instance, starts: Starts, runs: object) -> Draft:
    """The draft with these rows of (day, side, shafts), in any order. An order whose work is missing is declined."""
    rows = np.asarray(runs, np.int64).reshape(-1, 3)
    rows = rows[np.argsort(rows[:, DAY], kind="stable")]
    completion = np.where(instance.size > 0, DECLINED, instance.floor)
    np.maximum.at(completion, rows[:, SIDE] // 2, np.maximum(rows[:, DAY], instance.floor[rows[:, SIDE] // 2]))
    return Draft(starts, rows, completion)


def draft_of(problem: Problem, instance: Instance, plan: Plan) -> Draft:
    """`plan` must be valid for `problem`, and lie within the horizon."""
    number, starts = side_numbers(problem), Starts.unplaced(instance)
    day_number = {day: index for index, day in enumerate(problem.working_days(instance.horizon))}
    committed = set(problem.committed)
    shafts: Counter[tuple[int, int]] = Counter()
    for task in plan.tasks:
        if committed and task in committed:
            continue
        day, side = day_number[task.date], number[task.order_id, task.side]
        if task.stage == 2:
            shafts[day, side] += 1
        elif starts.day[side] == UNPLACED:
            starts.day[side], starts.lane[side] = day, instance.lanes.of_shaft[day, task.shaft - 1]
    return new_draft(instance, starts, [(day, side, count) for (day, side), count in shafts.items()])
