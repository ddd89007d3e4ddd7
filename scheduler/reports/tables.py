"""A plan as rows and headline figures. Dates stay dates, and money stays exact."""

from collections import Counter
from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from itertools import takewhile
from typing import NamedTuple

from scheduler import wording
from scheduler.domain import ORDER_FIELDS, Field, Order, Problem, Result, Settings, Task
from scheduler.domain.fields import Kind
from scheduler.domain.values import days_after

_PLAN_COLUMNS: tuple[tuple[str, Kind, str], ...] = (
    ("date", "date", "Date"),
    ("shaft", "whole", "Shaft"),
    ("machine", "text", "Machine"),
    ("side", "text", "Side"),
    ("stage", "whole", "Stage"),
    ("completion_date", "date", "Complete on"),
    ("delivery_date", "date", "Delivered on"),
    ("days_late", "whole", "Days late"),
    ("periods_late", "whole", "Periods late"),
    ("penalty", "money", "Penalty"),
)
# Every column of a plan's tables, by its name in files.
COLUMNS = ORDER_FIELDS | {name: Field(kind, label, label.lower()) for name, kind, label in _PLAN_COLUMNS}


class Headline(NamedTuple):
    """`shaft_use` is the share of the available shaft-days that have work, from the start to the last finish."""

    total_penalty: Decimal
    late_orders: int
    orders: int
    last_finish: date | None
    shaft_use: float


class LatenessRow(NamedTuple):
    """One row of lateness.csv. `completion_date` is the last day of work, and `days_late` counts from delivery."""

    order_id: str
    quantity: int
    revenue: Decimal
    due_date: date
    completion_date: date
    days_late: int
    periods_late: int
    penalty: Decimal
    delivery_date: date
    part: str


class DayLoad(NamedTuple):
    """How many shafts are in each stage on a working day, and how many could run."""

    date: date
    stage1: int
    stage2: int
    available: int


def column_title(name: str, settings: Settings, currency: str = "") -> str:
    """The heading of one of COLUMNS, such as "Weeks late" or "Penalty (EUR)"."""
    if name == "periods_late":
        return wording.periods_late_heading(settings.penalty_period)
    field = COLUMNS[name]
    return wording.money_heading(field.label, currency) if field.kind == "money" else field.label


def order_columns(orders: Sequence[Order]) -> list[str]:
    """The required fields, then each optional one that some order fills."""
    return [
        name
        for name, field in ORDER_FIELDS.items()
        if field.required or any(getattr(order, name) != field.default for order in orders)
    ]


def lateness_columns(problem: Problem) -> list[str]:
    """The fields of `LatenessRow`. The last two are left out where no order has shipping days, or a part."""
    in_use = {
        "delivery_date": any(map(problem.settings.shipping_days_of, problem.orders)),
        "part": any(order.part for order in problem.orders),
    }
    return [name for name in LatenessRow._fields if in_use.get(name, True)]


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
            days_after(row.completion_date, result.problem.settings.shipping_days_of(row.order)),
            row.order.part,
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
