"""The pooled MILP, which is exact. Shafts are counted, not named, and sides with the same work share one pool."""

from collections import defaultdict
from collections.abc import Mapping

import numpy as np
import pulp

from scheduler.solver.draft import Starts
from scheduler.solver.instance import NEEDS_STAGE1, Instance, Ints
from scheduler.solver.milp.deadline_choice import DeadlineChoice, Expression
from scheduler.solver.options import Options

# Sides that need stage 1 are pooled by their work: (NEEDS_STAGE1, work). The others by their ready day: (day, 0).
Pool = tuple[int, int]


class PooledModel(DeadlineChoice):
    """Within a pool, sides are served by deadline, so cumulative counts say all there is to say."""

    def __init__(self, instance: Instance, options: Options) -> None:
        super().__init__("pooled", instance, options, whole_starts=True)
        self.work_due: dict[Pool, dict[int, list[Expression]]] = defaultdict(lambda: defaultdict(list))
        for day, sides in self.due.items():
            for chosen, work, ready in sides:
                self.work_due[ready, work if ready == NEEDS_STAGE1 else 0][day].append(work * chosen)
        self.pool_started: dict[int, list[Expression]] = {}
        self.load: dict[int, list[Expression]] = defaultdict(list)

    def build(self) -> pulp.LpProblem:
        self._each_order_picks_one_deadline()
        self._each_stage1_belongs_to_a_pool()
        self._stage1_stays_within_its_lane()
        for pool in self.work_due:
            self._work_waits_for_stage1_and_is_done_by_the_deadline(pool)
        self._shafts_within_capacity()
        return self._minimise_penalty()

    def starts(self, values: Mapping[str, float], deadlines: Ints) -> Starts:
        starts, by_lane = Starts.unplaced(self.instance), self.starts_by_lane(values)
        lanes = [np.repeat(np.arange(len(by_lane)), by_lane[:, day]).tolist() for day in self.start_days]
        deadline = np.repeat(deadlines, 2)
        waiting = (self.instance.ready == NEEDS_STAGE1) & (deadline < self.options.horizon)
        for work, started in self.pool_started.items():
            sides = np.flatnonzero(waiting & (self.instance.work == work))
            counts = np.diff([round(values[count.name]) for count in started], prepend=0)
            days = np.repeat(np.arange(len(counts)), counts)
            for side, day in zip(sides[np.argsort(deadline[sides], kind="stable")], days, strict=False):
                starts.day[side], starts.lane[side] = day, lanes[day].pop()
        return starts

    def _each_stage1_belongs_to_a_pool(self) -> None:
        instance = self.instance
        for ready, work in self.work_due:
            if ready == NEEDS_STAGE1:
                sides = int(np.count_nonzero((instance.ready == NEEDS_STAGE1) & (instance.work == work)))
                days = range(max(self.work_due[ready, work]) + 1 - instance.stage1_days)
                started = [self.model.add_variable(f"pool_{work}_{day}", 0, sides, pulp.LpInteger) for day in days]
                for day in days[1:]:
                    self.model += started[day] >= started[day - 1]
                self.pool_started[work] = started
        for day in self.start_days:
            pools = (started[min(day, len(started) - 1)] for started in self.pool_started.values())
            self.model += pulp.lpSum(pools) == self._started_by(day)

    def _work_waits_for_stage1_and_is_done_by_the_deadline(self, pool: Pool) -> None:
        (ready, work), due = pool, self.work_due[pool]
        name = f"work{work}" if work else f"ready{ready}"
        first = self.instance.stage1_days if work else ready
        done_before, owed_before = 0, 0
        for day in range(first, max(due) + 1):
            done = self.model.add_variable(f"done_{name}_{day}", 0)
            self.model += done >= done_before
            self.load[day].append(done - done_before)
            if work:
                self.model += done <= work * self.pool_started[work][day - first]
            if day in due:
                owed = self.model.add_variable(f"owed_{name}_{day}", 0)
                self.model += owed == owed_before + pulp.lpSum(due[day])
                self.model += done >= owed
                owed_before = owed
            done_before = done

    def _shafts_within_capacity(self) -> None:
        for day in self.days:
            if len(load := self._in_stage1(day) + pulp.lpSum(self.load[day])):
                self.model += load <= int(self.instance.free[day])
