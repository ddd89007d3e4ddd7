"""A plan as a grid of working days by shafts, and the ways between a grid, a draft and a plan.

A cell holds IDLE, or a code: twice the number of its side, plus 1 in stage 2. So `code >> 1` is the side, which is
IDLE again for an idle cell. Shafts count from 0. A grid includes committed work, and spans the instance's horizon.
"""

from collections.abc import Sequence
from datetime import date

import numpy as np
from numpy.typing import NDArray

from scheduler.domain import SIDES, Plan, Problem, Task
from scheduler.solver.model.arrays import Ints
from scheduler.solver.model.draft import Draft, Starts, new_draft
from scheduler.solver.model.instance import Instance, side_numbers
from scheduler.solver.model.lanes import TAKEN

Grid = NDArray[np.int32]

IDLE = -1


def grid_of_tasks(problem: Problem, instance: Instance, tasks: Sequence[Task]) -> Grid:
    """Tasks for a day, a shaft or a side that the problem does not have are left out."""
    grid = np.full(instance.lanes.of_shaft.shape, IDLE, np.int32)
    if not tasks:
        return grid
    capacity, numbers = problem.settings.capacity, side_numbers(problem)
    days = {date.fromordinal(ordinal): day for day, ordinal in enumerate(instance.dates[:-1].tolist())}
    codes = {
        days[when] * capacity + shaft - 1: 2 * numbers[order_id, side] + stage - 1
        for when, shaft, order_id, side, stage, _ in tasks
        if when in days and 1 <= shaft <= capacity and (order_id, side) in numbers and stage in (1, 2)
    }
    grid.ravel()[list(codes)] = list(codes.values())
    return grid


def first_sides(problem: Problem) -> Grid:
    """By shaft: the side that it last ran before the start, or IDLE if that is none of the book's."""
    sides = np.full(problem.settings.capacity, IDLE, np.int32)
    numbers = side_numbers(problem) if problem.first_setups else {}
    for shaft, name in problem.first_setups.items():
        if 1 <= shaft <= len(sides):
            sides[shaft - 1] = numbers.get(name, IDLE)
    return sides


def count_kept(grid: Grid, released: Grid) -> int:
    return int(np.count_nonzero((grid == released) & (grid != IDLE)))


def count_changeovers(grid: Grid, setups: Grid) -> int:
    """`setups` is as `first_sides` gives it."""
    sides = np.vstack([setups, grid >> 1]).T
    counted = sides != IDLE
    counted[:, 0] = True
    shafts, days = np.nonzero(counted)
    return int(np.count_nonzero(np.diff(sides[shafts, days])[days[1:] > 0]))


def draft_of_grid(instance: Instance, grid: Grid) -> Draft:
    days, shafts, codes = _free_work(instance, grid)
    in_stage2, starts = codes % 2 == 1, Starts.unplaced(instance)
    sides, firsts = np.unique(codes[~in_stage2] >> 1, return_index=True)
    starts.day[sides] = days[~in_stage2][firsts]
    starts.lane[sides] = instance.lanes.of_shaft[starts.day[sides], shafts[~in_stage2][firsts]]
    count = max(1, len(instance.work))
    keys, widths = np.unique(days[in_stage2] * count + (codes[in_stage2] >> 1), return_counts=True)
    return new_draft(instance, starts, np.column_stack([keys // count, keys % count, widths]))


def plan_of_grid(problem: Problem, instance: Instance, grid: Grid) -> Plan:
    days, shafts, codes = _free_work(instance, grid)
    dates = np.array([date.fromordinal(ordinal) for ordinal in instance.dates.tolist()], object)
    order_ids = np.array([order.order_id for order in problem.orders], object)
    columns = (
        dates[days],
        shafts + 1,
        order_ids[codes >> 2],
        np.array(SIDES, object)[(codes >> 1) % 2],
        codes % 2 + 1,
        _quantities(problem, instance, codes),
    )
    tasks = map(Task._make, zip(*(column.tolist() for column in columns), strict=True))
    return Plan((*problem.committed, *tasks))


def _free_work(instance: Instance, grid: Grid) -> tuple[Ints, Ints, Ints]:
    """The day, shaft and code of each task that is not committed, by day and shaft."""
    days, shafts = np.nonzero((grid != IDLE) & (instance.lanes.of_shaft != TAKEN))
    return days, shafts, grid[days, shafts].astype(np.int64)


def _quantities(problem: Problem, instance: Instance, codes: Ints) -> Ints:
    """Full days come first, and each later shaft-day is left at least one part to make."""
    to_make = np.array([problem.work_left(each, side).quantity for each in problem.orders for side in SIDES], np.int64)
    numbers = side_numbers(problem) if problem.pinned else {}
    for task in problem.pinned:
        to_make[numbers[task.order_id, task.side]] -= task.quantity

    tasks = np.flatnonzero(codes % 2)
    tasks = tasks[np.argsort(codes[tasks], kind="stable")]
    sides = codes[tasks] >> 1
    output = np.array([problem.daily_output(order) for order in problem.orders], np.int64)[sides // 2]
    days_before = np.arange(len(tasks)) - np.searchsorted(sides, sides)
    spare_parts = (to_make - instance.work)[sides]
    quantities = np.zeros(len(codes), np.int64)
    quantities[tasks] = np.clip(1 + spare_parts - days_before * (output - 1), 1, output)
    return quantities
