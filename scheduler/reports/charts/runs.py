"""Shaft-days merged into the bars of a Gantt chart."""

from collections.abc import Container
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

from scheduler.domain import Plan, Result, Side
from scheduler.reports.charts.window import Window


class Work(NamedTuple):
    """What all days of a bar have in common. `late` work lies after its order's due date."""

    order_id: str
    side: Side
    stage: int
    late: bool
    changed: bool


@dataclass
class Run:
    """The same work on neighbouring shafts, on calendar days in a row. A day off ends a run."""

    work: Work
    first_shaft: int
    last_shaft: int
    first_day: date
    last_day: date
    quantity: int

    @property
    def days(self) -> int:
        return (self.last_day - self.first_day).days + 1

    @property
    def middle(self) -> float:
        return (self.first_shaft + self.last_shaft) / 2

    def lies_beside(self, other: "Run") -> bool:
        same = (self.work, self.first_day, self.last_day) == (other.work, other.first_day, other.last_day)
        return same and self.first_shaft == other.last_shaft + 1


def runs_in(result: Result, window: Window, released: Plan | None = None) -> list[Run]:
    """The bars in view. Work is `changed` where `released` has other work, or none, on that shaft and day."""
    orders = result.problem.orders_by_id
    # The quantity is left out: which day of a side makes the odd remainder changes nothing on the shop floor.
    before: Container[object] = {task[:-1] for task in window.tasks(released)} if released else ()
    runs: list[Run] = []
    latest: dict[int, Run] = {}
    for task in window.tasks(result.plan):
        late = task.date > orders[task.order_id].due_date
        work = Work(task.order_id, task.side, task.stage, late, released is not None and task[:-1] not in before)
        run = latest.get(task.shaft)
        if run and run.work == work and (task.date - run.last_day).days == 1:
            run.last_day = task.date
            run.quantity += task.quantity
        else:
            latest[task.shaft] = Run(work, task.shaft, task.shaft, task.date, task.date, task.quantity)
            runs.append(latest[task.shaft])
    return _joined(runs)


def _joined(runs: list[Run]) -> list[Run]:
    """Runs that lie side by side become one. Stage 2 often spans a dozen shafts, and a browser pays for each bar."""
    joined: list[Run] = []
    for run in runs:
        if joined and run.lies_beside(last := joined[-1]):
            last.last_shaft = run.last_shaft
            last.quantity += run.quantity
        else:
            joined.append(run)
    return joined
