"""The days that a chart shows."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta

from scheduler.domain import Result


@dataclass(frozen=True)
class Window:
    """A range of dates, both ends included."""

    first_day: date
    last_day: date

    @classmethod
    def whole(cls, result: Result) -> "Window":
        start = result.problem.settings.start
        return cls(start, result.plan.last_date or start)

    @property
    def days(self) -> int:
        return (self.last_day - self.first_day).days + 1

    def dates(self) -> Iterator[date]:
        return (self.first_day + timedelta(offset) for offset in range(self.days))
