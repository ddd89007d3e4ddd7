"""Follows the released plan's timing as far as the problem allows, whatever that costs."""

from collections.abc import Iterator
from datetime import date

import numpy as np

from scheduler.domain import SIDES, Plan, Problem
from scheduler.solver.draft import Draft, Starts, walk
from scheduler.solver.instance import NEEDS_STAGE1, Instance, Ints
from scheduler.solver.naming import name_shafts
from scheduler.solver.room import Room
from scheduler.solver.rules import fitted, marked_first


def follow(problem: Problem, released: Plan) -> Plan | None:
    """A valid plan in which the work that no longer fits falls on the orders with most time. None if a mark is missed.

    Its shafts are named without regard to the released ones.
    """
    instance, _ = fitted(problem)
    drafts = [
        draft
        for draft in _drafts(problem, instance, released)
        if draft and not len(instance.missed_marks(draft.completion))
    ]
    if not drafts:
        return None
    return name_shafts(problem, instance, min(drafts, key=lambda draft: instance.penalty(draft.completion)))


def _drafts(problem: Problem, instance: Instance, released: Plan) -> Iterator[Draft | None]:
    finishes = [released.completion_dates.get(order.order_id, order.due_date) for order in problem.orders]
    completion = _day_numbers(instance, finishes)
    priority = np.lexsort((completion, instance.last_day_at_same_penalty(completion)))
    starts = _released_starts(problem, instance, released)
    yield walk(instance, priority, starts)
    yield walk(instance, priority)
    if instance.marked.any():
        yield walk(instance, marked_first(instance, priority), starts)
        yield walk(instance, marked_first(instance, priority))


def _released_starts(problem: Problem, instance: Instance, released: Plan) -> Starts:
    """Each released stage 1 on its day, or as soon after as it fits."""
    first_days = {(task.order_id, task.side): task.date for task in reversed(released.tasks) if task.stage == 1}
    names = [(order.order_id, side) for order in problem.orders for side in SIDES]
    sides = [side for side in np.flatnonzero(instance.ready == NEEDS_STAGE1).tolist() if names[side] in first_days]
    days = _day_numbers(instance, [first_days[names[side]] for side in sides])
    starts, room = Starts.unplaced(instance), Room(instance)
    for day, side in sorted(zip(days.tolist(), sides, strict=True)):
        for start in range(day, instance.horizon):
            if (lane := room.lane_for_stage1(start)) is not None:
                starts.day[side], starts.lane[side] = start, lane
                room.take_stage1(start, lane)
                break
    return starts


def _day_numbers(instance: Instance, dates: list[date]) -> Ints:
    return np.searchsorted(instance.dates[:-1], [each.toordinal() for each in dates])
