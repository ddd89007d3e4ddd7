"""Finds a draft in which every order keeps its last allowed day, or the orders that conflict.

"Must be on time", "finish by" and the lateness limit each set such a day.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from time import monotonic

import numpy as np

from scheduler.domain import ConflictError, Order, Problem, UndecidedError
from scheduler.domain.alone import EmptyPlant
from scheduler.solver.baselines import earliest_dates
from scheduler.solver.construct.dispatch import dispatch_draft
from scheduler.solver.construct.priorities import earliest_due_first
from scheduler.solver.incumbent import Incumbent
from scheduler.solver.model.arrays import Ints
from scheduler.solver.model.draft import Draft
from scheduler.solver.model.instance import NO_LAST_DATE, Instance
from scheduler.solver.model.subplants import joined
from scheduler.solver.runtime.clock import Clock

Optimise = Callable[[Incumbent, Clock], None]

MOST_NAMED = 12
SECONDS_TO_NARROW_DOWN = 3.0


class _YesOrNo(Incumbent):
    @property
    def settled(self) -> bool:
        return self.cost == 0 or self.bound > 0

    @property
    def cutoff(self) -> float:
        return 1e-6


def keep_last_days(problem: Problem, instance: Instance, clock: Clock, optimise: Optimise) -> Draft | None:
    """Other orders can always wait or be declined, so the days can be kept just when those orders alone can keep them.

    None means that the horizon is too short for the others to wait.
    """
    needed = np.flatnonzero(~instance.costs.optional)
    bound = needed[instance.last_date[needed] != NO_LAST_DATE]
    _refuse_hopeless(problem, [problem.orders[order] for order in bound.tolist()])
    answer = _can_keep(instance, bound, clock, optimise)
    if answer is None:
        return None
    if answer.bound > 0:
        clock = replace(clock, end=min(clock.end, monotonic() + SECONDS_TO_NARROW_DOWN))
        raise _conflict(problem, _fewest_that_conflict(instance, bound, clock, optimise))
    if answer.cost > 0:
        raise _undecided(problem, bound[answer.draft.completion > instance.last_day[bound]])
    kept = joined(instance, [(bound, answer.draft)])
    priority = needed[np.argsort(instance.costs.due[needed], kind="stable")]
    return dispatch_draft(instance, priority, kept.starts, kept.runs)


def _can_keep(instance: Instance, orders: Ints, clock: Clock, optimise: Optimise) -> Incumbent | None:
    """Solves the problem of these orders alone, in which each period past a last allowed day costs 1."""
    part = instance.only(orders)
    part = replace(
        part, costs=part.costs.counting_periods_past(part.last_date), last_date=np.full(len(orders), NO_LAST_DATE)
    )
    if (draft := dispatch_draft(part, earliest_due_first(part))) is None:
        return None
    answer = _YesOrNo(part, draft)
    if not answer.settled:
        optimise(answer, clock)
    return answer


def _fewest_that_conflict(instance: Instance, orders: Ints, clock: Clock, optimise: Optimise) -> Ints:
    """Drops orders, in ever smaller groups and the latest first, for as long as the rest provably conflict."""
    orders = orders[np.argsort(instance.last_date[orders], kind="stable")]
    size = len(orders)
    while size > 1 and clock.left:
        size = (size + 1) // 2
        for end in range(len(orders), 0, -size):
            rest = np.delete(orders, slice(max(0, end - size), end))
            answer = _can_keep(instance, rest, clock.share(0.2), optimise) if len(rest) and clock.left else None
            if answer and answer.bound > 0:
                orders = rest
    return np.sort(orders)


def _refuse_hopeless(problem: Problem, orders: Sequence[Order]) -> None:
    plant = EmptyPlant(problem)
    hopeless = [
        order for order in orders if (day := problem.last_allowed_day(order)) and not plant.can_complete(order, day)
    ]
    if not hopeless:
        return
    earliest = earliest_dates(problem)
    only_marks = _only_marks(problem, hopeless)
    details = [
        f"{order.order_id} ({f'due {order.due_date}' if only_marks else _demand(problem, order)}, "
        f"not complete before {earliest[order.order_id]})"
        for order in hopeless
    ]
    raise ConflictError(
        f'Marked "must be on time", but late even alone in the plant: {_listed(details)}. '
        "Remove the mark, or move the due date."
        if only_marks
        else f"These orders cannot finish in time even alone in the plant: {_listed(details)}. Allow them a later day.",
        [order.order_id for order in hopeless],
    )


def _conflict(problem: Problem, numbers: Ints) -> ConflictError:
    orders = [problem.orders[order] for order in numbers.tolist()]
    return ConflictError(
        f'These orders are marked "must be on time", but cannot all be: {_names(problem, orders)}. '
        "Unmark at least one, or add shafts or working days."
        if _only_marks(problem, orders)
        else f"These orders cannot all finish in time: {_names(problem, orders)}. "
        "Allow at least one a later day, or add shafts, jigs or working days.",
        [order.order_id for order in orders],
    )


def _undecided(problem: Problem, numbers: Ints) -> UndecidedError:
    orders = [problem.orders[order] for order in numbers.tolist()]
    return UndecidedError(
        'No plan that meets every "must be on time" mark was found in the time allowed. The nearest leaves these '
        f"late: {_names(problem, orders)}. Allow more time, or unmark some orders."
        if _only_marks(problem, orders)
        else "No plan in which every order finishes in time was found in the time allowed. The nearest leaves these "
        f"too late: {_names(problem, orders)}. Search for longer, or allow some orders a later day.",
        [order.order_id for order in orders],
    )


def _is_for_mark(problem: Problem, order: Order) -> bool:
    return order.must_be_on_time and problem.last_allowed_day(order) == problem.last_day_within(order, 0)


def _has_own_rule(problem: Problem, order: Order) -> bool:
    return _is_for_mark(problem, order) or problem.last_allowed_day(order) == order.finish_by


def _only_marks(problem: Problem, orders: Sequence[Order]) -> bool:
    return all(_is_for_mark(problem, order) for order in orders)


def _demand(problem: Problem, order: Order) -> str:
    """The order's own rule. The lateness limit never makes an order hopeless, as such an order is exempt."""
    return "must be on time" if _is_for_mark(problem, order) else f"finish by {problem.last_allowed_day(order)}"


def _names(problem: Problem, orders: Sequence[Order]) -> str:
    if _only_marks(problem, orders):
        return _listed([order.order_id for order in orders])
    # The lateness limit can bind a whole book, so it is stated once, after the orders with a rule of their own.
    own = [order for order in orders if _has_own_rule(problem, order)]
    limited = [order.order_id for order in orders if not _has_own_rule(problem, order)]
    groups = [_listed([f"{order.order_id} ({_demand(problem, order)})" for order in own])] if own else []
    if limited:
        groups.append(f"{_listed(limited)} (within the lateness limit)")
    return "; ".join(groups)


def _listed(items: list[str]) -> str:
    more = f" and {len(items) - MOST_NAMED:,} more" if len(items) > MOST_NAMED else ""
    return ", ".join(items[:MOST_NAMED]) + more
