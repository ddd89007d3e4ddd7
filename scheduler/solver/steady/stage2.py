"""Places stage 2 around a given stage 1: at its released places where the deadlines allow, else as soon as it can."""

from collections import Counter

import numpy as np
from numpy.typing import NDArray

from scheduler.solver.instance import Ints
from scheduler.solver.steady.layout import NOBODY, Layout, Places


def place_stage2(layout: Layout, places: Places, wished: Ints) -> Places:
    """`places` with its stage 2 placed anew. Its stage 1 must leave a way to meet the deadlines.

    If all the places in `wished` can be had together, they are.
    """
    return places._replace(stage2=_Filling(layout, places, wished).grid())


def close_gaps(layout: Layout, places: Places) -> Places:
    """`places` with the work that is not at a released place moved up into idle shaft-days."""
    wished = np.where(places.stage2 == layout.released_stage2, places.stage2, NOBODY)
    return place_stage2(layout, _start_sooner(layout, places), wished)


def _start_sooner(layout: Layout, places: Places) -> Places:
    length, stage1 = layout.stage1_days, layout.stage1_grid(places)
    starts, shafts = places.starts.copy(), places.shafts.copy()
    busy = (stage1 != NOBODY) | (places.stage2 != NOBODY)
    idle, spare = layout.open & ~busy, layout.room - busy.sum(axis=1)
    moved = np.setdiff1d(np.flatnonzero(layout.needs_stage1), stage1[stage1 == layout.released_stage1])
    for side in moved[np.argsort(starts[moved], kind="stable")]:
        days = slice(starts[side], starts[side] + length)
        idle[days, shafts[side]] = True
        spare[days] += 1
        for day in np.flatnonzero(spare[: starts[side]]):
            if spare[day : day + length].all() and (clear := idle[day : day + length].all(axis=0)).any():
                starts[side], shafts[side] = day, clear.argmax()
                break
        days = slice(starts[side], starts[side] + length)
        idle[days, shafts[side]] = False
        spare[days] -= 1
    return Places(starts, shafts, places.stage2)


class _Filling:
    """Walks the days. Whatever a day does, the rest still fits as long as no deadline has more work than room."""

    def __init__(self, layout: Layout, places: Places, wished: Ints) -> None:
        self._deadlines, self._ready = layout.deadlines, layout.ready_days(places)
        self._stage1 = layout.stage1_grid(places)
        self._free = layout.open & (self._stage1 == NOBODY)
        self._room = layout.room - (self._stage1 != NOBODY).sum(axis=1)
        self._room_by = np.cumsum(self._room)
        days = np.arange(len(self._room))[:, None]
        in_time = (self._ready[wished] <= days) & (days <= self._deadlines[wished])
        self._wished = np.where(self._free & in_time, wished, NOBODY)
        self._left = layout.stage2_days.astype(np.int64)
        self._wishes_left = np.bincount(self._wished[self._wished != NOBODY], minlength=len(self._left))
        self._due = np.zeros(len(self._room), np.int64)
        np.add.at(self._due, self._deadlines, self._left)
        self._grid = np.full(wished.shape, NOBODY, np.int64)

    def grid(self) -> Ints:
        for day in range(len(self._room)):
            self._fill(day)
        return self._grid

    def _fill(self, day: int) -> None:
        shafts = self._wished_shafts(day)
        staying = self._wished[day, shafts]
        # In order of preference: work at its wished place, work that has none, and work taken from a later one.
        waiting = np.where(self._ready <= day, self._left, 0)
        placeless = np.maximum(0, waiting - self._wishes_left)
        early = waiting - placeless - np.bincount(staying, minlength=len(waiting))
        welcome = np.concatenate([staying, _most_urgent(placeless, self._room[day])])
        sides = np.concatenate([welcome, _most_urgent(early, self._room[day])])
        runs = self._forced(day, self._deadlines[sides])
        runs[np.flatnonzero(~runs[: len(welcome)])[: self._room[day] - runs.sum()]] = True

        stays = runs[: len(staying)]
        self._grid[day, shafts[stays]] = staying[stays]
        self._name_shafts(day, Counter(sides[len(staying) :][runs[len(staying) :]].tolist()))
        np.subtract.at(self._left, sides[runs], 1)
        np.subtract.at(self._due, self._deadlines[sides[runs]], 1)
        np.subtract.at(self._wishes_left, self._wished[day][self._wished[day] != NOBODY], 1)

    def _wished_shafts(self, day: int) -> Ints:
        """Today's wished places, most urgent first, and no more for a side than it has work left."""
        shafts = np.flatnonzero(self._wished[day] != NOBODY)
        shafts = shafts[np.argsort(self._wished[day, shafts], kind="stable")]
        sides = self._wished[day, shafts]
        needed: Ints = shafts[np.arange(len(sides)) - np.searchsorted(sides, sides) < self._left[sides]]
        return needed

    def _forced(self, day: int, deadlines: Ints) -> NDArray[np.bool_]:
        """Marks the first candidates that make up what each deadline needs today, because later days cannot hold it."""
        needs = np.cumsum(self._due[day:]) - (self._room_by[day:] - self._room_by[day])
        rises = np.diff(np.maximum.accumulate(np.maximum(needs, 0)), prepend=0)
        runs = np.zeros(len(deadlines), np.bool_)
        for ahead in np.flatnonzero(rises):
            runs[np.flatnonzero(~runs & (deadlines <= day + ahead))[: rises[ahead]]] = True
        return runs

    def _name_shafts(self, day: int, wanted: Counter[int]) -> None:
        """A side goes where it ran yesterday, or else where it is wished tomorrow, or else anywhere."""
        if not wanted:
            return
        today, free = self._grid[day], self._free[day]
        neighbours = [np.maximum(self._grid[day - 1], self._stage1[day - 1])] if day else []
        for neighbour in (*neighbours, *self._wished[day + 1 : day + 2]):
            shafts = np.flatnonzero(free & (today == NOBODY))
            for shaft, side in zip(shafts.tolist(), neighbour[shafts].tolist(), strict=True):
                if wanted[side]:
                    wanted[side] -= 1
                    today[shaft] = side
        today[np.flatnonzero(free & (today == NOBODY))[: wanted.total()]] = list(wanted.elements())


def _most_urgent(days_by_side: Ints, most: int) -> Ints:
    """The sides of the first `most` shaft-days, by deadline."""
    sides = np.flatnonzero(days_by_side)[:most]
    return np.repeat(sides, np.minimum(days_by_side[sides], most))[:most]
