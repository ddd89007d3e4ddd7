"""What the planner has decided by hand on the board."""

from dataclasses import dataclass
from datetime import date
from typing import Literal

from scheduler.domain.plan import Task
from scheduler.domain.values import assign, plain_date


@dataclass(frozen=True)
class Decision:
    """An order is to finish by `day`, is not to start before `day`, or has `tasks` pinned, the first on `day`."""

    kind: Literal["finish_by", "not_before", "pin"]
    order_id: str
    day: date
    tasks: tuple[Task, ...] = ()

    def __post_init__(self) -> None:
        assign(self, day=plain_date("The day of a decision", self.day), tasks=tuple(sorted(self.tasks)))
