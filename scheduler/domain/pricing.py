"""What a plan costs."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from fractions import Fraction

from scheduler.domain.money import share_cents
from scheduler.domain.order import Order
from scheduler.domain.plan import Plan
from scheduler.domain.problem import Problem
from scheduler.domain.settings import Settings


@dataclass(frozen=True)
class Lateness:
    """When one order is complete, and what that costs. `days_late` counts from delivery."""

    order: Order
    completion_date: date
    days_late: int
    periods_late: int
    penalty: Decimal


def days_late(settings: Settings, order: Order, completion: date) -> int:
    return max(0, (completion - order.due_date).days + settings.shipping_days_of(order))


def periods_late(problem: Problem, order: Order, completion: date) -> int:
    return -(-days_late(problem.settings, order, completion) // problem.settings.penalty_period)


def exact_penalty(problem: Problem, order: Order, completion: date) -> Fraction:
    periods = periods_late(problem, order, completion)
    return problem.penalty_per_period(order) * periods if periods else Fraction()


def price(problem: Problem, plan: Plan) -> tuple[Lateness, ...]:
    """Each order's lateness in a valid plan. The penalties add up to the exact total, rounded once."""
    finishes = [(order, plan.completion_dates[order.order_id]) for order in problem.orders]
    penalties = share_cents([exact_penalty(problem, order, day) for order, day in finishes])
    return tuple(
        Lateness(order, day, days_late(problem.settings, order, day), periods_late(problem, order, day), penalty)
        for (order, day), penalty in zip(finishes, penalties, strict=True)
    )
