"""Turns a draft into a plan: names the shafts day by day, so that sides keep theirs."""

from collections import defaultdict
from datetime import date
from typing import NamedTuple

import numpy as np

from scheduler.domain import SIDES, Plan, Problem, Task
from scheduler.solver.model.draft import UNPLACED, Draft
from scheduler.solver.model.instance import Instance
from scheduler.solver.model.lanes import TAKEN


def assign_shafts(problem: Problem, instance: Instance, draft: Draft) -> Plan:
    return _Namer(problem, instance, draft).plan()


class Run(NamedTuple):
    side: int
    shafts: int


class _Namer:
    def __init__(self, problem: Problem, instance: Instance, draft: Draft) -> None:
        self.instance, self.draft = instance, draft
        self.labels = [(order.order_id, side) for order in problem.orders for side in SIDES]
        self.output = [problem.daily_output(order) for order in problem.orders]
        self.to_make = [problem.work_left(order, side).quantity for order in problem.orders for side in SIDES]
        number = {label: side for side, label in enumerate(self.labels)}
        self.committed: dict[date, list[tuple[int, Task]]] = defaultdict(list)
        for task in problem.committed:
            side = number[task.order_id, task.side]
            self.committed[task.date].append((side, task))
            self.to_make[side] -= task.quantity
        self.days_left: list[int] = instance.work.tolist()
        last_on = {done.shaft: number[done.order_id, done.side] for done in problem.progress if done.shaft}
        self.yesterday = {side: [shaft] for shaft, side in last_on.items()}
        self.in_stage1: dict[int, tuple[int, int]] = {}  # shaft: side, last day
        self.tasks = list(problem.committed)

    def plan(self) -> Plan:
        runs, starters = defaultdict(list), defaultdict(list)
        for day, side, shafts in self.draft.runs.tolist():
            runs[day].append(Run(side, shafts))
        for side, start in enumerate(self.draft.starts.day.tolist()):
            if start != UNPLACED:
                starters[start].append(side)
        for day in range(max(runs, default=-1) + 1):
            self._name_day(day, starters[day], runs[day])
        return Plan(tuple(self.tasks))

    def _name_day(self, day: int, starters: list[int], runs: list[Run]) -> None:
        when = date.fromordinal(int(self.instance.dates[day]))
        self.in_stage1 = {shaft: held for shaft, held in self.in_stage1.items() if held[1] >= day}
        lane_of = self.instance.lanes.of_shaft[day]
        free = set((np.flatnonzero(lane_of != TAKEN) + 1).tolist()).difference(self.in_stage1)
        kept = {run.side: [s for s in self.yesterday.get(run.side, ()) if s in free][: run.shafts] for run in runs}
        wanted = {shaft for shafts in kept.values() for shaft in shafts}

        # A starting stage 1 takes a shaft that stage 2 wants to keep only where its lane has no other.
        choices: dict[int, list[int]] = defaultdict(list)
        for shaft in sorted(free, key=lambda shaft: (shaft in wanted, shaft), reverse=True) if starters else ():
            choices[int(lane_of[shaft - 1])].append(shaft)
        for side in starters:
            shaft = choices[int(self.draft.starts.lane[side])].pop()
            free.remove(shaft)
            self.in_stage1[shaft] = side, day + int(self.instance.stage1[side]) - 1

        today = {side: [shaft] for shaft, (side, _) in self.in_stage1.items()}
        self.tasks += [Task(when, shaft, *self.labels[side], 1, 0) for shaft, (side, _) in self.in_stage1.items()]
        spare = sorted(free - wanted, reverse=True)
        for run in runs:
            shafts = today[run.side] = [shaft for shaft in kept[run.side] if shaft in free]
            shafts += [spare.pop() for _ in range(run.shafts - len(shafts))]
            self._make(when, run.side, shafts)
        for side, task in self.committed.get(when, ()):
            today.setdefault(side, []).append(task.shaft)
        self.yesterday = today

    def _make(self, when: date, side: int, shafts: list[int]) -> None:
        """Full days first: the last shaft-day makes the remainder."""
        (order_id, letter), output = self.labels[side], self.output[side // 2]
        for shaft in sorted(shafts):
            self.days_left[side] -= 1
            quantity = min(output, self.to_make[side] - self.days_left[side])
            self.to_make[side] -= quantity
            self.tasks.append(Task(when, shaft, order_id, letter, 2, quantity))
