"""Brings each stage 1 back towards its released place, by annealing over moves that keep every deadline in reach.

Stage 2 fits around a given stage 1 exactly when no stretch of days holds more work than room (Hall's theorem). A
stretch's work is the stage 1 within it, and the stage 2 of sides that become ready and fall due within it. The search
keeps each stretch's slack in a table, by deadline and first day, so a move is judged without placing any stage 2.
"""

import numpy as np
from numpy.typing import ArrayLike

from scheduler.solver.instance import Ints
from scheduler.solver.runtime.clock import Clock
from scheduler.solver.runtime.jit import new_seed
from scheduler.solver.steady.kernel import MOST_MOVED, MOVE, PLACE, SIDE, Board, anneal, rename_shafts
from scheduler.solver.steady.layout import NOBODY, Layout, Places

MOVES_PER_SIDE = 800
MOVES_PER_ROUND = 1_000
HOTTEST, COLDEST = 3.0, 0.1  # in released shaft-days
MOST_STRETCHES = 4_000_000


def place_stage1(layout: Layout, places: Places, clock: Clock) -> Places:
    """`places` with stage 1 nearer to the released one; stage 2 is then still to place."""
    movable, columns = np.flatnonzero(layout.needs_stage1), np.unique(layout.deadlines)
    if not len(movable):
        return places
    searchable = len(layout.dates) * len(columns) <= MOST_STRETCHES
    board = _board(layout, places, columns if searchable else columns[:0])
    sides, moves, random, seed = board.sides, np.empty(MOST_MOVED, MOVE), np.random.default_rng(0), new_seed(0)
    rename_shafts(board, movable[np.argsort(places.starts[movable], kind="stable")])
    rounds = -(-MOVES_PER_SIDE * len(movable) // MOVES_PER_ROUND) if searchable else 0
    seconds = clock.left
    for done in range(rounds):
        if not (left := clock.left):
            break
        progress = max(done / rounds, 1 - left / seconds)
        away = (sides["start"] != sides["home_start"]) | (sides["shaft"] != sides["home_shaft"])
        turns = random.choice(np.repeat(movable, np.where(away[movable], 10, 1)), MOVES_PER_ROUND)
        anneal(board, turns, moves, HOTTEST * (COLDEST / HOTTEST) ** progress, seed)
    return Places(sides["start"], sides["shaft"], places.stage2)


def _board(layout: Layout, places: Places, columns: Ints) -> Board:
    holders, wished = layout.stage1_grid(places), layout.released_stage2
    in_time = (wished != NOBODY) & (np.arange(len(wished))[:, None] <= layout.deadlines[wished])
    wish_days, wishers = np.nonzero(in_time)[0], wished[in_time]
    offsets = _sums_before(np.bincount(wishers, minlength=len(layout.names)))

    sides = np.empty(len(layout.names), SIDE)
    sides["start"], sides["shaft"] = places.starts, places.shafts
    sides["home_start"], sides["home_shaft"] = layout.first_places(layout.released_stage1)
    sides["deadline"], sides["work"] = layout.deadlines, layout.stage2_days
    sides["first_wish"], sides["end_wish"] = offsets[:-1], offsets[1:]

    grid = np.empty(holders.shape, PLACE)
    grid["holder"], grid["released"] = holders, layout.released_stage1
    grid["closed"], grid["wishes"] = _sums_before(~layout.open)[:-1], _sums_before(in_time)[:-1]

    spare = layout.room - (holders != NOBODY).sum(axis=1)
    slack = _slack(layout, places, spare, columns) if len(columns) else np.empty((0, 0), np.int64)
    return Board(layout.stage1_days, sides, grid, wish_days[np.argsort(wishers, kind="stable")], spare, columns, slack)


def _slack(layout: Layout, places: Places, spare: Ints, columns: Ints) -> Ints:
    work = np.zeros((len(columns), len(spare) + 1), np.int64)
    np.add.at(work, (np.searchsorted(columns, layout.deadlines), layout.ready_days(places)), layout.stage2_days)
    within = np.cumsum(np.cumsum(work[:, ::-1], axis=1)[:, ::-1], axis=0)
    room_before = _sums_before(spare)
    return np.ascontiguousarray(room_before[columns + 1, None] - room_before - within)


def _sums_before(values: ArrayLike) -> Ints:
    """Row i is the sum of the rows before i; there is one row more than in `values`."""
    return np.insert(np.cumsum(values, axis=0, dtype=np.int64), 0, 0, axis=0)
