"""A schedule: what each shaft does on each day."""

from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import NamedTuple

from scheduler.domain.order import Side
from scheduler.domain.values import assign


class Task(NamedTuple):
    """One shaft-day, and one row of schedule.csv. `stage` is 1 or 2, and `quantity` is 0 in stage 1."""

    date: date
    shaft: int
    order_id: str
    side: Side
    stage: int
    quantity: int


@dataclass(frozen=True)
class Plan:
    """Tasks, sorted by date and shaft. Whether they keep the rules is for `check` to say."""

    tasks: tuple[Task, ...] = ()

    def __post_init__(self) -> None:
        assign(self, tasks=tuple(sorted(self.tasks)))

    @cached_property
    def completion_dates(self) -> dict[str, date]:
        """The date of each order's last stage-2 task."""
        return {task.order_id: task.date for task in self.tasks if task.stage == 2}

    @property
    def last_date(self) -> date | None:
        return self.tasks[-1].date if self.tasks else None
