"""The deadline MILP: a relaxation that keeps each order's deadline and makes the sides in the plant anonymous."""

import numpy as np
import pulp

from scheduler.solver.instance import NEEDS_STAGE1, Instance
from scheduler.solver.milp.deadline_choice import DeadlineChoice, Expression
from scheduler.solver.options import Options


class DeadlineModel(DeadlineChoice):
    """Every plan gives a solution of the same penalty, so its optimum is a lower bound.

    Fix a threshold h, and count only the first h shaft-days of each side's stage 2. What has been done of that for
    sides that are not yet due is the bank. It grows by at most the day's spare shafts, falls by min(work, h) for each
    side that falls due, and holds at most h for each side that is past stage 1 and not yet due.
    """

    def __init__(self, instance: Instance, options: Options, thresholds: int, whole_starts: bool) -> None:
        super().__init__("deadlines", instance, options, whole_starts)
        work = instance.work[instance.ready == NEEDS_STAGE1]
        if len(np.unique(work)) > thresholds:
            work = np.quantile(work, np.linspace(0, 1, thresholds), method="nearest")
        self.thresholds: list[int] = np.unique(work).tolist()
        self.spare = [int(instance.free[day]) - self._in_stage1(day) for day in self.days]
        self.waiting: list[Expression] = []

    def build(self) -> pulp.LpProblem:
        self._each_order_picks_one_deadline()
        self._stage1_stays_within_its_lane()
        self._first_stage1s_fill_the_plant()
        self._sides_are_past_stage1_by_the_deadline()
        self._sides_under_way_are_done_by_the_deadline()
        for threshold in self.thresholds:
            self._bank_covers_the_work_due(threshold)
        return self._minimise_penalty()

    def _sides_are_past_stage1_by_the_deadline(self) -> None:
        before, stage1_days = 0, self.instance.stage1_days
        for day in self.days:
            waiting = self.model.add_variable(f"waiting_{day}", 0)
            arrived = self._started_by(day - stage1_days) - self._started_by(day - stage1_days - 1)
            gone = pulp.lpSum(chosen for chosen, _, ready in self.due[day] if ready == NEEDS_STAGE1)
            self.model += waiting == before + arrived - gone
            self.waiting.append(before := waiting)

    def _sides_under_way_are_done_by_the_deadline(self) -> None:
        """Sides that need no stage 1 are modelled exactly: a bank for each ready day, fed from the spare shafts."""
        for first in sorted({ready for sides in self.due.values() for _, _, ready in sides} - {NEEDS_STAGE1}):
            due = [[work * chosen for chosen, work, ready in self.due[day] if ready == first] for day in self.days]
            before = 0
            for day in range(first, max(day for day in self.days if due[day]) + 1):
                worked = self.model.add_variable(f"worked_{first}_{day}", 0)
                bank = self.model.add_variable(f"ready_bank_{first}_{day}", 0)
                self.model += bank <= before + worked - pulp.lpSum(due[day])
                self.spare[day] -= worked
                before = bank
        for spare in self.spare:
            if len(spare):
                self.model += spare >= 0

    def _bank_covers_the_work_due(self, threshold: int) -> None:
        before = 0
        for day in self.days:
            bank = self.model.add_variable(f"bank_{threshold}_{day}", 0)
            due = (min(work, threshold) * chosen for chosen, work, ready in self.due[day] if ready == NEEDS_STAGE1)
            self.model += bank <= before + self.spare[day] - pulp.lpSum(due)
            self.model += bank <= threshold * self.waiting[day]
            before = bank
