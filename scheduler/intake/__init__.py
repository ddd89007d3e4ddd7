"""Reads the tables that Shaftplan takes, from files as planners have them. Where it cannot be sure, it asks."""

from collections.abc import Sequence

from scheduler.domain import CalendarDay, Enquiry, Machine, Order, Outage, Task
from scheduler.intake.choices import Choices, Repairs
from scheduler.intake.columns.kind import Kind
from scheduler.intake.findings import Finding, ReadingError
from scheduler.intake.formats.table import trim
from scheduler.intake.order_line import OrderLine
from scheduler.intake.reader import read_table
from scheduler.intake.reading import Reading
from scheduler.intake.tables.calendar import CALENDAR
from scheduler.intake.tables.enquiries import ENQUIRIES
from scheduler.intake.tables.machines import MACHINES
from scheduler.intake.tables.orders.book import ORDERS
from scheduler.intake.tables.outages import OUTAGES, outages_on
from scheduler.intake.tables.progress import PROGRESS, ListedRun, ProgressRow
from scheduler.intake.tables.schedule import SCHEDULE
from scheduler.intake.values.amounts import in_cents

__all__ = [
    "CALENDAR",
    "ENQUIRIES",
    "MACHINES",
    "ORDERS",
    "OUTAGES",
    "PROGRESS",
    "SCHEDULE",
    "Choices",
    "Finding",
    "Kind",
    "ListedRun",
    "OrderLine",
    "ProgressRow",
    "Reading",
    "ReadingError",
    "Repairs",
    "in_cents",
    "outages_on",
    "read_calendar",
    "read_enquiries",
    "read_machines",
    "read_orders",
    "read_outages",
    "read_progress",
    "read_schedule",
    "read_table",
    "trim",
]


def read_orders(data: bytes, name: str = "", choices: Choices | None = None) -> Reading[Order]:
    """The order book in a file's `data`. Messages call the file `name`."""
    return read_table(ORDERS, data, name, choices)


def read_calendar(data: bytes, name: str = "", choices: Choices | None = None) -> Reading[CalendarDay]:
    return read_table(CALENDAR, data, name, choices)


def read_enquiries(data: bytes, name: str = "", choices: Choices | None = None) -> Reading[Enquiry]:
    return read_table(ENQUIRIES, data, name, choices)


def read_machines(data: bytes, name: str = "", choices: Choices | None = None) -> Reading[Machine]:
    return read_table(MACHINES, data, name, choices)


def read_outages(
    data: bytes, name: str = "", choices: Choices | None = None, machines: Sequence[Machine] = ()
) -> Reading[Outage]:
    """The outages in a file's `data`. A row may name one of the `machines` in place of a shaft."""
    return read_table(outages_on(machines), data, name, choices)


def read_progress(data: bytes, name: str = "", choices: Choices | None = None) -> Reading[ProgressRow]:
    return read_table(PROGRESS, data, name, choices)


def read_schedule(data: bytes, name: str = "", choices: Choices | None = None) -> Reading[Task]:
    return read_table(SCHEDULE, data, name, choices)
