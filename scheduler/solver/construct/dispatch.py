"""List scheduling: each day, the free shafts go to the orders in the order of a priority list."""

from collections import defaultdict
from heapq import heappop, heappush

import numpy as np

from scheduler.solver.construct.free_shafts import FreeShafts
from scheduler.solver.model.arrays import Ints
from scheduler.solver.model.draft import SIDE, UNPLACED, Draft, Outline, Starts, new_draft
from scheduler.solver.model.instance import Instance, sides_of


def dispatch_draft(
    instance: Instance, priority: Ints, fixed: Starts | None = None, runs: Ints | None = None
) -> Draft | None:
    """Each side takes what it can: stage 2 up to its jigs if it is ready, else a shaft for its stage 1.

    Stage 1s in `fixed` keep their places, and so do `runs`, which hold all the stage 2 of their sides. Orders that are
    not in `priority` are declined. Last allowed days are not looked at. None means that the horizon is too short.
    """
    kept = np.zeros((0, 3), np.int64) if runs is None else runs
    return _Dispatcher(instance, priority, fixed or Starts.unplaced(instance), kept).draft()


def dispatch_outline(instance: Instance, outline: Outline) -> Draft | None:
    """Keeps those of the outline's stage 1s that fit, and dispatches the rest of the work by its completion days."""
    priority = outline.priority()
    starts, free = Starts.unplaced(instance), FreeShafts(instance)
    sides = sides_of(priority)
    for side in sides[(instance.stage1[sides] > 0) & (outline.starts.day[sides] >= instance.release[sides])].tolist():
        day, lane, days = int(outline.starts.day[side]), int(outline.starts.lane[side]), int(instance.stage1[side])
        if free.fits_stage1(day, days, lane):
            free.take_stage1(day, days, lane)
            starts.day[side], starts.lane[side] = day, lane
    return dispatch_draft(instance, priority, starts)


class _Dispatcher:
    """Sides are known by their rank in the priority list, which is also their key in each heap."""

    def __init__(self, instance: Instance, priority: Ints, fixed: Starts, runs: Ints) -> None:
        self._instance, self._free = instance, FreeShafts(instance)
        sides = sides_of(priority)
        sides = sides[instance.work[sides] > 0]
        self._sides: list[int] = sides.tolist()
        self._left: list[int] = np.where(np.isin(sides, runs[:, SIDE]), 0, instance.work[sides]).tolist()
        self._stage1: list[int] = instance.stage1[sides].tolist()
        self._jigs: list[int] = instance.jigs[sides].tolist()
        self._pin_row: list[int] = instance.pin_row[sides].tolist()
        self._starts = Starts.unplaced(instance)
        self._runs: list[list[int]] = runs.tolist()
        for day, _, shafts in self._runs:
            self._free.take(day, shafts)
        self._unfinished = sum(left > 0 for left in self._left)
        self._released_on: dict[int, list[int]] = defaultdict(list)
        self._ready_on: dict[int, list[int]] = defaultdict(list)
        self._heaps: dict[int, list[int]] = {0: []}  # by the days of stage 1 that its sides need
        places = zip(fixed.day[sides].tolist(), fixed.lane[sides].tolist(), strict=True)
        for rank, ((start, lane), release) in enumerate(zip(places, instance.release[sides].tolist(), strict=True)):
            if start != UNPLACED:
                self._start_stage1(rank, start, lane)
            elif self._left[rank]:
                self._released_on[release].append(rank)

    def draft(self) -> Draft | None:
        for day in range(self._instance.horizon):
            if not self._unfinished:
                break
            for rank in self._released_on.pop(day, ()):
                heappush(self._heaps.setdefault(self._stage1[rank], []), rank)
            for rank in self._ready_on.pop(day, ()):
                heappush(self._heaps[0], rank)
            self._fill(day)
        return None if self._unfinished else new_draft(self._instance, self._starts, self._runs)

    def _fill(self, day: int) -> None:
        heads = sorted((heap[0], days) for days, heap in self._heaps.items() if heap)
        while heads and self._free.on(day):
            rank, days = heappop(heads)
            if not days:
                self._run_stage2(rank, day)
            elif (lane := self._free.lane_for_stage1(day, days)) is not None:
                self._start_stage1(rank, day, lane)
            else:
                continue  # no other stage 1 of this length fits today either
            heappop(heap := self._heaps[days])
            if heap:
                heappush(heads, (heap[0], days))

    def _start_stage1(self, rank: int, day: int, lane: int) -> None:
        side, days = self._sides[rank], self._stage1[rank]
        self._starts.day[side], self._starts.lane[side] = day, lane
        self._free.take_stage1(day, days, lane)
        if self._left[rank]:
            self._ready_on[day + days].append(rank)

    def _run_stage2(self, rank: int, day: int) -> None:
        pinned = int(self._instance.pinned[row, day]) if (row := self._pin_row[rank]) else 0
        if shafts := min(self._left[rank], self._jigs[rank] - pinned, self._free.on(day)):
            self._free.take(day, shafts)
            self._runs.append([day, self._sides[rank], shafts])
            self._left[rank] -= shafts
        if self._left[rank]:
            self._ready_on[day + 1].append(rank)
        else:
            self._unfinished -= 1
