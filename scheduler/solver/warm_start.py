"""Drafts from an earlier plan, which may be for other settings or other orders."""

from collections.abc import Iterator

import numpy as np

from scheduler.domain import SIDES, Plan, Problem, Task
from scheduler.solver.backward import meet_deadlines
from scheduler.solver.draft import Draft, Starts, walk
from scheduler.solver.instance import NEEDS_STAGE1, Instance, Ints
from scheduler.solver.room import Room


def drafts_like(problem: Problem, instance: Instance, plan: Plan) -> Iterator[Draft | None]:
    """If `plan` is valid for `problem` and lies within the horizon, the first draft makes no order later."""
    completion = _completion_days(problem, instance, plan)
    starts = _starts_that_still_fit(problem, instance, plan)
    yield meet_deadlines(instance, completion, starts)
    due_day = np.searchsorted(instance.dates, instance.due)
    priority = np.argsort(np.where(completion < instance.horizon, completion, due_day), kind="stable")
    yield walk(instance, priority, starts)
    yield walk(instance, priority)


def _completion_days(problem: Problem, instance: Instance, plan: Plan) -> Ints:
    """The horizon stands for an order that `plan` does not have."""
    never = int(instance.dates[-1])
    dates = [plan.completion_dates.get(order.order_id) for order in problem.orders]
    days = np.searchsorted(instance.dates, [day.toordinal() if day else never for day in dates])
    return np.minimum(days, instance.horizon)


def _starts_that_still_fit(problem: Problem, instance: Instance, plan: Plan) -> Starts:
    firsts: dict[tuple[str, str], Task] = {}
    for task in plan.tasks:
        if task.stage == 1:
            firsts.setdefault((task.order_id, task.side), task)
    day_number = {ordinal: day for day, ordinal in enumerate(instance.dates[:-1].tolist())}
    starts, room = Starts.unplaced(instance), Room(instance)
    for side in np.flatnonzero(instance.ready == NEEDS_STAGE1).tolist():
        first = firsts.get((problem.orders[side // 2].order_id, SIDES[side % 2]))
        if first is None or (day := day_number.get(first.date.toordinal())) is None:
            continue
        lane = int(instance.lanes.of_shaft[day, first.shaft - 1]) if first.shaft <= problem.settings.capacity else -1
        if lane >= 0 and room.fits_stage1(day, lane):
            room.take_stage1(day, lane)
            starts.day[side], starts.lane[side] = day, lane
    return starts
