"""Pulls work earlier without making any order later. It is plain Python, so a first plan need not wait for numba."""

from collections import defaultdict
from collections.abc import Mapping
from heapq import heappop, heappush

import numpy as np

from scheduler.solver.construct.dispatch import dispatch_draft
from scheduler.solver.model.arrays import Ints
from scheduler.solver.model.draft import DAY, SHAFTS, UNPLACED, Draft, Starts, new_draft
from scheduler.solver.model.instance import Instance

Staying = Mapping[tuple[int, int], int]  # by day and side: a number of shafts

MOST_PASSES = 3


def pull_earlier(instance: Instance, draft: Draft) -> Draft:
    """One quick pass. Afterwards no shaft is idle while stage-2 work waits that has a jig to spare."""
    timetable = _Timetable(instance, draft)
    timetable.pull_each_stage()
    timetable.fill_idle_shafts({})
    return timetable.draft()


def fill_idle_shafts(instance: Instance, draft: Draft, staying: Staying) -> Draft:
    """Brings waiting stage 2 forward to idle shafts, but for the shaft-days that are to stay."""
    timetable = _Timetable(instance, draft)
    timetable.fill_idle_shafts(staying)
    return timetable.draft()


def earliest(instance: Instance, draft: Draft) -> Draft:
    """Several passes. Between them, the orders that are nearest to completion go first, where that delays no other."""
    for _ in range(MOST_PASSES):
        pulled = pull_earlier(instance, draft)
        by_completion = np.lexsort((instance.size, pulled.completion))
        sorted_out = dispatch_draft(instance, by_completion, pulled.starts)
        if sorted_out and (sorted_out.completion <= pulled.completion).all():
            pulled = sorted_out
        if np.array_equal(pulled.starts.day, draft.starts.day) and np.array_equal(pulled.completion, draft.completion):
            return pulled
        draft = pulled
    return draft


class _Room:
    """Shafts left by day, with a byte a day that is 1 where there are any: `find` then looks for a run at C speed."""

    def __init__(self, counts: Ints) -> None:
        self.left: list[int] = counts.tolist()
        self.is_open = bytearray((counts > 0).tobytes())

    def give_back(self, start: int, days: int) -> None:
        left = self.left
        for day in range(start, start + days):
            left[day] += 1
        self.is_open[start : start + days] = b"\x01" * days

    def take(self, start: int, days: int) -> None:
        left = self.left
        for day in range(start, start + days):
            left[day] -= 1
            if not left[day]:
                self.is_open[day] = 0


