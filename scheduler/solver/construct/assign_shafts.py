"""Turns a draft into a plan: assigns the shafts day by day, so that each goes on with the side that it last ran."""

from collections import defaultdict

import numpy as np

from scheduler.domain import Plan, Problem
from scheduler.solver.construct.shaft_grid import IDLE, Grid, first_sides, grid_of_tasks, plan_of_grid
from scheduler.solver.model.draft import DAY, SHAFTS, SIDE, UNPLACED, Draft
from scheduler.solver.model.instance import Instance
from scheduler.solver.model.lanes import TAKEN


def assign_shafts(problem: Problem, instance: Instance, draft: Draft) -> Plan:
    return plan_of_grid(problem, instance, grid_of_draft(problem, instance, draft))


def grid_of_draft(problem: Problem, instance: Instance, draft: Draft, released: Grid | None = None) -> Grid:
    """Work that `released` has on the same day goes to the same shaft, where that is free."""
    return _Assignment(problem, instance, draft, released).grid()


class _Assignment:
    def __init__(self, problem: Problem, instance: Instance, draft: Draft, released: Grid | None) -> None:
        self._instance, self._draft, self._released = instance, draft, released
        self._grid = grid_of_tasks(problem, instance, problem.committed)
        self._work_left: list[int] = [*instance.work.tolist(), 0]  # the last entry is that of IDLE
        self._last_side = [IDLE] * problem.settings.capacity
        self._set_up_for: dict[int, dict[int, None]] = defaultdict(dict)  # by side: its shafts, the oldest first
        self._in_stage1: set[int] = set()
        self._stage1_ends: dict[int, list[int]] = defaultdict(list)  # by day: the shafts that are free again
        for shaft, side in enumerate(first_sides(problem).tolist()):
            self._set_up(shaft, side)

    def grid(self) -> Grid:
        runs, is_open = self._draft.runs, self._instance.lanes.of_shaft != TAKEN
        starters = defaultdict(list)
        for side, start in enumerate(self._draft.starts.day.tolist()):
            if start != UNPLACED:
                starters[start].append(side)
        committed = defaultdict(list)
        for day, shaft in np.argwhere(self._grid != IDLE).tolist():
            committed[day].append(shaft)
        days = int(runs[-1, DAY]) + 1 if len(runs) else 0
        first_run = np.searchsorted(runs[:, DAY], np.arange(days + 1)).tolist()
        widths = list(zip(runs[:, SIDE].tolist(), runs[:, SHAFTS].tolist(), strict=True))
        opens_or_closes = [True, *(is_open[1:] != is_open[:-1]).any(axis=1).tolist()]

        open_shafts: set[int] = set()
        for day in range(days):
            if opens_or_closes[day]:
                open_shafts = set(np.flatnonzero(is_open[day]).tolist())
            for shaft in committed.get(day, ()):
                self._set_up(shaft, int(self._grid[day, shaft]) >> 1)
            self._in_stage1.difference_update(self._stage1_ends.pop(day, ()))
            wanted = dict(widths[first_run[day] : first_run[day + 1]])
            if wanted or day in starters:
                self._assign_day(day, open_shafts - self._in_stage1, starters.get(day, []), wanted)
        return self._grid

    def _assign_day(self, day: int, free: set[int], starters: list[int], wanted: dict[int, int]) -> None:
        """`wanted` has the number of shafts for each side's stage 2. What gets a shaft is taken out of it."""
        stage2: dict[int, int] = {}  # by shaft: the side
        if self._released is not None:
            starters = [side for side in starters if not self._start_as_released(day, side, free, self._released)]
            for shaft, code in enumerate(self._released[day].tolist()):
                if code % 2 and wanted.get(code >> 1) and shaft in free:
                    stage2[shaft] = code >> 1
                    wanted[code >> 1] -= 1
                    self._set_up(shaft, code >> 1)
        for side, count in wanted.items():
            for shaft in self._set_up_for[side]:
                if count and shaft in free and shaft not in stage2:
                    stage2[shaft] = side
                    count -= 1
            wanted[side] = count

        # Shafts are taken from the end. One whose side has work left may yet go on with it, so it is taken last.
        spare = sorted(free.difference(stage2), reverse=True)
        spare.sort(key=lambda shaft: not self._work_left[self._last_side[shaft]])
        lane_of = self._instance.lanes.of_shaft[day].tolist() if starters else []
        for side in starters:
            lane = int(self._draft.starts.lane[side])
            own = [shaft for shaft in self._set_up_for[side] if shaft in spare]
            shaft = next(
                shaft for shafts in (own, reversed(spare), stage2) for shaft in shafts if lane_of[shaft] == lane
            )
            if shaft in stage2:
                wanted[stage2.pop(shaft)] += 1
            else:
                spare.remove(shaft)
            self._start_stage1(day, side, shaft)
        for side, count in wanted.items():
            for _ in range(count):
                stage2[shaft := spare.pop()] = side
                self._set_up(shaft, side)

        for side in stage2.values():
            self._work_left[side] -= 1
        self._grid[day, list(stage2)] = [2 * side + 1 for side in stage2.values()]

    def _start_as_released(self, day: int, side: int, free: set[int], released: Grid) -> bool:
        """Puts the stage 1 on a shaft where it keeps some released days, if one is free."""
        stays = (released[day : day + self._instance.stage1[side]] == 2 * side).any(axis=0)
        for shaft in np.flatnonzero(stays).tolist():
            if shaft in free and self._instance.lanes.of_shaft[day, shaft] == self._draft.starts.lane[side]:
                free.remove(shaft)
                self._start_stage1(day, side, shaft)
                return True
        return False

    def _start_stage1(self, day: int, side: int, shaft: int) -> None:
        end = day + int(self._instance.stage1[side])
        self._grid[day:end, shaft] = 2 * side
        self._in_stage1.add(shaft)
        self._stage1_ends[end].append(shaft)
        self._set_up(shaft, side)

    def _set_up(self, shaft: int, side: int) -> None:
        if (before := self._last_side[shaft]) != side:
            self._set_up_for[before].pop(shaft, None)
            self._set_up_for[side][shaft] = None
            self._last_side[shaft] = side
