"""The sample order books, moved to any date."""

from dataclasses import dataclass, replace
from datetime import date, timedelta
from typing import NamedTuple

from scheduler.domain import ORDER_FIELDS, Enquiry, Order, Settings
from scheduler.intake import read_enquiries, read_machines, read_orders
from scheduler.locations import APP_FOLDER

FOLDER = APP_FOLDER / "sample_data"
FILES_START = date(2026, 6, 1)  # the Monday from which the files are meant to be planned


class SampleBook(NamedTuple):
    orders: tuple[Order, ...]
    start: date


@dataclass(frozen=True)
class Sample:
    """An order book for which `capacity` shafts are too few. `machines_file` names the machines that they are on."""

    key: str
    title: str
    description: str
    capacity: int = Settings.capacity
    machines_file: str | None = None

    def load(self, today: date) -> SampleBook:
        """The book from the first Monday on or after `today`. Moved by whole weeks, it is always the same problem."""
        start = _coming_monday(today)
        path = FOLDER / f"{self.key}.csv"
        orders = read_orders(path.read_bytes(), path.name).accepted()
        return SampleBook(tuple(_moved(order, start - FILES_START) for order in orders), start)

    def settings(self, settings: Settings, start: date) -> Settings:
        """The planner's `settings`, with the sample's start and plant."""
        if self.machines_file:
            settings = replace(settings, machines=read_machines((FOLDER / self.machines_file).read_bytes()).accepted())
        return replace(settings, start=start, capacity=self.capacity)


def sample_enquiries(start: date) -> tuple[Enquiry, ...]:
    """Enquiries for the weeks after `start`. They are made to compete with the busy month's orders."""
    enquiries = read_enquiries((FOLDER / "enquiries.csv").read_bytes()).accepted()
    return tuple(replace(each, order=_moved(each.order, _coming_monday(start) - FILES_START)) for each in enquiries)


def _coming_monday(today: date) -> date:
    return today + timedelta((FILES_START - today).days % 7)


def _moved(order: Order, by: timedelta) -> Order:
    dates = {name: getattr(order, name) for name, field in ORDER_FIELDS.items() if field.kind == "date"}
    return replace(order, **{name: day + by for name, day in dates.items() if day})


SAMPLES = (
    Sample("busy-month", "A busy month", "24 orders, and too few shafts to finish them all on time."),
    Sample("half-year", "Half a year", "130 orders that keep the plant full for six months."),
    Sample(
        "jigs-and-material",
        "Jigs and material",
        "32 orders on named machines, with few jigs, late material and repeat parts.",
        machines_file="machines.csv",
    ),
)
