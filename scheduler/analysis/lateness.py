"""Why an order is late, and what it would cost to have it on time."""

from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import cache
from itertools import combinations
from threading import Event
from typing import Literal

from scheduler.analysis.difference import Difference, price_change
from scheduler.analysis.effort import Effort, ignore
from scheduler.analysis.variants import variant
from scheduler.domain import InputError, Lateness, Order, Problem, Result
from scheduler.domain.values import days_after
from scheduler.replanning import Situation
from scheduler.solver import earliest_dates

Cause = Literal["material", "jigs", "hand decision"]


@dataclass(frozen=True)
class LateOrder:
    """`earliest_date` is the order's completion alone in the plant, but for work that is under way or pinned.

    Where that date is too late, `causes` are what holds it back, and `earliest_without_causes` is the date without
    them. `put_first` names the orders that run while it waits because a hand decision says when they must finish.
    """

    lateness: Lateness
    earliest_date: date
    shipping_days: int = 0
    causes: tuple[Cause, ...] = ()
    earliest_without_causes: date | None = None
    put_first: tuple[str, ...] = ()

    @property
    def gives_way(self) -> bool:
        """True if it could be on time, at the expense of others. False if no plan has it on time."""
        return self.is_on_time(self.earliest_date)

    def is_on_time(self, completion: date) -> bool:
        return (self.lateness.order.due_date - completion).days >= self.shipping_days


def why_late(result: Result, situation: Situation | None = None) -> tuple[LateOrder, ...]:
    """The reason for each late order, the dearest first.

    A problem does not tell hand decisions from other dates and pins. The `situation` that it was made from does.
    """
    late = sorted((row for row in result.lateness if row.days_late), key=lambda row: -row.penalty)
    return _explained(result, late, situation)


def why_order_is_late(result: Result, order_id: str, situation: Situation | None = None) -> LateOrder | None:
    """As `why_late`, for one order. None if it is on time."""
    late = [row for row in result.lateness if row.days_late and row.order.order_id == order_id]
    return next(iter(_explained(result, late, situation)), None)


def cost_of_on_time(
    result: Result,
    order_id: str,
    *,
    time_limit: float = 30.0,
    seed: int = 0,
    model: str = "auto",
    on_progress: Callable[[Difference], None] = ignore,
    cancel: Event | None = None,
) -> Difference:
    """What marking an order "must be on time" adds to the total penalty, and which orders slip.

    Raises ConflictError if it cannot be on time, by itself or together with the orders that are already marked.
    """
    if order_id not in result.problem.orders_by_id:
        raise InputError(f"Order {order_id} is not among the orders to plan.")
    problem = variant(result.problem, orders=[replace(result.problem.orders_by_id[order_id], must_be_on_time=True)])
    return price_change(result, problem, Effort(time_limit, seed, model, cancel), on_progress)


def out_of_reach(problem: Problem, orders: Iterable[Order]) -> dict[str, date]:
    """By id: the earliest delivery of each of `orders` that misses its due or "finish by" date even alone."""
    earliest = earliest_dates(problem)
    return {
        order.order_id: days_after(earliest[order.order_id], problem.settings.shipping_days_of(order))
        for order in orders
        if earliest[order.order_id] > min(problem.last_day_within(order, 0), order.finish_by or date.max)
    }


def _explained(result: Result, rows: Sequence[Lateness], situation: Situation | None) -> tuple[LateOrder, ...]:
    alone = _Alone(result.problem, {row.order.order_id for row in rows}, situation)
    hurried = {decision.order_id for decision in alone.decisions if decision.kind == "finish_by"}
    hurried_tasks = [task for task in result.plan.tasks if task.order_id in hurried] if hurried else []
    reasons = []
    for row in rows:
        order, problem = row.order, result.problem
        late = LateOrder(row, alone.earliest(())[order.order_id], problem.settings.shipping_days_of(order))
        if late.gives_way:
            first, last = problem.first_day(order), problem.last_day_within(order, 0)
            others = {task.order_id for task in hurried_tasks if first <= task.date <= last} - {order.order_id}
            reasons.append(replace(late, put_first=tuple(sorted(others))))
        elif causes := alone.causes(order):
            reasons.append(replace(late, causes=causes, earliest_without_causes=alone.earliest(causes)[order.order_id]))
        else:
            reasons.append(late)
    return tuple(reasons)


class _Alone:
    """The earliest dates of some orders, each alone in the plant, with and without what may hold them back."""

    def __init__(self, problem: Problem, order_ids: Collection[str], situation: Situation | None) -> None:
        self.problem, self.order_ids, self.situation = problem, order_ids, situation
        self.decisions = situation.decided.in_force if situation else ()
        self.earliest = cache(self._earliest)

    def causes(self, order: Order) -> tuple[Cause, ...]:
        """The fewest obstacles without which it could be on time, or else as early as without them all.

        Where there is a choice of such obstacles, each of them is named.
        """
        present: dict[Cause, object] = {
            "material": self.problem.first_day(order) > self.problem.settings.start,
            "jigs": self.problem.settings.max_shafts_of(order),
            "hand decision": self.decisions,
        }
        suspects = tuple(cause for cause, is_present in present.items() if is_present)
        goal = max(self.problem.last_day_within(order, 0), self.earliest(suspects)[order.order_id])
        for size in range(len(suspects)):
            if enough := [each for each in combinations(suspects, size) if self.earliest(each)[order.order_id] <= goal]:
                return tuple(cause for cause in suspects if any(cause in each for each in enough))
        return suspects

    def _earliest(self, without: tuple[Cause, ...]) -> dict[str, date]:
        problem, not_before = self.problem, {}
        if self.situation and "hand decision" in without:
            problem = self.situation.decided.undecided
        else:
            not_before = {each.order_id: each.day for each in self.decisions if each.kind == "not_before"}
        # The other orders matter only through their work that cannot move.
        needed = {*self.order_ids, *(done.order_id for done in problem.progress)}
        needed.update(task.order_id for task in problem.pinned)
        orders, settings = [order for order in problem.orders if order.order_id in needed], problem.settings
        if "material" in without:
            orders = [replace(order, material_date=not_before.get(order.order_id)) for order in orders]
        if "jigs" in without:
            orders, settings = [replace(order, max_shafts=None) for order in orders], replace(settings, max_shafts=None)
        return earliest_dates(replace(problem, orders=tuple(orders), settings=settings))
