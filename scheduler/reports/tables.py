"""A plan as rows and headline figures. Dates stay dates, and money stays exact."""

from collections import Counter
from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from itertools import takewhile
from typing import NamedTuple

from scheduler.domain import ORDER_FIELDS, Order, Result, Settings, Task

COLUMN_TITLES = {
    "date": "Date",
    "shaft": "Shaft",
    "order_id": "Order",
    "customer": "Customer",
    "side": "Side",
    "stage": "Stage",
    "quantity": "Quantity",
    "revenue": "Revenue",
    "due_date": "Due date",
    "completion_date": "Complete on",
    "days_late": "Days late",
    "periods_late": "Periods late",
    "penalty": "Penalty",
}


class Headline(NamedTuple):
    """`shaft_use` is the share of the available shaft-days that have work, from the start to the last finish."""

    total_penalty: Decimal
    late_orders: int
    orders: int
    last_finish: date | None
    shaft_use: float


class LatenessRow(NamedTuple):
    """One row of lateness.csv."""

    order_id: str
    quantity: int
    revenue: Decimal
    due_date: date
    completion_date: date
    days_late: int
    periods_late: int
    penalty: Decimal


class DayLoad(NamedTuple):
    """How many shafts are in each stage on a working day, and how many could run."""

    date: date
    stage1: int
    stage2: int
    available: int


def order_columns(orders: Sequence[Order]) -> list[str]:
    """The required fields, then each optional one that some order fills."""
    return [
        name
        for name, field in ORDER_FIELDS.items()
        if field.required or any(getattr(order, name) != field.default for order in orders)
    ]


def schedule_columns(settings: Settings) -> list[str]:
    return [*Task._fields, *(["machine"] if settings.machines else [])]


def headline(result: Result) -> Headline:
    available = sum(map(result.problem.shafts_on, _working_days(result)))
    use = len(result.plan.tasks) / available if available else 0.0
    return Headline(result.total_penalty, result.late_orders, len(result.lateness), result.plan.last_date, use)


def lateness_rows(result: Result) -> list[LatenessRow]:
    """A row for each order, in the order of the book."""
    return [
        LatenessRow(
            row.order.order_id,
            row.order.quantity,
            row.order.revenue,
            row.order.due_date,
            row.completion_date,
            row.days_late,
            row.periods_late,
            row.penalty,
        )
        for row in result.lateness
    ]


def lateness_totals(result: Result) -> dict[str, int | Decimal]:
    """The sums of the lateness table's columns of numbers."""
    return {
        "quantity": sum(row.order.quantity for row in result.lateness),
        "revenue": sum((row.order.revenue for row in result.lateness), Decimal()),
        "days_late": sum(row.days_late for row in result.lateness),
        "periods_late": sum(row.periods_late for row in result.lateness),
        "penalty": result.total_penalty,
    }


def daily_load(result: Result) -> list[DayLoad]:
    """The load of each working day, from the start to the last finish."""
    load = Counter((task.date, task.stage) for task in result.plan.tasks)
    return [DayLoad(day, load[day, 1], load[day, 2], result.problem.shafts_on(day)) for day in _working_days(result)]


def _working_days(result: Result) -> list[date]:
    last = result.plan.last_date
    days = result.problem.calendar.working_days(result.problem.settings.start)
    return list(takewhile(lambda day: day <= last, days)) if last else []
