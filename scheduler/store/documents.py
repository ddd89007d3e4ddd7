"""A scenario's inputs as JSON. A key that format 2 added may be missing, and then has its default."""

from collections.abc import Iterable
from datetime import date
from decimal import Decimal
from functools import partial

from scheduler.domain import CalendarDay, Enquiry, Order, Outage, Settings, SideProgress, WorkCalendar
from scheduler.domain.countries import stored_code
from scheduler.store.declared import Codec, read_declared, write_declared
from scheduler.store.packing import Json, exactly
from scheduler.store.scenario import ColumnChoices


def write_orders(orders: Iterable[Order]) -> Json:
    return [write_declared(order) for order in orders]


def read_orders(rows: Json) -> tuple[Order, ...]:
    return tuple(read_declared(Order, row) for row in rows)


def _write_enquiries(enquiries: Iterable[Enquiry]) -> Json:
    return [
        {
            "order": write_declared(enquiry.order),
            "margin": None if enquiry.margin is None else str(enquiry.margin),
            "forced": None if enquiry.forced is None else bool(enquiry.forced),
        }
        for enquiry in enquiries
    ]


def _read_enquiries(rows: Json) -> tuple[Enquiry, ...]:
    return tuple(
        Enquiry(
            order=read_declared(Order, row["order"]),
            margin=None if row["margin"] is None else Decimal(row["margin"]),
            forced=None if row["forced"] is None else exactly(bool, row["forced"]),
        )
        for row in rows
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
        country=stored_code(document["country"]),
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
        {
            "shaft": outage.shaft,
            "first_day": outage.first_day.isoformat(),
            "last_day": outage.last_day.isoformat(),
            "reason": outage.reason,
        }
        for outage in outages
    ]


def read_outages(rows: Json) -> tuple[Outage, ...]:
    return tuple(
        Outage(
            row["shaft"],
            date.fromisoformat(row["first_day"]),
            date.fromisoformat(row["last_day"]),
            exactly(str, row.get("reason", "")),
        )
        for row in rows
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


INPUTS = {
    "orders": Codec(write_orders, read_orders),
    "settings": Codec(write_declared, partial(read_declared, Settings)),
    "calendar": Codec(write_calendar, read_calendar),
    "outages": Codec(write_outages, read_outages),
    "columns": Codec(_copy_columns, _copy_columns),
    "enquiries": Codec(_write_enquiries, _read_enquiries),
    "currency": Codec(str, partial(exactly, str)),
}
