"""The simulated plant's own books. It works plans by the rules alone, and shares no logic with replanning."""

from collections import Counter
from collections.abc import Mapping, Sequence
from datetime import date, timedelta
from decimal import Decimal
from math import ceil

from scheduler.domain import SIDES, Order, Outage, Problem, Settings, Side, Task

Key = tuple[str, Side]
CENT = Decimal("0.01")


class LedgerError(Exception):
    """Work was lost or done twice."""


class Ledger:
    """A plant that works Monday to Friday. `yields` is the share of its quantity that a poor shaft-day makes."""

    def __init__(
        self, settings: Settings, breakdowns: Sequence[Outage], yields: Mapping[tuple[date, int], float]
    ) -> None:
        self.settings, self.breakdowns, self.yields = settings, breakdowns, yields
        self.orders: dict[str, Order] = {}
        self.stage1_days: Counter[Key] = Counter()
        self.made: Counter[Key] = Counter()
        self.completed: dict[str, date] = {}
        self.restarts = 0
        self._next_stage1_place: dict[Key, tuple[date, int]] = {}

    def work(self, tasks: Sequence[Task]) -> set[Key]:
        """Does what can be done of `tasks`, and returns the sides that fell short."""
        short: set[Key] = set()
        abandoned: set[Key] = set()
        for task in tasks:
            key = (task.order_id, task.side)
            is_broken = self._is_broken(task.date, task.shaft)
            if key in abandoned or (is_broken and task.stage == 2):
                continue
            if is_broken:
                self.restarts += self.stage1_days.pop(key, 0) > 0
                abandoned.add(key)
            elif task.stage == 1:
                self._work_stage1(key, task)
            elif self._work_stage2(key, task) < task.quantity:
                short.add(key)
        return short

    def open_week(self, monday: date, known: Sequence[Outage]) -> None:
        """A stage 1 cannot go on where its shaft broke down over the weekend and is still out."""
        for key, (_, shaft) in self._next_stage1_place.items():
            is_under_way = 0 < self.stage1_days[key] < self.settings.stage1_days
            if is_under_way and any(out.shaft == shaft and out.last_day >= monday for out in known):
                self.restarts += 1
                del self.stage1_days[key]

    def audit(self, problem: Problem) -> None:
        """`problem` must ask for exactly the work that is not done."""
        if problem.orders_by_id.keys() != self.orders.keys() - self.completed.keys():
            raise LedgerError(f"On {problem.settings.start}, the orders to plan are not the unfinished ones.")
        for order in problem.orders:
            for side in SIDES:
                left, key = problem.work_left(order, side), (order.order_id, side)
                true = (self.settings.stage1_days - self.stage1_days[key], order.quantity - self.made[key])
                if (left.stage1_days, left.quantity) != true:
                    raise LedgerError(f"On {problem.settings.start}, {key} is planned as {left}, but needs {true}.")

    def penalties(self) -> dict[str, Decimal]:
        """What each completed order has cost."""
        paid = {}
        for order_id, day in self.completed.items():
            order = self.orders[order_id]
            periods = max(0, ceil((day - order.due_date).days / self.settings.penalty_period))
            paid[order_id] = (order.revenue * self.settings.penalty_rate * periods).quantize(CENT, "ROUND_HALF_UP")
        return paid

    def _is_broken(self, day: date, shaft: int) -> bool:
        return any(out.shaft == shaft and out.first_day <= day <= out.last_day for out in self.breakdowns)

    def _work_stage1(self, key: Key, task: Task) -> None:
        if self.stage1_days[key] == self.settings.stage1_days:
            raise LedgerError(f"{task} repeats a finished stage 1.")
        if self.stage1_days[key] and self._next_stage1_place[key] != (task.date, task.shaft):
            raise LedgerError(f"{task} gives up a stage 1 under way.")
        self.stage1_days[key] += 1
        self._next_stage1_place[key] = (task.date + timedelta(3 if task.date.weekday() == 4 else 1), task.shaft)

    def _work_stage2(self, key: Key, task: Task) -> int:
        quantity = self.orders[task.order_id].quantity
        if self.stage1_days[key] < self.settings.stage1_days:
            raise LedgerError(f"{task} comes before the end of stage 1.")
        if self.made[key] + task.quantity > quantity:
            raise LedgerError(f"{task} makes more than was ordered.")
        made = int(task.quantity * self.yields.get((task.date, task.shaft), 1))
        self.made[key] += made
        if self.made[task.order_id, "A"] == self.made[task.order_id, "B"] == quantity:
            self.completed[task.order_id] = task.date
        return made
