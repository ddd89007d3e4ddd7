"""Why an order is late, and what it would cost to have it on time."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from datetime import date
from threading import Event

from scheduler.analysis.difference import Difference, price_change
from scheduler.analysis.effort import Effort, ignore
from scheduler.domain import InputError, Lateness, Order, Result
from scheduler.solver import earliest_dates


@dataclass(frozen=True)
class LateOrder:
    """`earliest_date` is the order's completion alone in the plant, but for work that is under way or pinned."""

    lateness: Lateness
    earliest_date: date

    @property
    def gives_way(self) -> bool:
        """True if it could be on time, at the expense of others. False if no plan has it on time."""
        return self.earliest_date <= self.lateness.order.due_date


def why_late(result: Result) -> tuple[LateOrder, ...]:
    """The reason for each late order, the dearest first."""
    late = sorted((row for row in result.lateness if row.days_late), key=lambda row: -row.penalty)
    earliest = earliest_dates(result.problem) if late else {}
    return tuple(LateOrder(row, earliest[row.order.order_id]) for row in late)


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
    problem = replace(result.problem, orders=with_mark(result.problem.orders, order_id, True))
    return price_change(result, problem, Effort(time_limit, seed, model, cancel), on_progress)


def with_mark(orders: Iterable[Order], order_id: str, marked: bool) -> tuple[Order, ...]:
    return tuple(replace(order, must_be_on_time=marked) if order.order_id == order_id else order for order in orders)
