"""What the pooled MILP and the deadline MILP share: a deadline for each order, and stage-1 starts by day."""

from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Mapping
from typing import Any

import numpy as np
import pulp

from scheduler.solver.instance import NEEDS_STAGE1, Instance, Ints
from scheduler.solver.options import Options

Expression = Any  # PuLP has no type annotations


class DeadlineChoice(ABC):
    def __init__(self, name: str, instance: Instance, options: Options, whole_starts: bool) -> None:
        self.instance, self.options = instance, options
        self.start_type = pulp.LpInteger if whole_starts else pulp.LpContinuous
        self.model = pulp.LpProblem(name, pulp.LpMinimize)
        self.days = range(int(options.day[options.day < options.horizon].max(initial=-1)) + 1)
        self.chosen = [
            self.model.add_variable(f"deadline_{order}_{day}", cat=pulp.LpBinary)
            for order, day in zip(options.order.tolist(), options.day.tolist(), strict=True)
        ]
        # By day: a binary, and the work and the ready day of a side that is due then if it is 1.
        self.due: dict[int, list[tuple[Expression, int, int]]] = defaultdict(list)
        for chosen, order, day in zip(self.chosen, options.order.tolist(), options.day.tolist(), strict=True):
            for side in (2 * order, 2 * order + 1):
                if day < options.horizon and instance.work[side]:
                    self.due[day].append((chosen, int(instance.work[side]), int(instance.ready[side])))
        self.stage1s = int(np.count_nonzero(instance.ready == NEEDS_STAGE1))
        self.start_days = range(len(self.days) - instance.stage1_days if self.stage1s else 0)
        self.started = [self._cumulative_starts(lane) for lane in range(len(instance.lanes.counts))]

    @abstractmethod
    def build(self) -> pulp.LpProblem: ...

    def deadlines(self, values: Mapping[str, float]) -> Ints:
        """By order; the options' horizon stands for "later"."""
        chosen: Ints = self.options.day[[values[variable.name] > 0.5 for variable in self.chosen]]
        return chosen

    def starts_by_lane(self, values: Mapping[str, float]) -> Ints:
        """[lane, day]: how many stage 1s start."""
        starts = np.zeros(self.instance.lanes.counts.shape, np.int64)
        for lane, started in enumerate(self.started):
            counts = [round(values[count.name]) if count is not None else 0 for count in started]
            starts[lane, : len(counts)] = np.diff(counts, prepend=0)
        return starts

    def _cumulative_starts(self, lane: int) -> list[Expression | None]:
        """By day: the stage 1s started so far in `lane`. None stands for 0, and a day without room repeats the last."""
        instance, started = self.instance, []
        latest: Expression | None = None
        room = np.minimum(instance.lanes.counts[lane], instance.free)
        for day in self.start_days:
            if room[day : day + instance.stage1_days].min():
                earlier = latest
                latest = self.model.add_variable(f"started_{lane}_{day}", 0, self.stage1s, self.start_type)
                if earlier is not None:
                    self.model += latest >= earlier
            started.append(latest)
        return started

    def _started_by(self, day: int, lane: int | None = None) -> Expression:
        if day < 0 or not self.start_days:
            return pulp.lpSum([])
        lanes = self.started if lane is None else [self.started[lane]]
        return pulp.lpSum(count for started in lanes if (count := started[min(day, len(started) - 1)]) is not None)

    def _in_stage1(self, day: int, lane: int | None = None) -> Expression:
        return self._started_by(day, lane) - self._started_by(day - self.instance.stage1_days, lane)

    def _each_order_picks_one_deadline(self) -> None:
        first = self.options.first.tolist()
        for order in range(self.instance.orders):
            self.model += pulp.lpSum(self.chosen[first[order] : first[order + 1]]) == 1

    def _stage1_stays_within_its_lane(self) -> None:
        for lane, counts in enumerate(self.instance.lanes.counts.tolist()):
            for day in self.days:
                if counts[day] < self.instance.free[day] and len(running := self._in_stage1(day, lane)):
                    self.model += running <= counts[day]

    def _first_stage1s_fill_the_plant(self) -> None:
        """In an empty plant that stays the same size, a shaft without a stage 1 from day 0 has nothing else to do.

        So a later stage 1 can move there. A side that is left for after the horizon may use the place, to no effect.
        """
        instance, days = self.instance, self.instance.stage1_days
        shafts = instance.free[: max(1, days)]
        alike = (instance.lanes.counts[0, :days] >= shafts[0]).all() and (shafts == shafts[0]).all()
        if self.start_days and alike and shafts[0] and self.stage1s == len(instance.work) and len(self.started) == 1:
            first: Expression = self.started[0][0]
            first.lowBound = min(int(shafts[0]), self.stage1s)

    def _minimise_penalty(self) -> pulp.LpProblem:
        self.model.setObjective(pulp.LpAffineExpression(zip(self.chosen, self.options.cost.tolist(), strict=True)))
        return self.model
