"""A draft as the arrays that the annealing works on, and back.

A side's *profile* is its number of shafts on each day, in both stages. Shafts can be assigned so that each rise in a
profile is one changeover, and so that each released place is kept that the profile has a shaft for. The annealing
therefore needs no shaft's number, except for a stage 1 beside a released plan: there each shaft is a lane of its own.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from scheduler.solver.construct.shaft_grid import IDLE, Grid, draft_of_grid
from scheduler.solver.model.arrays import Ints
from scheduler.solver.model.draft import DAY, SHAFTS, SIDE, UNPLACED, Draft, Starts, new_draft
from scheduler.solver.model.instance import Instance
from scheduler.solver.model.lanes import TAKEN

Records = NDArray[Any]

STAGE2 = -1  # stands for the lane of a shaft-day that is in none
LONGEST_LOG = 400
MOST_SPARE_CELLS = 500_000
LEAST_MARGIN = 20  # days

# A side works from `first` to `last`, and its cell for a day is cells[base + day]. `length` is that of its stage 1.
# `home` is where the released plan starts that stage 1. `old` is where it was before the move that is being tried.
# `haste` weighs its delay, from 2 for the first deadline to 1 for the last.
_PLACES = ("start", "lane", "old_start", "old_lane", "home_start", "home_lane")
SIDE_RECORD = np.dtype([*((name, "i8") for name in (*_PLACES, "length", "first", "last", "base")), ("haste", "f8")])
# By side and day. `width` counts all its shafts, and `stage2` those that may move, of which it can have `limit`.
# `released` counts its released stage-2 places that no stage 1 covers.
CELL = np.dtype([(name, "i2") for name in ("width", "stage2", "limit", "released")])
# By lane and day: the shafts left for stage 1, and the code of the released work.
PLACE = np.dtype([("room", "i4"), ("released", "i4")])
# A shaft-day that a move has added (`change` 1) or taken away (-1).
ENTRY = np.dtype([(name, "i8") for name in ("side", "day", "lane", "change")])
# The weights of the aims, and the move that is being tried: its length in the log, and what it has cost so far.
TRIAL = np.dtype([*((name, "f8") for name in ("keep", "changeover", "delay", "cost")), ("logged", "i8")])


class Profiles(NamedTuple):
    sides: Records
    cells: Records
    places: Records
    spare: Ints  # by day: the idle shafts. While a move is tried, a crowded day has fewer than none
    load: Ints  # by day: the shafts in use, not counting the move that is being tried
    users: Grid  # users[day, : load[day]] has the side of each of those
    log: Records


def profiles_of(instance: Instance, grid: Grid, setups: Grid, deadlines: Ints, released: Grid | None) -> Profiles:
    """`deadlines` has each order's last day, and `setups` each shaft's side before the start."""
    is_free = instance.lanes.of_shaft != TAKEN
    draft = draft_of_grid(instance, grid)
    sides = _sides(instance, draft, deadlines, released)
    cells = _empty_cells(instance, sides)
    _count(cells["width"], sides, grid >> 1, reach=1)
    _count_setups(cells, sides, instance, grid, setups)
    cells["stage2"][sides["base"][draft.runs[:, SIDE]] + draft.runs[:, DAY]] = draft.runs[:, SHAFTS]

    places = np.empty(instance.lanes.counts.shape, PLACE)
    places["room"], places["released"] = instance.lanes.counts, IDLE
    in_stage1 = is_free & (grid % 2 == 0)
    np.subtract.at(places["room"], (instance.lanes.of_shaft[in_stage1], np.nonzero(in_stage1)[0]), 1)
    if released is not None:
        days, own = np.arange(instance.horizon)[:, None], released >> 1
        in_reach = np.where((sides["first"][own] <= days) & (days <= sides["last"][own]), released, IDLE)
        places["released"] = in_reach.T
        _count(cells["released"], sides, np.where((in_reach % 2 == 1) & ~in_stage1, in_reach >> 1, IDLE), reach=0)

    # The rows have room for all that one move can add, before it takes anything away.
    users = np.full((instance.horizon, grid.shape[1] + LONGEST_LOG), IDLE, np.int32)
    users[:, : grid.shape[1]] = np.sort(np.where(is_free, grid >> 1, IDLE), axis=1)[:, ::-1]
    load = np.count_nonzero(users != IDLE, axis=1).astype(np.int64)
    return Profiles(sides, cells, places, instance.free - load, load, users, np.zeros(LONGEST_LOG, ENTRY))


def draft_of_profiles(instance: Instance, sides: Records, cells: Records) -> Draft:
    used = np.flatnonzero(cells["stage2"])
    side = np.searchsorted(sides["base"] + sides["first"], used, side="right") - 1
    starts = Starts(np.where(sides["length"] > 0, sides["start"], UNPLACED), sides["lane"].copy())
    return new_draft(instance, starts, np.column_stack([used - sides["base"][side], side, cells["stage2"][used]]))


def _sides(instance: Instance, draft: Draft, deadlines: Ints, released: Grid | None) -> Records:
    """On a large book, a side is held near its present and its released days, so that the cells fit in memory."""
    count = len(instance.work)
    sides = np.zeros(count, SIDE_RECORD)
    sides["home_start"] = sides["home_lane"] = UNPLACED
    begins, ends = np.where(instance.stage1 > 0, draft.starts.day, instance.horizon), np.zeros(count, np.int64)
    days, owners = draft.runs[:, DAY], draft.runs[:, SIDE]
    if released is not None:
        released_days, shafts = np.nonzero(released != IDLE)
        codes = released[released_days, shafts]
        days, owners = np.concatenate([days, released_days]), np.concatenate([owners, codes >> 1])
        homes, firsts = np.unique(codes, return_index=True)
        homes, firsts = homes[homes % 2 == 0] >> 1, firsts[homes % 2 == 0]
        sides["home_start"][homes], sides["home_lane"][homes] = released_days[firsts], shafts[firsts]
    np.minimum.at(begins, owners, days)
    np.maximum.at(ends, owners, days)

    margin, deadline = max(LEAST_MARGIN, MOST_SPARE_CELLS // (2 * count)), np.repeat(deadlines, 2)
    first = np.maximum(np.maximum(instance.release, _first_open_day(instance)), begins - margin)
    sides["first"] = np.where(instance.work > 0, first, 0)
    sides["last"] = np.where(instance.work > 0, np.minimum(deadline, ends + margin), -1)
    # Each side has one cell more at either end, for the committed work or the set-up that its profile joins.
    sides["base"] = np.cumsum(sides["last"] - sides["first"] + 3) - sides["last"] - 2
    sides["length"] = instance.stage1
    sides["start"] = sides["old_start"] = np.where(instance.stage1 > 0, draft.starts.day, sides["first"])
    sides["lane"] = sides["old_lane"] = draft.starts.lane
    sides["haste"] = 2 - np.argsort(np.argsort(deadline, kind="stable")) // 2 * 2 / count
    return sides


def _empty_cells(instance: Instance, sides: Records) -> Records:
    lengths = sides["last"] - sides["first"] + 3
    cells = np.zeros(int(lengths.sum()), CELL)
    cells["limit"] = np.repeat(instance.jigs, lengths)
    for side in np.flatnonzero(instance.pin_row).tolist():
        first, end, base = sides["first"][side], sides["last"][side] + 1, sides["base"][side]
        cells["limit"][base + first : base + end] -= instance.pinned[instance.pin_row[side], first:end]
    return cells


def _count(counts: Records, sides: Records, owners: Grid, reach: int) -> None:
    """Counts each side's cells of a grid of sides, within `reach` of the days on which it may work."""
    days, shafts = np.nonzero(owners != IDLE)
    side = owners[days, shafts]
    near = (sides["first"][side] - reach <= days) & (days <= sides["last"][side] + reach)
    counts[:] = np.bincount((sides["base"][side] + days)[near], minlength=len(counts))


def _count_setups(cells: Records, sides: Records, instance: Instance, grid: Grid, setups: Grid) -> None:
    """A side that can begin at once does so with all the shafts that last ran it."""
    opening = _first_open_day(instance)
    for row in grid[:opening]:
        setups = np.where(row == IDLE, setups, row >> 1)
    at_once = np.flatnonzero((sides["first"] == opening) & (instance.work > 0))
    shafts = np.bincount(setups[setups != IDLE], minlength=len(sides))
    cells["width"][sides["base"][at_once] + opening - 1] = shafts[at_once]


def _first_open_day(instance: Instance) -> int:
    return int(np.argmax(instance.free > 0))
