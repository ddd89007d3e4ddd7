"""The part of a plan that a chart shows."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from operator import attrgetter

from scheduler.domain import Plan, Result, Task


@dataclass(frozen=True)
class Window:
    """A range of dates and a range of shafts, all four ends included."""

    first_day: date
    last_day: date
    first_shaft: int
    last_shaft: int

    @classmethod
    def whole(cls, result: Result) -> "Window":
        settings = result.problem.settings
        return cls(settings.start, result.plan.last_date or settings.start, 1, settings.capacity)

    @property
    def days(self) -> int:
        return (self.last_day - self.first_day).days + 1

    @property
    def shafts(self) -> int:
        return self.last_shaft - self.first_shaft + 1

    def dates(self) -> Iterator[date]:
        return (self.first_day + timedelta(offset) for offset in range(self.days))

    def tasks(self, plan: Plan) -> list[Task]:
        """The tasks in view, by date and shaft."""
        first = bisect_left(plan.tasks, self.first_day, key=attrgetter("date"))
        end = bisect_right(plan.tasks, self.last_day, key=attrgetter("date"))
        return [task for task in plan.tasks[first:end] if self.first_shaft <= task.shaft <= self.last_shaft]
