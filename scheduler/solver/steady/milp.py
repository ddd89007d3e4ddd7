"""The MILP of the plan that keeps most released shaft-days at no higher penalty. Exact, and for small books only.

Only what can stay is tied to a shaft. Every other stage 1 takes a slot, which is a start day on a shaft: slots are of
one length, so any side that starts on that day can have any of them.
"""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

import numpy as np
import pulp

from scheduler.solver.milp.highs import Values, run_highs
from scheduler.solver.runtime.workers import Send
from scheduler.solver.steady.layout import NOBODY, Layout, Places

Variable = Any
Place = tuple[int, int]  # day and shaft


def send_closer_plans(layout: Layout, first: Places, send: Send) -> None:
    """A worker's job. It tries the deadlines of `first`, which is quick, and then all others that cost no more."""
    best = first

    def report(values: Values) -> None:
        nonlocal best
        if layout.kept(found := model.places(values)) > layout.kept(best):
            send(best := found)

    for other_deadlines in (False, True):
        model = SteadyModel(layout, other_deadlines)
        outcome = run_highs(model.build(), on_solution=report, cutoff=-layout.kept(best) - 0.5)
        if outcome.values:
            report(outcome.values)


class SteadyModel:
    def __init__(self, layout: Layout, other_deadlines: bool) -> None:
        self._layout, self._length = layout, layout.stage1_days
        self._model = pulp.LpProblem("steady", pulp.LpMinimize)
        self._sides = np.flatnonzero(layout.stage2_days).tolist()
        self._deadlines = [
            {day: self._binary("deadline", order, day) for day in days}
            for order, days in enumerate(self._deadline_options(other_deadlines))
        ]
        self._started: dict[int, list[Variable]] = {}  # by side and day: whether stage 1 has started by then
        self._worked: dict[int, list[Variable]] = {}  # by side and day: the stage 2 done by then
        self._at_home: dict[tuple[int, int, int], Variable] = {}  # by side, day and shaft: starts on a released place
        self._slots: dict[Place, Variable] = {}
        self._stays: dict[Place, Variable] = {}
        self._holders: dict[Place, list[Variable]] = defaultdict(list)
        self._kept: list[Variable] = []

    def build(self) -> pulp.LpProblem:
        self._each_order_picks_one_deadline_within_the_penalty()
        for side in self._sides:
            self._work_is_done_by_the_deadline(side)
            if self._layout.needs_stage1[side]:
                self._stage2_waits_for_stage1(side)
                self._stage1_may_stay(side)
            self._stage2_may_stay(side)
        self._other_stage1_takes_a_slot()
        self._one_task_a_shaft_and_day()
        self._shafts_within_capacity()
        self._model += -pulp.lpSum(self._kept)
        return self._model

    def places(self, values: Values) -> Places:
        layout = self._layout
        starts, shafts = np.full((2, len(layout.names)), NOBODY, np.int64)
        for side, day, shaft in _chosen(self._at_home, values):
            starts[side], shafts[side] = day, shaft
        slots = defaultdict(list)
        for day, shaft in _chosen(self._slots, values):
            slots[day].append(shaft)
        for side, started in self._started.items():
            if starts[side] == NOBODY:
                day = sum(values[each.name] < 0.5 for each in started)
                starts[side], shafts[side] = day, slots[day].pop()
        places = Places(starts, shafts, np.full(layout.open.shape, NOBODY, np.int64))
        for place in _chosen(self._stays, values):
            places.stage2[place] = layout.released_stage2[place]
        free = layout.open & (layout.stage1_grid(places) == NOBODY)
        for side, worked in self._worked.items():
            for day, count in enumerate(np.diff([round(values[each.name]) for each in worked], prepend=0)):
                today = places.stage2[day]
                today[np.flatnonzero(free[day] & (today == NOBODY))[: count - (today == side).sum()]] = side
        return places

    def _deadline_options(self, other_deadlines: bool) -> Iterator[list[int]]:
        """By order: its deadline, or the last day of each lateness period that the whole penalty could pay for."""
        instance, deadlines = self._layout.instance, self._layout.deadlines[::2]
        budget = instance.penalty(deadlines)
        for order, deadline in enumerate(deadlines.tolist()):
            if not other_deadlines or instance.marked[order] or not instance.grains[order]:
                yield [deadline]
            else:
                last_days = {
                    self._periods_late(order, day): day for day in range(instance.floor[order], instance.horizon)
                }
                yield [
                    day for late, day in last_days.items() if late * instance.grains[order] * instance.grain <= budget
                ]

    def _each_order_picks_one_deadline_within_the_penalty(self) -> None:
        """In grains, so that the solver's tolerance is far below the least difference between two penalties."""
        rises = []
        for order, options in enumerate(self._deadlines):
            self._model += pulp.lpSum(options.values()) == 1
            late, grains = (
                self._periods_late(order, self._layout.deadlines[2 * order]),
                self._layout.instance.grains[order],
            )
            rises += [float(grains * (self._periods_late(order, day) - late)) * each for day, each in options.items()]
        self._model += pulp.lpSum(rises) <= 0

    def _work_is_done_by_the_deadline(self, side: int) -> None:
        work, options = int(self._layout.stage2_days[side]), self._deadlines[side // 2]
        worked = self._worked[side] = self._running_total("worked", side, max(options) + 1, work)
        for day in options:
            self._model += worked[day] >= work * self._due_by(side, day)
        for each in worked[: max(0, self._layout.instance.ready[side])]:
            each.upBound = 0

    def _stage2_waits_for_stage1(self, side: int) -> None:
        worked, work = self._worked[side], int(self._layout.stage2_days[side])
        started = self._started[side] = self._running_total("started", side, len(worked) - self._length, 1)
        for day, each in enumerate(worked):
            self._model += each <= work * _by(started, day - self._length)

    def _stage1_may_stay(self, side: int) -> None:
        """A stage 1 that moves by a few days on its shaft still keeps the days that overlap."""
        released, started = self._layout.released_stage1 == side, self._started[side]
        for shaft in np.flatnonzero(released.any(axis=0)).tolist():
            for day in range(len(started)):
                if (overlap := int(released[day : day + self._length, shaft].sum())) and self._fits(day, shaft):
                    at_home = self._at_home[side, day, shaft] = self._hold("home", day, shaft, side)
                    self._kept.append(overlap * at_home)

    def _stage2_may_stay(self, side: int) -> None:
        worked = self._worked[side]
        released = self._layout.released_stage2[: len(worked)] == side
        for day in np.flatnonzero(released.any(axis=1)).tolist():
            stays = []
            for shaft in np.flatnonzero(released[day]).tolist():
                stays.append(self._stays.setdefault((day, shaft), self._binary("stays", day, shaft)))
                self._holders[day, shaft].append(stays[-1])
            self._kept += stays
            self._model += pulp.lpSum(stays) <= worked[day] - _by(worked, day - 1)
            # These two follow from the rest, but make the relaxation much tighter.
            self._model += pulp.lpSum(stays) <= len(stays) * (1 - self._due_by(side, day - 1))
            if side in self._started:
                self._model += pulp.lpSum(stays) <= len(stays) * _by(self._started[side], day - self._length)

    def _other_stage1_takes_a_slot(self) -> None:
        at_home: dict[int, dict[int, list[Variable]]] = defaultdict(lambda: defaultdict(list))
        for (side, day, _), each in self._at_home.items():
            at_home[day][side].append(each)
        for day in range(max(map(len, self._started.values()), default=0)):
            elsewhere = []
            for side, started in self._started.items():
                elsewhere.append(_by(started, day) - _by(started, day - 1) - pulp.lpSum(at_home[day][side]))
                if at_home[day][side]:
                    self._model += elsewhere[-1] >= 0
            shafts = [shaft for shaft in range(self._layout.open.shape[1]) if self._fits(day, shaft)]
            self._slots |= {(day, shaft): self._hold("slot", day, shaft) for shaft in shafts}
            self._model += pulp.lpSum(elsewhere) == pulp.lpSum(self._slots[day, shaft] for shaft in shafts)

    def _one_task_a_shaft_and_day(self) -> None:
        for holders in self._holders.values():
            if len(holders) > 1:
                self._model += pulp.lpSum(holders) <= 1

    def _shafts_within_capacity(self) -> None:
        for day in range(max(map(len, self._worked.values()))):
            in_stage1 = (_by(each, day) - _by(each, day - self._length) for each in self._started.values())
            in_stage2 = (_by(each, day) - _by(each, day - 1) for each in self._worked.values())
            self._model += pulp.lpSum([*in_stage1, *in_stage2]) <= int(self._layout.room[day])

    def _periods_late(self, order: int, day: int) -> int:
        instance = self._layout.instance
        return max(0, -int((instance.due[order] - instance.dates[day]) // instance.period))

    def _due_by(self, side: int, day: int) -> Variable:
        return pulp.lpSum(each for deadline, each in self._deadlines[side // 2].items() if deadline <= day)

    def _fits(self, day: int, shaft: int) -> bool:
        return bool(self._layout.open[day : day + self._length, shaft].all())

    def _hold(self, name: str, day: int, shaft: int, *indices: int) -> Variable:
        """A binary for a stage 1 that starts at this place."""
        holder = self._binary(name, day, shaft, *indices)
        for offset in range(self._length):
            self._holders[day + offset, shaft].append(holder)
        return holder

    def _running_total(self, name: str, side: int, days: int, most: int) -> list[Variable]:
        totals = [self._model.add_variable(f"{name}_{side}_{day}", 0, most, pulp.LpInteger) for day in range(days)]
        for day in range(1, days):
            self._model += totals[day] >= totals[day - 1]
        return totals

    def _binary(self, name: str, *indices: int) -> Variable:
        return self._model.add_variable("_".join([name, *map(str, indices)]), cat=pulp.LpBinary)


def _by(totals: list[Variable], day: int) -> Variable:
    return totals[min(day, len(totals) - 1)] if day >= 0 else 0


def _chosen(binaries: dict[Any, Variable], values: Values) -> list[Any]:
    return [key for key, binary in binaries.items() if values[binary.name] > 0.5]
