"""The pooled MILP, which is exact. Shafts are counted, not named, and sides that are interchangeable share a pool."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pulp

from scheduler.solver.construct.dispatch import dispatch_draft
from scheduler.solver.model.arrays import Ints
from scheduler.solver.model.draft import Draft, Starts
from scheduler.solver.model.instance import Instance
from scheduler.solver.model.options import Options

Expression = Any  # PuLP has no type annotations
Values = Mapping[str, float]


@dataclass
class _Pool:
    """Its sides are served by deadline, so counts say all there is to say. A side that its jigs hold back is alone."""

    name: str
    stage1: int
    release: int
    has_jig_limit: bool
    sides: list[int] = field(default_factory=list)
    due: dict[int, list[tuple[Expression, int]]] = field(default_factory=lambda: defaultdict(list))  # binaries, work
    started: dict[int, Expression] = field(default_factory=dict)  # by day: its stage 1s so far
    shafts: dict[int, Expression] = field(default_factory=dict)  # by day: in stage 2


class PooledModel:
    def __init__(self, instance: Instance, options: Options) -> None:
        self._instance, self._options = instance, options
        self._model = pulp.LpProblem("pooled", pulp.LpMinimize)
        self._days = range(int(options.day[options.day < options.horizon].max(initial=-1)) + 1)
        self._chosen = [
            self._model.add_variable(f"deadline_{order}_{day}", cat=pulp.LpBinary)
            for order, day in zip(options.order.tolist(), options.day.tolist(), strict=True)
        ]
        self._pools = self._find_pools()
        self._lane_starts: dict[tuple[int, int], dict[int, Expression]] = defaultdict(dict)  # by length and day
        self._in_stage1: dict[int, dict[int, list[Expression]]] = defaultdict(lambda: defaultdict(list))  # by day, lane

    def build(self) -> pulp.LpProblem:
        self._each_order_picks_one_deadline()
        for pool in self._pools:
            self._stage1s_start_after_the_release(pool)
            self._stage2_waits_for_stage1_and_is_done_by_the_deadline(pool)
            if pool.has_jig_limit:
                self._side_within_its_jigs(pool)
        self._each_stage1_has_a_lane()
        self._shafts_within_lanes_and_capacity()
        return self._minimise_penalty()

    def options_taken(self, values: Values) -> Ints:
        """By order."""
        return np.flatnonzero([values[variable.name] > 0.5 for variable in self._chosen])

    def draft(self, values: Values) -> Draft | None:
        """Orders that the solution leaves for after the horizon take what the others leave free."""
        instance, taken = self._instance, self.options_taken(values)
        deadline = self._options.day[taken]
        inside = np.repeat(deadline < self._options.horizon, 2)
        runs = [
            (day, pool.sides[0], round(values[shafts.name]))
            for pool in self._pools
            if pool.has_jig_limit and inside[pool.sides[0]]
            for day, shafts in pool.shafts.items()
            if values[shafts.name] > 0.5
        ]
        # With every stage 1 in place, earliest deadline first is exact for the sides that have no jig limit.
        priority = np.argsort(deadline, kind="stable")
        kept = np.array(runs, np.int64).reshape(-1, 3)
        first = dispatch_draft(instance, priority[inside[2 * priority]], self._starts(values, deadline), kept)
        return first and dispatch_draft(
            instance, priority[~self._options.declined[taken][priority]], first.starts, first.runs
        )

    def _find_pools(self) -> list[_Pool]:
        instance, options = self._instance, self._options
        pools: dict[str, _Pool] = {}
        for side in np.flatnonzero(instance.work).tolist():
            stage1, release, work = (int(each[side]) for each in (instance.stage1, instance.release, instance.work))
            limited = bool((instance.width(side) < np.minimum(work, instance.free)).any())
            name = f"side{side}" if limited else f"pool{stage1}_{release}_{work if stage1 else 0}"
            for option in range(options.first[side // 2], options.first[side // 2 + 1]):
                if options.day[option] < options.horizon:
                    pool = pools.setdefault(name, _Pool(name, stage1, release, limited))
                    pool.due[int(options.day[option])].append((self._chosen[option], work))
            if options.day[options.first[side // 2]] < options.horizon:
                pools[name].sides.append(side)
        return list(pools.values())

    def _starts(self, values: Values, deadline: Ints) -> Starts:
        starts = Starts.unplaced(self._instance)
        lanes = {
            place: [lane for lane, count in counts.items() for _ in range(round(values[count.name]))]
            for place, counts in self._lane_starts.items()
        }
        for pool in self._pools:
            sides = [side for side in pool.sides if deadline[side // 2] < self._options.horizon]
            counts = np.diff([round(values[count.name]) for count in pool.started.values()], prepend=0).astype(np.int64)
            days = np.repeat(list(pool.started), counts).tolist()
            for side, day in zip(sorted(sides, key=lambda side: deadline[side // 2]), days, strict=False):
                starts.day[side], starts.lane[side] = day, lanes[pool.stage1, day].pop()
        return starts

    def _each_order_picks_one_deadline(self) -> None:
        first = self._options.first.tolist()
        for order in range(self._instance.orders):
            self._model += pulp.lpSum(self._chosen[first[order] : first[order + 1]]) == 1

    def _stage1s_start_after_the_release(self, pool: _Pool) -> None:
        for day in range(pool.release, max(pool.due) + 1 - pool.stage1) if pool.stage1 else ():
            pool.started[day] = self._model.add_variable(
                f"started_{pool.name}_{day}", 0, len(pool.sides), pulp.LpInteger
            )
            if day > pool.release:
                self._model += pool.started[day] >= pool.started[day - 1]

    def _stage2_waits_for_stage1_and_is_done_by_the_deadline(self, pool: _Pool) -> None:
        work, kind = (
            int(self._instance.work[pool.sides[0]]),
            pulp.LpInteger if pool.has_jig_limit else pulp.LpContinuous,
        )
        done_before, owed_before = 0, 0
        for day in range(min(pool.release + pool.stage1, *pool.due), max(pool.due) + 1):
            done = self._model.add_variable(f"done_{pool.name}_{day}", 0, work if pool.has_jig_limit else None)
            if day >= pool.release + pool.stage1:
                pool.shafts[day] = self._model.add_variable(f"shafts_{pool.name}_{day}", 0, cat=kind)
            self._model += done == done_before + pool.shafts.get(day, 0)
            if day - pool.stage1 in pool.started:
                self._model += done <= work * pool.started[day - pool.stage1]
            if day in pool.due:
                owed = self._model.add_variable(f"owed_{pool.name}_{day}", 0)
                self._model += owed == owed_before + pulp.lpSum(each * chosen for chosen, each in pool.due[day])
                self._model += done >= owed
                owed_before = owed
            done_before = done

    def _side_within_its_jigs(self, pool: _Pool) -> None:
        """Only between its stage 1 and its deadline does a side have its jigs, which tightens the relaxation."""
        width = self._instance.width(pool.sides[0]).tolist()
        for day, shafts in pool.shafts.items():
            ended = pulp.lpSum(chosen for due, options in pool.due.items() if due < day for chosen, _ in options)
            self._model += shafts <= width[day] * (pool.started.get(day - pool.stage1, 1) - ended)

    def _each_stage1_has_a_lane(self) -> None:
        starting = defaultdict(list)
        for pool in self._pools:
            for day, started in pool.started.items():
                starting[pool.stage1, day].append(started - pool.started.get(day - 1, 0))
        has_room = np.minimum(self._instance.lanes.counts, self._instance.free) > 0
        for (length, day), sides in starting.items():
            for lane in np.flatnonzero(has_room[:, day : day + length].all(axis=1)).tolist():
                count = self._model.add_variable(f"starts_{length}_{day}_{lane}", 0, cat=pulp.LpInteger)
                self._lane_starts[length, day][lane] = count
                for running in range(day, day + length):
                    self._in_stage1[running][lane].append(count)
            self._model += pulp.lpSum(sides) == pulp.lpSum(self._lane_starts[length, day].values())

    def _shafts_within_lanes_and_capacity(self) -> None:
        for day in self._days:
            free, load = int(self._instance.free[day]), [pool.shafts[day] for pool in self._pools if day in pool.shafts]
            for lane, running in self._in_stage1[day].items():
                load += running
                if (shafts := int(self._instance.lanes.counts[lane, day])) < free:
                    self._model += pulp.lpSum(running) <= shafts
            if load:
                self._model += pulp.lpSum(load) <= free

    def _minimise_penalty(self) -> pulp.LpProblem:
        self._model.setObjective(pulp.LpAffineExpression(zip(self._chosen, self._options.cost.tolist(), strict=True)))
        return self._model
