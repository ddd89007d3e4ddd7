"""Shaft-days joined into runs: the bars of the board and of the chart, and what a planner pins by hand."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable
from datetime import date
from itertools import pairwise, takewhile

from scheduler.domain.plan import Task
from scheduler.domain.problem import Problem

Run = tuple[Task, ...]
"""One stage of one side, on one shaft, on working days in a row."""


def runs_of(problem: Problem, tasks: Iterable[Task], kind: Callable[[Task], Hashable] | None = None) -> list[Run]:
    """The runs of `tasks`, by shaft and date. A run also ends where the `kind` of its tasks changes."""
    by_shaft: dict[int, list[Task]] = defaultdict(list)
    for task in tasks:
        by_shaft[task.shaft].append(task)
    last = max((on_shaft[-1].date for on_shaft in by_shaft.values()), default=date.min)
    day_after = dict(pairwise(takewhile(last.__ge__, problem.calendar.working_days(problem.settings.start))))
    runs: list[list[Task]] = []
    for shaft in sorted(by_shaft):
        next_day, work = None, None
        for task in by_shaft[shaft]:
            its_work = task.order_id, task.side, task.stage, kind and kind(task)
            if task.date == next_day and its_work == work:
                runs[-1].append(task)
            else:
                runs.append([task])
            next_day, work = day_after.get(task.date), its_work
    return list(map(tuple, runs))
