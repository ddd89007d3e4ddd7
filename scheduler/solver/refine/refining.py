"""The last step of a solve: among plans that cost no more, it takes the one that suits the floor best."""

import logging
import threading
from collections.abc import Callable
from dataclasses import replace
from datetime import date
from itertools import islice, takewhile
from time import monotonic

import numpy as np

from scheduler.domain import Plan, Problem, Result, check
from scheduler.domain.pricing import exact_penalty
from scheduler.domain.settings import EARLIEST_FINISH
from scheduler.solver.construct.assign_shafts import grid_of_draft
from scheduler.solver.construct.shaft_grid import IDLE, Grid, count_kept, draft_of_grid, grid_of_tasks, plan_of_grid
from scheduler.solver.construct.warm_start import drafts_like
from scheduler.solver.model.arrays import Flags, Ints
from scheduler.solver.model.instance import LONGEST_HORIZON, Instance, build_instance
from scheduler.solver.model.lanes import TAKEN
from scheduler.solver.refine.earliness import earliest
from scheduler.solver.refine.free_lateness import with_fewest_late
from scheduler.solver.runtime import compiling
from scheduler.solver.runtime.clock import Clock

SHARE_FOR_FREE_LATENESS = 0.5
FAILURE_NOTE = "The plan is valid, but the step that cuts its changeovers failed. The log has the details."

_log = logging.getLogger(__name__)


def refine_plan(
    result: Result,
    stay_close_to: Plan | None = None,
    time_limit: float = 2.0,
    cancel: threading.Event | None = None,
    on_status: Callable[[str], None] | None = None,
) -> Result:
    """A result with the same bound and notes, and no higher penalty, whose plan is refined for the floor.

    It keeps as much of `stay_close_to` as it can. The rest has few changeovers, or is finished early, as the setting
    `prefer` says. With no time, or once `cancel` is set, it still makes one quick pass. `on_status` is as for `solve`.
    """
    began = monotonic()
    try:
        plan = _refined(result, stay_close_to, Clock(began + time_limit, cancel), on_status)
        refined = result if plan is result.plan else replace(result, plan=plan)
        if refined.total_penalty > result.total_penalty:
            raise RuntimeError(f"The penalty rose from {result.total_penalty} to {refined.total_penalty}.")
    except Exception:
        # The search's plan is checked and may have taken minutes to find, so a fault here must not lose it.
        _log.exception("Refining the plan failed.")
        return result.with_proof(result.lower_bound, result.seconds, [*dict.fromkeys((*result.notes, FAILURE_NOTE))])
    return refined.with_proof(refined.lower_bound, result.seconds + monotonic() - began)


def _refined(result: Result, released_plan: Plan | None, clock: Clock, on_status: Callable[[str], None] | None) -> Plan:
    began, problem = monotonic(), result.problem
    if len(result.plan.tasks) == len(problem.committed):
        return result.plan
    if released_plan and (unchanged := _still_as_good(result, released_plan)):
        return unchanged
    instance = build_instance(problem, _horizon(problem, result.plan, released_plan))
    released = _released_grid(problem, instance, released_plan)
    given = grid_of_tasks(problem, instance, result.plan.tasks)
    draft = draft_of_grid(instance, given)
    clock.end -= 2 * (monotonic() - began)  # making the new plan and checking it take about twice as long as this did
    if released_plan and released is not None and clock.left:
        given = _nearest_start(problem, instance, given, released_plan, released)
        draft = draft_of_grid(instance, given)
    punctual = with_fewest_late(instance, draft, _on_time(problem, released_plan), clock.share(SHARE_FOR_FREE_LATENESS))
    early = earliest(instance, punctual)
    # An order that is pulled into a cheaper period stays there, unless the released plan may need it back.
    deadlines = _deadlines(instance, (early if released is None else punctual).completion)
    grid = grid_of_draft(problem, instance, early, released)
    if released is not None and punctual is draft:
        grid = max(grid, given, key=lambda each: count_kept(each, released))

    if released is not None or problem.settings.prefer != EARLIEST_FINISH or problem.settings.machines:
        compiling.load(clock, on_status, "refine")
        from scheduler.solver.refine.annealing import annealed

        grid = annealed(problem, instance, grid, deadlines, released, clock)
    return plan_of_grid(problem, instance, grid)


def _still_as_good(result: Result, released: Plan) -> Plan | None:
    """What is left of the released plan, if that is a plan for the problem as it stands, and costs no more."""
    problem = result.problem
    start, book = problem.settings.start, problem.orders_by_id
    tasks = tuple(task for task in released.tasks if task.date >= start and task.order_id in book)
    if len(tasks) != problem.shaft_days or check(problem, plan := Plan(tasks)):
        return None
    costs = [
        sum(exact_penalty(problem, order, each.completion_dates[order.order_id]) for order in problem.orders)
        for each in (plan, result.plan)
    ]
    return plan if costs[0] <= costs[1] else None


def _horizon(problem: Problem, plan: Plan, released: Plan | None) -> int:
    """The working days of both plans, and enough more for an order to make way to the very end."""
    settings = problem.settings
    last = max(each.last_date or settings.start for each in (plan, released or plan))
    within = takewhile(lambda day: day <= last, problem.calendar.working_days(settings.start))
    days = sum(1 for _ in islice(within, LONGEST_HORIZON))
    return days + max(
        order.sides * (settings.stage1_days_of(order) + 1)
        + order.sides
        * order.quantity
        // (problem.daily_output(order) * (settings.max_shafts_of(order) or settings.capacity))
        for order in problem.orders
    )


def _released_grid(problem: Problem, instance: Instance, released: Plan | None) -> Grid | None:
    """The released work that a new plan is free to keep. None if there is none."""
    if released is None:
        return None
    grid = grid_of_tasks(problem, instance, released.tasks)
    needed = np.column_stack([instance.stage1, instance.work]).ravel()  # by code
    grid[(instance.lanes.of_shaft == TAKEN) | (needed[grid] == 0)] = IDLE
    return grid if (grid != IDLE).any() else None


def _nearest_start(problem: Problem, instance: Instance, given: Grid, plan: Plan, released: Grid) -> Grid:
    """The annealing holds each order to its penalty. Dispatch in the released turn may share out the total anew."""
    budget = instance.costs.total(draft_of_grid(instance, given).completion)
    others = (
        grid_of_draft(problem, instance, draft, released)
        for draft in drafts_like(problem, instance, plan)
        if draft and not len(instance.too_late(draft.completion)) and instance.costs.total(draft.completion) <= budget
    )
    return max((given, *others), key=lambda each: count_kept(each, released))


def _on_time(problem: Problem, released: Plan | None) -> Flags:
    """By order: whether the released plan has it on time."""
    if released is None:
        return np.zeros(len(problem.orders), np.bool_)
    ends = released.completion_dates
    return np.array([ends.get(each.order_id, date.max) <= problem.last_day_within(each, 0) for each in problem.orders])


def _deadlines(instance: Instance, completion: Ints) -> Ints:
    """By order: the last day at its present cost. An order that is on time stays so, even if lateness is free."""
    deadlines = instance.deadlines_at_same_cost(completion)
    due = np.searchsorted(instance.dates, instance.costs.due, side="right") - 1
    return np.where(completion <= due, np.minimum(deadlines, due), deadlines)
