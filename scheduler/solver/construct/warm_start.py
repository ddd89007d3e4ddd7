"""Drafts from an earlier plan, which may be for other settings or other orders."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from scheduler.domain import InputError, Plan, Problem, check
from scheduler.solver.construct.dispatch import dispatch_draft
from scheduler.solver.construct.free_shafts import FreeShafts
from scheduler.solver.model.draft import UNPLACED, Draft, Starts, draft_of
from scheduler.solver.model.instance import Instance, side_numbers


def drafts_like(problem: Problem, instance: Instance, plan: Plan) -> Iterator[Draft | None]:
    """If `plan` is valid for `problem` and lies within the horizon, it is the only one.

    An order that may be declined is declined if `plan` does not have it.
    """
    never = int(instance.dates[-1])
    dates = [plan.completion_dates.get(order.order_id) for order in problem.orders]
    ordinals = np.array([day.toordinal() if day else never for day in dates], np.int64)
    is_known = np.array([day is not None for day in dates], bool)
    taken = np.flatnonzero(is_known | ~instance.costs.optional)
    fits = len(plan.tasks) == instance.size[taken].sum() + len(problem.committed) and (ordinals[taken] < never).all()
    if fits and _is_valid(problem, taken.tolist(), plan):
        yield draft_of(problem, instance, plan)
        return
    priority = taken[np.argsort(np.where(is_known, ordinals, instance.costs.due)[taken], kind="stable")]
    yield dispatch_draft(instance, priority, _starts_that_still_fit(problem, instance, plan))
    yield dispatch_draft(instance, priority)


def _is_valid(problem: Problem, taken: list[int], plan: Plan) -> bool:
    if len(taken) < len(problem.orders):
        try:
            problem = replace(problem, orders=tuple(problem.orders[order] for order in taken))
        except InputError:  # an order that is left out has work under way
            return False
    return not check(problem, plan)


def _starts_that_still_fit(problem: Problem, instance: Instance, plan: Plan) -> Starts:
    number, starts, free = side_numbers(problem), Starts.unplaced(instance), FreeShafts(instance)
    firsts = {number.get((task.order_id, task.side)): task for task in reversed(plan.tasks) if task.stage == 1}
    day_number = {ordinal: day for day, ordinal in enumerate(instance.dates[:-1].tolist())}
    for side in np.flatnonzero(instance.stage1).tolist():
        first = firsts.get(side)
        day = day_number.get(first.date.toordinal(), UNPLACED) if first else UNPLACED
        if first is None or day < instance.release[side] or first.shaft > problem.settings.capacity:
            continue
        lane, days = int(instance.lanes.of_shaft[day, first.shaft - 1]), int(instance.stage1[side])
        if lane >= 0 and free.fits_stage1(day, days, lane):
            free.take_stage1(day, days, lane)
            starts.day[side], starts.lane[side] = day, lane
    return starts
