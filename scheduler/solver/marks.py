"""Finds a draft that meets every "must be on time" mark, or the marks that conflict."""

from collections.abc import Callable
from dataclasses import replace
from datetime import date
from fractions import Fraction

import numpy as np

from scheduler.domain import ConflictError, Problem, UndecidedError
from scheduler.solver.alone import earliest_days
from scheduler.solver.backward import meet_deadlines
from scheduler.solver.best import Best
from scheduler.solver.draft import Draft, Starts, walk
from scheduler.solver.instance import Instance, Ints, sides_of
from scheduler.solver.rules import earliest_due_first
from scheduler.solver.runtime.clock import Clock

Optimise = Callable[[Best, Clock], None]

MOST_NAMED = 30


class _YesOrNo(Best):
    @property
    def settled(self) -> bool:
        return self.penalty == 0 or self.bound > 0


def meet_marks(problem: Problem, instance: Instance, clock: Clock, optimise: Optimise) -> Draft | None:
    """Other orders can always wait, so the marks can be met just when the marked orders alone can all be on time.

    None means that the horizon is too short for the others to wait.
    """
    earliest = earliest_days(instance)
    if len(hopeless := instance.missed_marks(earliest)):
        raise _cannot_be_on_time(problem, hopeless, instance.dates[earliest])
    marked = np.flatnonzero(instance.marked)
    answer = _can_all_be_on_time(instance, marked, clock, optimise)
    if answer.bound > 0:
        raise _conflict(problem, _fewest_that_conflict(instance, marked, clock, optimise))
    if answer.penalty > 0:
        late = marked[answer.instance.periods_late(answer.draft.completion) > 0]
        raise UndecidedError(
            'No plan that meets every "must be on time" mark was found in the time allowed. The nearest leaves these '
            f"late: {_names(problem, late)}. Allow more time, or unmark some orders.",
            _ids(problem, late),
        )
    deadlines, starts = np.full(instance.orders, instance.horizon), Starts.unplaced(instance)
    deadlines[marked] = answer.draft.completion
    starts.day[sides_of(marked)], starts.lane[sides_of(marked)] = answer.draft.starts
    return meet_deadlines(instance, deadlines, starts)


def _can_all_be_on_time(instance: Instance, orders: Ints, clock: Clock, optimise: Optimise) -> Best:
    alone = replace(
        instance.only(orders), marked=np.zeros(len(orders), bool), grains=(1,) * len(orders), grain=Fraction(1)
    )
    draft = walk(alone, earliest_due_first(alone))
    assert draft is not None, "the horizon has room for the whole book"
    answer = _YesOrNo(alone, draft)
    if not answer.settled:
        optimise(answer, clock)
    return answer


def _fewest_that_conflict(instance: Instance, orders: Ints, clock: Clock, optimise: Optimise) -> Ints:
    """Drops orders, in ever smaller groups and the latest due first, for as long as the rest provably conflict."""
    orders = orders[np.argsort(instance.due[orders], kind="stable")]
    size = len(orders)
    while size > 1 and clock.left:
        size = (size + 1) // 2
        for end in range(len(orders), 0, -size):
            rest = np.delete(orders, slice(max(0, end - size), end))
            if len(rest) and clock.left and _can_all_be_on_time(instance, rest, clock.share(0.2), optimise).bound > 0:
                orders = rest
    return np.sort(orders)


def _cannot_be_on_time(problem: Problem, orders: Ints, earliest: Ints) -> ConflictError:
    details = [
        f"{problem.orders[order].order_id} (due {problem.orders[order].due_date}, "
        f"not complete before {date.fromordinal(int(earliest[order]))})"
        for order in orders.tolist()
    ]
    return ConflictError(
        f'Marked "must be on time", but late even alone in the plant: {_listed(details)}. '
        "Remove the mark, or move the due date.",
        _ids(problem, orders),
    )


def _conflict(problem: Problem, orders: Ints) -> ConflictError:
    return ConflictError(
        f'These orders are marked "must be on time", but cannot all be: {_names(problem, orders)}. '
        "Unmark at least one, or add shafts or working days.",
        _ids(problem, orders),
    )


def _ids(problem: Problem, orders: Ints) -> list[str]:
    return [problem.orders[order].order_id for order in orders.tolist()]


def _names(problem: Problem, orders: Ints) -> str:
    return _listed(_ids(problem, orders))


def _listed(items: list[str]) -> str:
    more = f" and {len(items) - MOST_NAMED:,} more" if len(items) > MOST_NAMED else ""
    return ", ".join(items[:MOST_NAMED]) + more
