"""A plan as the shop floor reads it: for each shaft, what runs on a day or in a week."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from itertools import groupby, pairwise, takewhile
from typing import Literal, NamedTuple

from scheduler.domain import Machine, Order, Outage, Problem, Result, Side, Task
from scheduler.domain.changeovers import changeovers
from scheduler.replanning.progress.baseline import SideKey, key_of


class Run(NamedTuple):
    """Working days in a row on which one shaft does one stage of one side.

    `start` is "changeover" where the shaft last ran another side, which is then `after`; "set-up" for its first work;
    and "goes on" otherwise. `stage1_days` says which of the `stage1_length` days of stage 1 these are, counting from 1.
    """

    shaft: int
    first_day: date
    last_day: date
    order: Order
    side: Side
    stage: int
    quantity: int
    stage1_days: range
    stage1_length: int
    start: Literal["goes on", "set-up", "changeover"]
    after: SideKey | None


@dataclass(frozen=True)
class WorkList:
    """`runs` are sorted by shaft and date. `outages` are those that touch these days.

    `machine_of` has every shaft that the list covers. The name is blank for a shaft that belongs to no machine.
    """

    first_day: date
    last_day: date
    runs: tuple[Run, ...]
    outages: tuple[Outage, ...]
    machine_of: Mapping[int, str]

    @property
    def changeovers(self) -> list[Run]:
        """The runs that need a setter, by date and shaft. A shaft's first set-up is one of them."""
        return sorted((run for run in self.runs if run.start != "goes on"), key=lambda run: (run.first_day, run.shaft))

    @property
    def idle_shafts(self) -> list[int]:
        listed = {run.shaft for run in self.runs} | {outage.shaft for outage in self.outages}
        return [shaft for shaft in self.machine_of if shaft not in listed]

    @property
    def machines(self) -> list[str]:
        return list(dict.fromkeys(self.machine_of.values()))

    def for_machine(self, name: str) -> "WorkList":
        shafts = {shaft: machine for shaft, machine in self.machine_of.items() if machine == name}
        return replace(
            self,
            runs=tuple(run for run in self.runs if run.shaft in shafts),
            outages=tuple(outage for outage in self.outages if outage.shaft in shafts),
            machine_of=shafts,
        )


def work_list(result: Result, first_day: date, last_day: date, machines: Sequence[Machine] | None = None) -> WorkList:
    """`machines` stand in for the plan's own, since naming the shafts anew does not change a plan."""
    problem = result.problem
    settings = problem.settings if machines is None else replace(problem.settings, machines=tuple(machines))
    machine_of = {shaft: settings.machine_of(shaft) for shaft in range(1, settings.capacity + 1)}
    by_shaft: dict[int, list[Task]] = defaultdict(list)
    for task in takewhile(lambda task: task.date <= last_day, result.plan.tasks):
        by_shaft[task.shaft].append(task)
    so_far = takewhile(lambda change: change.task.date <= last_day, changeovers(problem, result.plan))
    changes = {change.task: change.before for change in so_far}
    runs = tuple(run for shaft in sorted(by_shaft) for run in _runs(problem, by_shaft[shaft], first_day, changes))
    outages = sorted(
        (
            outage
            for outage in problem.outages
            if outage.shaft in machine_of and outage.first_day <= last_day and first_day <= outage.last_day
        ),
        key=lambda outage: (outage.shaft, outage.first_day),
    )
    return WorkList(first_day, last_day, runs, tuple(outages), machine_of)


def _runs(
    problem: Problem, tasks: Sequence[Task], first_day: date, changes: Mapping[Task, SideKey | None]
) -> Iterator[Run]:
    """The runs from `first_day` on, of one shaft's `tasks`. `changes` has the side before each changeover."""
    earlier = [task for task in tasks if task.date < first_day]
    stage1_days_run = Counter(key_of(task) for task in earlier if task.stage == 1)
    for days in _unbroken(problem, tasks[len(earlier) :]):
        first, order = days[0], problem.orders_by_id[days[0].order_id]
        length = problem.settings.stage1_days_of(order)
        done = length - problem.work_left(order, first.side).stage1_days + stage1_days_run[key_of(first)]
        yield Run(
            shaft=first.shaft,
            first_day=first.date,
            last_day=days[-1].date,
            order=order,
            side=first.side,
            stage=first.stage,
            quantity=sum(task.quantity for task in days),
            stage1_days=range(done + 1, done + len(days) + 1) if first.stage == 1 else range(0),
            stage1_length=length,
            start="goes on" if first not in changes else "changeover" if changes[first] else "set-up",
            after=changes.get(first),
        )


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
