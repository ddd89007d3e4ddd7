"""Frozen days and pinned orders: which released tasks stay where they are, given how the plant really stands."""

from collections import Counter, defaultdict
from collections.abc import Collection, Mapping, Sequence
from datetime import date
from itertools import islice
from typing import NamedTuple

from scheduler.domain import ConflictError, Plan, Problem, Task
from scheduler.replanning.progress.baseline import SideKey, key_of


class Held(NamedTuple):
    """The tasks that stay, and those that should have stayed but no longer can."""

    kept: tuple[Task, ...] = ()
    let_go: tuple[Task, ...] = ()


def hold(problem: Problem, released: Plan, frozen_until: date | None, pinned_orders: Collection[str]) -> Held:
    """What `problem` can keep of `released`. A pin on a shaft that is out raises ConflictError."""
    by_side: dict[SideKey, list[Task]] = defaultdict(list)
    for task in released.tasks:
        # A stage 1 that begins in the frozen days is held to its end.
        is_frozen = frozen_until and (task.date <= frozen_until or (task.stage == 1 and key_of(task) in by_side))
        order = problem.orders_by_id.get(task.order_id)
        if order and task.side in order.side_names and (is_frozen or task.order_id in pinned_orders):
            by_side[key_of(task)].append(task)
    holder = _Holder(problem, {(task.date, task.shaft): key for key, tasks in by_side.items() for task in tasks})
    # Pins choose first where a short day has too few shafts for everything.
    for (order_id, _), tasks in sorted(by_side.items(), key=lambda item: item[0][0] not in pinned_orders):
        holder.keep_side(tasks, is_pinned=order_id in pinned_orders)
    return Held(tuple(holder.kept), tuple(sorted(holder.let_go)))


class _Holder:
    def __init__(self, problem: Problem, claims: Mapping[tuple[date, int], SideKey]) -> None:
        self.problem, self._claims = problem, claims
        self.kept: list[Task] = []
        self.let_go: list[Task] = []
        self._taken = {(task.date, task.shaft) for task in problem.committed}
        self._load = Counter(task.date for task in problem.committed)
        self._jigs_in_use: Counter[tuple[date, SideKey]] = Counter()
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
            laid = self._whole_stage1(first[0], left.stage1_days) if first else []
            if not laid or not all(map(self._is_free, laid)):
                self.let_go += first + second
                return
            for task in laid:
                self._take(task)
            self.kept += laid
            stage1_end = laid[-1].date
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

    def _whole_stage1(self, first: Task, days: int) -> list[Task]:
        """From its released day and shaft, for as long as today's settings and calendar make it."""
        return [first._replace(date=day) for day in islice(self.problem.calendar.working_days(first.date), days)]

    def _is_free(self, task: Task) -> bool:
        order = self.problem.orders_by_id[task.order_id]
        return (
            task.shaft <= self.problem.settings.capacity
            and task.date >= self.problem.first_day(order)
            and self._jigs_in_use[task.date, key_of(task)] != self.problem.settings.max_shafts_of(order)
            and not self.problem.is_out(task.shaft, task.date)
            and (task.date, task.shaft) not in self._taken
            and self._claims.get((task.date, task.shaft), key_of(task)) == key_of(task)
            and self._load[task.date] < self.problem.shafts_on(task.date)
        )

    def _take(self, task: Task) -> None:
        self._taken.add((task.date, task.shaft))
        self._load[task.date] += 1
        self._jigs_in_use[task.date, key_of(task)] += 1
