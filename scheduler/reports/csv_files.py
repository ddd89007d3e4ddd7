"""Shaftplan's clean CSV files: UTF-8, commas, ISO dates and a decimal point."""

import re
from collections.abc import Iterable, Sequence
from decimal import Decimal
from operator import attrgetter

from scheduler.domain import CalendarDay, Machine, Order, Outage, Result
from scheduler.reports.tables import lateness_columns, lateness_rows, order_columns, schedule_columns
from scheduler.text_guard import guard

# Without the byte-order mark, Excel reads the file in the computer's legacy code page.
ENCODING = "utf-8-sig"

CALENDAR_COLUMNS = ("date", "working", "capacity", "name")
OUTAGE_COLUMNS = ("shaft", "first_day", "last_day")
MACHINE_COLUMNS = ("machine", "shafts")

# Semicolons and tabs too, which a spreadsheet may be set to split at. The csv module cannot be told to quote those.
_NEEDS_QUOTES = re.compile(r'[",;\t\r\n]')


def table_text(header: Sequence[str], rows: Iterable[Iterable[object]]) -> str:
    """Any table as CSV. Only `str` cells count as text, so pass numbers and dates as they are."""
    return "".join(",".join(map(_cell, row)) + "\n" for row in (header, *rows))


def table_csv(header: Sequence[str], rows: Iterable[Iterable[object]]) -> bytes:
    """`table_text` as a file that Excel opens."""
    return table_text(header, rows).encode(ENCODING)


def orders_csv(orders: Sequence[Order]) -> bytes:
    """The required columns, then each optional one that some order fills."""
    return _fields_csv(order_columns(orders), orders)


def calendar_csv(days: Iterable[CalendarDay]) -> bytes:
    return _fields_csv(CALENDAR_COLUMNS, days)


def outages_csv(outages: Sequence[Outage]) -> bytes:
    reason = ["reason"] if any(outage.reason for outage in outages) else []
    return _fields_csv([*OUTAGE_COLUMNS, *reason], outages)


def machines_csv(machines: Iterable[Machine]) -> bytes:
    return table_csv(MACHINE_COLUMNS, ((machine.name, machine.shafts) for machine in machines))


def lateness_csv(result: Result) -> bytes:
    return _fields_csv(lateness_columns(result.problem), lateness_rows(result))


def schedule_csv(result: Result) -> bytes:
    """Where the plant's machines are named, a last column gives each shaft's machine."""
    settings = result.problem.settings
    # A plan can have millions of rows but few ids, dates and machines, so each of those is formatted once.
    shafts = range(settings.capacity + 1)
    endings = [f",{_cell(settings.machine_of(shaft))}\n" if settings.machines else "\n" for shaft in shafts]
    ids = {order_id: _cell(order_id) for order_id in result.problem.orders_by_id}
    dates = {day: _cell(day) for day in {task.date for task in result.plan.tasks}}
    rows = "".join(
        f"{dates[day]},{shaft},{ids[order_id]},{side},{stage},{quantity}{endings[shaft]}"
        for day, shaft, order_id, side, stage, quantity in result.plan.tasks
    )
    return (table_text(schedule_columns(settings), []) + rows).encode(ENCODING)


def _fields_csv(columns: Sequence[str], values: Iterable[object]) -> bytes:
    return table_csv(columns, map(attrgetter(*columns), values))


def _cell(value: object) -> str:
    match value:
        case None:
            return ""
        case bool():
            return "yes" if value else "no"
        case Decimal():
            whole, _, decimals = f"{value:f}".partition(".")
            return f"{whole}.{decimals.rstrip('0'):0<2}"  # at least the cents, and never rounded
        case str():
            text = guard(value)
            return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text
        case _:
            return str(value)
