"""A plan as the shop floor reads it: for each shaft, what runs on a day or in a week."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from itertools import groupby, pairwise
from typing import Literal, NamedTuple

from scheduler.domain import Order, Outage, Problem, Result, Side, Task
from scheduler.replanning.baseline import SideKey, key_of


class Run(NamedTuple):
    """Working days in a row on which one shaft does one stage of one side.

    `start` is "changeover" where the shaft last ran another side, which is then `after`; "set-up" for its first work;
    and "goes on" otherwise. `stage1_days` says which days of stage 1 these are, counting from 1.
    """

    shaft: int
    first_day: date
    last_day: date
    order: Order
    side: Side
    stage: int
    quantity: int
    stage1_days: range
    start: Literal["goes on", "set-up", "changeover"]
    after: SideKey | None


@dataclass(frozen=True)
class WorkList:
    """`runs` are sorted by shaft and date. `outages` are those that touch these days."""

    first_day: date
    last_day: date
    runs: tuple[Run, ...]
    outages: tuple[Outage, ...]
    idle_shafts: tuple[int, ...]
    stage1_days: int

    @property
    def changeovers(self) -> int:
        """A shaft's first set-up counts as one."""
        return sum(run.start != "goes on" for run in self.runs)


def work_list(result: Result, first_day: date, last_day: date) -> WorkList:
    problem = result.problem
    by_shaft: dict[int, list[Task]] = defaultdict(list)
    for task in result.plan.tasks:
        if task.date > last_day:
            break
        by_shaft[task.shaft].append(task)
    runs = tuple(run for shaft in sorted(by_shaft) for run in _runs(problem, by_shaft[shaft], first_day))
    shafts = range(1, problem.settings.capacity + 1)
    outages = sorted(
        (
            out
            for out in problem.outages
            if out.shaft in shafts and out.first_day <= last_day and first_day <= out.last_day
        ),
        key=lambda outage: (outage.shaft, outage.first_day),
    )
    listed = {run.shaft for run in runs} | {outage.shaft for outage in outages}
    idle = tuple(shaft for shaft in shafts if shaft not in listed)
    return WorkList(first_day, last_day, runs, tuple(outages), idle, problem.settings.stage1_days)


def _runs(problem: Problem, tasks: Sequence[Task], first_day: date) -> Iterator[Run]:
    """The runs from `first_day` on, of one shaft's `tasks` since the plan's start."""
    earlier = [task for task in tasks if task.date < first_day]
    stage1_days_run = Counter(key_of(task) for task in earlier if task.stage == 1)
    mounted = key_of(earlier[-1]) if earlier else _mounted_at_start(problem, tasks[0])
    for days in _unbroken(problem, tasks[len(earlier) :]):
        first, order = days[0], problem.orders_by_id[days[0].order_id]
        done = problem.settings.stage1_days - problem.work_left(order, first.side).stage1_days
        done += stage1_days_run[key_of(first)]
        goes_on = mounted == key_of(first)
        yield Run(
            shaft=first.shaft,
            first_day=first.date,
            last_day=days[-1].date,
            order=order,
            side=first.side,
            stage=first.stage,
            quantity=sum(task.quantity for task in days),
            stage1_days=range(done + 1, done + len(days) + 1) if first.stage == 1 else range(0),
            start="goes on" if goes_on else "changeover" if mounted else "set-up",
            after=None if goes_on else mounted,
        )
        mounted = key_of(first)


def _mounted_at_start(problem: Problem, first: Task) -> SideKey | None:
    """Progress holds one shaft a side, so of a shaft's past it tells only whether this side ran there last."""
    lost = problem.interrupted
    ran_here = (done for done in problem.progress if done.shaft == first.shaft and done not in lost)
    return next((key_of(done) for done in ran_here if key_of(done) == key_of(first)), None)


def _unbroken(problem: Problem, tasks: Sequence[Task]) -> Iterator[list[Task]]:
    for _, same_work in groupby(tasks, key=lambda task: (key_of(task), task.stage)):
        group = list(same_work)
        days = group[:1]
        for task, following in pairwise(group):
            if following.date != next(day for day in problem.calendar.working_days(task.date) if day > task.date):
                yield days
                days = []
            days.append(following)
        yield days
