"""A scenario's inputs as JSON.

Every key is spelled out here, and none is taken from a class, so that renaming a field cannot change what is stored.
"""

from collections.abc import Callable, Iterable
from datetime import date
from decimal import Decimal
from typing import Any, NamedTuple

from scheduler.domain import CalendarDay, Order, Outage, Settings, SideProgress, WorkCalendar
from scheduler.store.packing import Json, exactly
from scheduler.store.scenario import ColumnChoices


def write_order(order: Order) -> Json:
    return {
        "order_id": order.order_id,
        "quantity": order.quantity,
        "revenue": str(order.revenue),
        "due_date": order.due_date.isoformat(),
        "customer": order.customer,
        "daily_output": order.daily_output,
        "penalty_rate": None if order.penalty_rate is None else str(order.penalty_rate),
        "must_be_on_time": bool(order.must_be_on_time),
    }


def read_order(row: Json) -> Order:
    return Order(
        order_id=row["order_id"],
        quantity=row["quantity"],
        revenue=Decimal(row["revenue"]),
        due_date=date.fromisoformat(row["due_date"]),
        customer=exactly(str, row["customer"]),
        daily_output=row["daily_output"],
        penalty_rate=None if row["penalty_rate"] is None else Decimal(row["penalty_rate"]),
        must_be_on_time=exactly(bool, row["must_be_on_time"]),
    )


def write_orders(orders: Iterable[Order]) -> Json:
    return [write_order(order) for order in orders]


def read_orders(rows: Json) -> tuple[Order, ...]:
    return tuple(read_order(row) for row in rows)


def write_settings(settings: Settings) -> Json:
    return {
        "start": settings.start.isoformat(),
        "stage1_days": settings.stage1_days,
        "daily_output": settings.daily_output,
        "penalty_rate": str(settings.penalty_rate),
        "penalty_period": settings.penalty_period,
        "capacity": settings.capacity,
    }


def read_settings(document: Json) -> Settings:
    return Settings(
        start=date.fromisoformat(document["start"]),
        stage1_days=document["stage1_days"],
        daily_output=document["daily_output"],
        penalty_rate=Decimal(document["penalty_rate"]),
        penalty_period=document["penalty_period"],
        capacity=document["capacity"],
    )


def write_calendar(calendar: WorkCalendar) -> Json:
    return {
        "country": calendar.country,
        "weekend": None if calendar.weekend is None else sorted(calendar.weekend),
        "days": [
            {"date": day.date.isoformat(), "working": bool(day.working), "capacity": day.capacity, "name": day.name}
            for day in calendar.days
        ],
    }


def read_calendar(document: Json) -> WorkCalendar:
    return WorkCalendar(
        country=document["country"],
        weekend=None if document["weekend"] is None else frozenset(document["weekend"]),
        days=tuple(
            CalendarDay(
                date=date.fromisoformat(row["date"]),
                working=exactly(bool, row["working"]),
                capacity=row["capacity"],
                name=exactly(str, row["name"]),
            )
            for row in document["days"]
        ),
    )


def write_outages(outages: Iterable[Outage]) -> Json:
    return [
        {"shaft": outage.shaft, "first_day": outage.first_day.isoformat(), "last_day": outage.last_day.isoformat()}
        for outage in outages
    ]


def read_outages(rows: Json) -> tuple[Outage, ...]:
    return tuple(
        Outage(row["shaft"], date.fromisoformat(row["first_day"]), date.fromisoformat(row["last_day"])) for row in rows
    )


def write_side_progress(done: SideProgress) -> Json:
    return {
        "order_id": done.order_id,
        "side": done.side,
        "stage1_days_done": done.stage1_days_done,
        "shaft": done.shaft,
        "quantity_made": done.quantity_made,
        "stage1_finished": bool(done.stage1_finished),
    }


def read_side_progress(row: Json) -> SideProgress:
    return SideProgress(
        order_id=exactly(str, row["order_id"]),
        side=row["side"],
        stage1_days_done=row["stage1_days_done"],
        shaft=row["shaft"],
        quantity_made=row["quantity_made"],
        stage1_finished=exactly(bool, row["stage1_finished"]),
    )


def write_optional_date(day: date | None) -> Json:
    return None if day is None else day.isoformat()


def read_optional_date(text: Json) -> date | None:
    return None if text is None else date.fromisoformat(text)


def _copy_columns(columns: ColumnChoices) -> dict[str, dict[str, str]]:
    return {
        exactly(str, layout): {exactly(str, key): exactly(str, value) for key, value in choices.items()}
        for layout, choices in columns.items()
    }


class Codec(NamedTuple):
    write: Callable[[Any], Json]
    read: Callable[[Json], Any]


INPUTS = {
    "orders": Codec(write_orders, read_orders),
    "settings": Codec(write_settings, read_settings),
    "calendar": Codec(write_calendar, read_calendar),
    "outages": Codec(write_outages, read_outages),
    "columns": Codec(_copy_columns, _copy_columns),
}
