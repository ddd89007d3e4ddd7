"""Frozen days and pinned orders: which released tasks stay where they are, given how the plant really stands."""

from collections import Counter, defaultdict
from collections.abc import Collection, Sequence
from datetime import date
from itertools import islice
from typing import NamedTuple

from scheduler.domain import ConflictError, Plan, Problem, Task
from scheduler.replanning.baseline import SideKey, key_of


class Held(NamedTuple):
    """The tasks that stay, and those that should have stayed but no longer can."""

    kept: tuple[Task, ...] = ()
    let_go: tuple[Task, ...] = ()


def hold(problem: Problem, released: Plan, frozen_until: date | None, pinned_orders: Collection[str]) -> Held:
    """What `problem` can keep of `released`. A pin on a shaft that is out raises ConflictError."""
    by_side: dict[SideKey, list[Task]] = defaultdict(list)
    for task in released.tasks:
        if task.order_id in problem.orders_by_id:
            by_side[key_of(task)].append(task)
    holder = _Holder(problem)
    # Pins choose first where a short day has too few shafts for everything.
    for (order_id, _), tasks in sorted(by_side.items(), key=lambda item: item[0][0] not in pinned_orders):
        if order_id in pinned_orders:
            holder.keep_side(tasks, is_pinned=True)
        elif frozen_until and tasks[0].date <= frozen_until:
            holder.keep_side([task for task in tasks if task.stage == 1 or task.date <= frozen_until], is_pinned=False)
    return Held(tuple(holder.kept), tuple(sorted(holder.let_go)))


class _Holder:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.kept: list[Task] = []
        self.let_go: list[Task] = []
        self._taken = {(task.date, task.shaft) for task in problem.committed}
        self._load = Counter(task.date for task in problem.committed)
        self._stage1_ends = {key_of(task): task.date for task in problem.committed}

    def keep_side(self, tasks: Sequence[Task], is_pinned: bool) -> None:
        order = self.problem.orders_by_id[tasks[0].order_id]
        left = self.problem.work_left(order, tasks[0].side)
        first = [task for task in tasks if task.stage == 1] if left.stage1_days else []
        second = [task for task in tasks if task.stage == 2]
        if is_pinned:
            self._refuse_outage([*(first if left.shaft is None else ()), *second[: left.stage2_days]])
        stage1_end = self._stage1_ends.get(key_of(tasks[0]), date.min)
        if left.stage1_days and left.shaft is None:
            if not self._is_whole(first, left.stage1_days) or not all(map(self._is_free, first)):
                self.let_go += first + second
                return
            for task in first:
                self._take(task)
            self.kept += first
            stage1_end = first[-1].date
        self._keep_stage2(second, stage1_end, left.quantity, self.problem.daily_output(order))

    def _keep_stage2(self, tasks: Sequence[Task], stage1_end: date, quantity: int, output: int) -> None:
        needed = -(-quantity // output)
        kept: list[Task] = []
        lost: list[Task] = []
        for task in tasks:
            if len(kept) == needed:
                break
            if task.date > stage1_end and self._is_free(task):
                self._take(task)
                kept.append(task)
            else:
                lost.append(task)
        self.let_go += lost
        free_days, free_quantity = needed - len(kept), quantity - sum(task.quantity for task in kept)
        if not free_days <= free_quantity <= free_days * output or any(task.quantity > output for task in kept):
            kept = [task._replace(quantity=min(output, quantity - index * output)) for index, task in enumerate(kept)]
        self.kept += kept

    def _refuse_outage(self, tasks: Sequence[Task]) -> None:
        for task in tasks:
            if self.problem.is_out(task.shaft, task.date):
                raise ConflictError(
                    f"Order {task.order_id} side {task.side} is pinned to shaft {task.shaft} on {task.date}, but that "
                    "shaft is out then. Unpin the order, or change the outage.",
                    [task.order_id],
                )

    def _is_whole(self, stage1: Sequence[Task], days: int) -> bool:
        if not stage1:
            return False
        return [task.date for task in stage1] == list(islice(self.problem.calendar.working_days(stage1[0].date), days))

    def _is_free(self, task: Task) -> bool:
        return (
            task.shaft <= self.problem.settings.capacity
            and not self.problem.is_out(task.shaft, task.date)
            and (task.date, task.shaft) not in self._taken
            and self._load[task.date] < self.problem.shafts_on(task.date)
        )

    def _take(self, task: Task) -> None:
        self._taken.add((task.date, task.shaft))
        self._load[task.date] += 1