class _Timetable:
    def __init__(self, instance: Instance, draft: Draft) -> None:
        self._instance, self._completion = instance, draft.completion
        self._start: list[int] = draft.starts.day.tolist()
        self._lane: list[int] = draft.starts.lane.tolist()
        self._stage1: list[int] = instance.stage1.tolist()
        self._release: list[int] = instance.release.tolist()
        self._jigs: list[int] = instance.jigs.tolist()
        pinned = instance.pinned.tolist()
        self._pinned: list[list[int]] = [pinned[row] for row in instance.pin_row.tolist()]
        self._runs: dict[int, dict[int, int]] = defaultdict(dict)  # by side and day, in the order of the days
        for day, side, shafts in draft.runs.tolist():
            self._runs[side][day] = shafts

        placed = np.flatnonzero(draft.starts.day != UNPLACED)
        starts, lanes = draft.starts.day[placed], draft.starts.lane[placed]
        steps = np.zeros((len(instance.lanes.counts), instance.horizon + 1), np.int64)
        np.add.at(steps, (lanes, starts), 1)
        np.add.at(steps, (lanes, starts + instance.stage1[placed]), -1)
        in_stage1 = np.cumsum(steps[:, :-1], axis=1)
        in_stage2 = np.bincount(draft.runs[:, DAY], draft.runs[:, SHAFTS], instance.horizon).astype(np.int64)
        self._room = _Room(instance.free - in_stage1.sum(axis=0) - in_stage2)
        self._lanes = [_Room(counts) for counts in instance.lanes.counts - in_stage1]

    def draft(self) -> Draft:
        rows = [each for side, runs in self._runs.items() for day in runs for each in (day, side, runs[day])]
        return new_draft(self._instance, Starts(np.array(self._start, np.int64), np.array(self._lane, np.int64)), rows)

    def pull_each_stage(self) -> None:
        """Lifts each stage of each side in turn, and puts it back as early as it fits. Its old place always does."""
        turns = [(next(iter(runs)), 2, side) for side, runs in self._runs.items()]
        turns += [(start, 1, side) for side, start in enumerate(self._start) if start != UNPLACED]
        for _, stage, side in sorted(turns):
            if stage == 1:
                self._pull_stage1(side)
            else:
                self._pull_stage2(side)

    def fill_idle_shafts(self, staying: Staying) -> None:
        """Walks the days, and gives each idle shaft the last shaft-day of the side that is due to complete first."""
        ready_on, completion = defaultdict(list), self._completion.tolist()
        for side in self._runs:
            ready_on[self._ready(side)].append(side)
        waiting: list[tuple[int, int]] = []
        left = self._room.left
        for day in range(max(completion, default=0)):
            for side in ready_on.pop(day, ()):
                heappush(waiting, (completion[side // 2], side))
            while left[day] and waiting:
                side = heappop(waiting)[1]
                if self._bring_forward(side, day, staying):
                    ready_on[day + 1].append(side)

    def _ready(self, side: int) -> int:
        return self._release[side] if self._start[side] == UNPLACED else self._start[side] + self._stage1[side]

    def _pull_stage1(self, side: int) -> None:
        start, days, room = self._start[side], self._stage1[side], self._room
        run, release = b"\x01" * days, self._release[side]
        if start == release or not (room.is_open[start - 1] or room.is_open.find(run, release, start) >= 0):
            return
        room.give_back(start, days)
        self._lanes[self._lane[side]].give_back(start, days)
        first = room.is_open.find(run, release)
        for lane in reversed(range(len(self._lanes))):  # lane 0 comes last, since its shafts are of use for longest
            day, end = first, self._start[side] + days - 1
            while day >= 0 and (in_lane := self._lanes[lane].is_open.find(run, day, end)) != day:
                day = room.is_open.find(run, in_lane, end) if in_lane >= 0 else -1
            if day >= 0:
                self._start[side], self._lane[side] = day, lane
        room.take(self._start[side], days)
        self._lanes[self._lane[side]].take(self._start[side], days)

    def _pull_stage2(self, side: int) -> None:
        left, is_open, jigs, pinned = self._room.left, self._room.is_open, self._jigs[side], self._pinned[side]
        runs, work = self._runs[side], 0
        for day, shafts in runs.items():
            left[day] += shafts
            is_open[day] = 1
            work += shafts
        runs.clear()
        day = self._ready(side) - 1
        while work:
            day = is_open.find(1, day + 1)
            if shafts := min(work, left[day], jigs - pinned[day]):
                runs[day] = shafts
                work -= shafts
                left[day] -= shafts
                is_open[day] = left[day] > 0

    def _bring_forward(self, side: int, day: int, staying: Staying) -> bool:
        """Moves what it can of the side's last work to `day`. Returns whether it may have more to move."""
        runs, left = self._runs[side], self._room.left
        room = min(left[day], self._jigs[side] - self._pinned[side][day] - runs.get(day, 0))
        for last in sorted((each for each in runs if each > day), reverse=True):
            if not room:
                return True
            if not (shafts := min(room, runs[last] - staying.get((last, side), 0))):
                continue
            runs[day] = runs.get(day, 0) + shafts
            runs[last] -= shafts
            if not runs[last]:
                del runs[last]
            left[day] -= shafts
            left[last] += shafts
            room -= shafts
        return not room
