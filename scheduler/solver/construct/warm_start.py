"""Drafts from an earlier plan, which may be for other settings or other orders."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from scheduler.domain import InputError, Plan, Problem, check
from scheduler.solver.construct.dispatch import dispatch_draft, dispatch_outline
from scheduler.solver.construct.priorities import last_days_first
from scheduler.solver.model.costs import DECLINED
from scheduler.solver.model.draft import UNPLACED, Draft, Outline, Starts, draft_of
from scheduler.solver.model.instance import Instance, side_numbers, sides_of


def drafts_like(problem: Problem, instance: Instance, plan: Plan) -> Iterator[Draft | None]:
    """If `plan` is valid for `problem` and lies within the horizon, it is the only one.

    Otherwise its stage 1s are kept or placed afresh, its new orders come by due date or last, and those that it has
    too late come first. An order that may be declined is declined if `plan` does not have it.
    """
    outline = outline_of(problem, instance, plan)
    taken = np.flatnonzero(outline.completion != DECLINED)
    fits = len(plan.tasks) == instance.size[taken].sum() + len(problem.committed)
    if fits and (outline.completion < instance.horizon).all() and _is_valid(problem, taken.tolist(), plan):
        yield draft_of(problem, instance, plan)
        return
    yield dispatch_outline(instance, outline)
    priority = outline.priority()
    yield dispatch_draft(instance, priority)
    if new := [order for order in taken.tolist() if problem.orders[order].order_id not in plan.completion_dates]:
        new_last = outline.completion.copy()
        new_last[new] = instance.horizon
        yield dispatch_outline(instance, outline._replace(completion=new_last))
    if len(too_late := instance.too_late(outline.completion)):
        outline.starts.day[sides_of(too_late)], outline.completion[too_late] = UNPLACED, 0
        yield dispatch_outline(instance, outline)
        yield dispatch_draft(instance, last_days_first(instance, priority))


def outline_of(problem: Problem, instance: Instance, plan: Plan) -> Outline:
    """An order that `plan` lacks is complete on its due date, or is declined if it may be."""
    ends = [plan.completion_dates.get(order.order_id) for order in problem.orders]
    is_known = np.array([day is not None for day in ends], bool)
    ordinals = np.where(is_known, [day.toordinal() if day else 0 for day in ends], instance.costs.due)
    days = np.maximum(0, np.searchsorted(instance.dates, ordinals, side="right") - 1)
    return Outline(_starts(problem, instance, plan), np.where(is_known | ~instance.costs.optional, days, DECLINED))


def _is_valid(problem: Problem, taken: list[int], plan: Plan) -> bool:
    if len(taken) < len(problem.orders):
        try:
            problem = replace(problem, orders=tuple(problem.orders[order] for order in taken))
        except InputError:  # an order that is left out has work under way
            return False
    return not check(problem, plan)


def _starts(problem: Problem, instance: Instance, plan: Plan) -> Starts:
    """A stage 1 whose shaft is taken or gone tries lane 0."""
    number, starts = side_numbers(problem), Starts.unplaced(instance)
    firsts = {number.get((task.order_id, task.side)): task for task in reversed(plan.tasks) if task.stage == 1}
    day_number = {ordinal: day for day, ordinal in enumerate(instance.dates[:-1].tolist())}
    for side in np.flatnonzero(instance.stage1).tolist():
        if (first := firsts.get(side)) and (day := day_number.get(first.date.toordinal())) is not None:
            lane = instance.lanes.of_shaft[day, first.shaft - 1] if first.shaft <= problem.settings.capacity else 0
            starts.day[side], starts.lane[side] = day, max(0, lane)
    return starts
