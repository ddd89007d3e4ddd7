"""Reads the tables that Shaftplan takes, from files as planners have them. Where it cannot be sure, it asks."""

from scheduler.domain import CalendarDay, Order, Outage, Task
from scheduler.intake.choices import Choices, Repairs
from scheduler.intake.findings import Finding, ReadingError
from scheduler.intake.kind import Kind
from scheduler.intake.orders import ORDERS
from scheduler.intake.plant_tables import CALENDAR, OUTAGES, PROGRESS, SCHEDULE, ProgressRow
from scheduler.intake.reader import read_table
from scheduler.intake.reading import Reading

__all__ = [
    "CALENDAR",
    "ORDERS",
    "OUTAGES",
    "PROGRESS",
    "SCHEDULE",
    "Choices",
    "Finding",
    "Kind",
    "ProgressRow",
    "Reading",
    "ReadingError",
    "Repairs",
    "read_calendar",
    "read_orders",
    "read_outages",
    "read_progress",
    "read_schedule",
    "read_table",
]


def read_orders(data: bytes, name: str = "", choices: Choices | None = None) -> Reading[Order]:
    """The order book in a file's `data`. Messages call the file `name`."""
    return read_table(ORDERS, data, name, choices)


def read_calendar(data: bytes, name: str = "", choices: Choices | None = None) -> Reading[CalendarDay]:
    return read_table(CALENDAR, data, name, choices)


def read_outages(data: bytes, name: str = "", choices: Choices | None = None) -> Reading[Outage]:
    return read_table(OUTAGES, data, name, choices)


def read_progress(data: bytes, name: str = "", choices: Choices | None = None) -> Reading[ProgressRow]:
    return read_table(PROGRESS, data, name, choices)


def read_schedule(data: bytes, name: str = "", choices: Choices | None = None) -> Reading[Task]:
    return read_table(SCHEDULE, data, name, choices)
