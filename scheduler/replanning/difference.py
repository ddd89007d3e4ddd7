"""What would change if a new plan replaced the released one."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from fractions import Fraction

from scheduler.domain import Order, Result, Task
from scheduler.domain.money import to_cents
from scheduler.domain.pricing import exact_penalty
from scheduler.replanning.situation import Situation


@dataclass(frozen=True)
class Move:
    """An order whose completion date differs. `released_date` is None for one that the released plan did not have."""

    order: Order
    released_date: date | None
    new_date: date
    released_penalty: Decimal
    new_penalty: Decimal

    @property
    def days_later(self) -> int | None:
        return (self.new_date - self.released_date).days if self.released_date else None


@dataclass(frozen=True)
class PlanDifference:
    """Compares like with like: the orders that are still to plan, on today's due dates and penalty terms.

    `shaft_days` counts the released tasks from today on. One is kept if the same stage of the same side still runs on
    its shaft and day.
    """

    released_penalty: Decimal
    new_penalty: Decimal
    moves: tuple[Move, ...]
    shaft_days: int
    shaft_days_kept: int

    @property
    def share_kept(self) -> float:
        return self.shaft_days_kept / self.shaft_days if self.shaft_days else 1.0


def plan_difference(situation: Situation, result: Result) -> PlanDifference:
    """`result` beside the plan in force in `situation`. The costliest moves come first."""
    problem, promised = result.problem, situation.baseline.plan.completion_dates
    moves, released_penalty = [], Fraction()
    for row in result.lateness:
        released_date = promised.get(row.order.order_id)
        before = exact_penalty(problem, row.order, released_date) if released_date else Fraction()
        released_penalty += before
        if released_date != row.completion_date:
            after = exact_penalty(problem, row.order, row.completion_date)
            moves.append(Move(row.order, released_date, row.completion_date, to_cents(before), to_cents(after)))
    moves.sort(key=lambda move: (move.released_penalty - move.new_penalty, -(move.days_later or 0)))
    released = {_place(task) for task in situation.released_plan.tasks} if situation.released_plan else set()
    kept = sum(_place(task) in released for task in result.plan.tasks)
    return PlanDifference(to_cents(released_penalty), result.total_penalty, tuple(moves), len(released), kept)


def _place(task: Task) -> Task:
    return task._replace(quantity=0)
