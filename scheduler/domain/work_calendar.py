"""Which days the plant works, and with how many shafts."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from datetime import date, timedelta
from functools import cached_property
from itertools import pairwise

from scheduler.domain import countries, limits
from scheduler.domain.errors import InputError
from scheduler.domain.values import assign, plain_date, whole_number

WEEKDAYS = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")
USUAL_WEEKEND = frozenset({5, 6})


@dataclass(frozen=True)
class CalendarDay:
    """A single day that overrides weekend and country: a closure, an extra working day or a short day."""

    date: date
    working: bool
    capacity: int | None = None
    name: str = ""

    def __post_init__(self) -> None:
        assign(self, date=plain_date("A calendar day", self.date))
        if self.capacity is not None:
            shafts = whole_number(f"The capacity on {self.date}", self.capacity, 0, limits.MAX_SHAFTS)
            working = self.working and shafts > 0  # a day with no shafts is a day off
            assign(self, working=working, capacity=shafts if working else None)


@dataclass(frozen=True)
class WorkCalendar:
    """Single `days` override the `weekend`, which overrides the `country`'s.

    `country` is CODE or CODE-REGION. `weekend` holds weekdays, Monday being 0; None means the country's weekend, or
    Saturday and Sunday where there is no country.
    """

    country: str | None = None
    weekend: frozenset[int] | None = None
    days: tuple[CalendarDay, ...] = ()

    def __post_init__(self) -> None:
        assign(self, country=countries.country_code(self.country) if self.country else None)
        assign(self, days=tuple(sorted(self.days, key=lambda day: day.date)))
        if self.weekend is not None:
            assign(self, weekend=frozenset(whole_number("A weekend day", day, 0, 6) for day in self.weekend))
            if len(self.weekend) == len(WEEKDAYS):
                raise InputError("The weekend covers the whole week. Leave at least one weekday to work on.")
        for day, following in pairwise(self.days):
            if day.date == following.date:
                raise InputError(f"The calendar lists {day.date} twice. Keep one of the two.")

    def single_day(self, day: date) -> CalendarDay | None:
        """The override for `day`, if there is one."""
        return self._by_date.get(day)

    def with_days(self, days: Iterable[CalendarDay]) -> "WorkCalendar":
        """This calendar with `days` added, replacing any on the same dates."""
        return replace(self, days=tuple((self._by_date | {day.date: day for day in days}).values()))

    def is_working(self, day: date) -> bool:
        if single := self.single_day(day):
            return single.working
        if self.country and countries.is_make_up_day(self.country, day):
            return True
        return not self.is_weekend(day) and not (self.country and countries.holiday_name(self.country, day))

    def is_weekend(self, day: date) -> bool:
        if self.weekend is not None:
            return day.weekday() in self.weekend
        return countries.is_weekend(self.country, day) if self.country else day.weekday() in USUAL_WEEKEND

    def name(self, day: date) -> str:
        """What the planner or the country calls `day`; blank for an ordinary one."""
        if single := self.single_day(day):
            return single.name
        if self.country and countries.is_make_up_day(self.country, day):
            return "Make-up working day"
        return (self.country and countries.holiday_name(self.country, day)) or ""

    def shafts(self, day: date, capacity: int) -> int:
        """How many of the plant's `capacity` shafts may run on `day`."""
        if not self.is_working(day):
            return 0
        single = self.single_day(day)
        return min(capacity, single.capacity) if single and single.capacity else capacity

    def working_days(self, first: date) -> Iterator[date]:
        """The working days from `first` on."""
        for offset in range((date.max - first).days + 1):
            day = first + timedelta(offset)
            if self.is_working(day):
                yield day

    @cached_property
    def _by_date(self) -> dict[date, CalendarDay]:
        return {day.date: day for day in self.days}


def parse_weekend(text: str) -> frozenset[int]:
    """The weekdays in text such as "sat,sun" or "none"."""
    names = [name.strip().lower() for name in text.split(",")]
    if names == ["none"]:
        return frozenset()
    for name in names:
        if name not in WEEKDAYS:
            raise InputError(f'"{name}" is not a weekday. List some of {",".join(WEEKDAYS)}, or write none.')
    return frozenset(WEEKDAYS.index(name) for name in names)


def format_weekend(weekend: frozenset[int]) -> str:
    """The text that `parse_weekend` reads as `weekend`."""
    return ",".join(WEEKDAYS[day] for day in sorted(weekend)) or "none"
