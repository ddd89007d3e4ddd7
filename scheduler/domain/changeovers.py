"""Where a shaft takes up a side other than the one that it last ran."""

from collections.abc import Iterator
from typing import NamedTuple

from scheduler.domain.order import Side
from scheduler.domain.plan import Plan, Task
from scheduler.domain.problem import Problem


class Changeover(NamedTuple):
    """The shaft's first task on the new side, and the order and side that it ran before, if it ran any."""

    task: Task
    before: tuple[str, Side] | None


def changeovers(problem: Problem, plan: Plan) -> Iterator[Changeover]:
    """By date and shaft. Idle days in between change nothing."""
    last = dict(problem.first_setups)
    for task in plan.tasks:
        before, side = last.get(task.shaft), (task.order_id, task.side)
        if before != side:
            last[task.shaft] = side
            yield Changeover(task, before)
