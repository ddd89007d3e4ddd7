"""The compiled moves of the search that brings each stage 1 back to its released place. See stage1.py."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from scheduler.solver.instance import Ints
from scheduler.solver.runtime.jit import Seed, below, compiled, inner, uniform
from scheduler.solver.steady.layout import NOBODY

Records = NDArray[Any]

# `home` is the released place. A side's released stage-2 days are wish_days[first_wish:end_wish].
SIDE = np.dtype(
    [
        (name, np.int64)
        for name in ("start", "shaft", "home_start", "home_shaft", "deadline", "work", "first_wish", "end_wish")
    ]
)
# By day and shaft. `closed` and `wishes` count the shaft's earlier days that take no work, and that had stage 2.
PLACE = np.dtype([(name, np.int64) for name in ("holder", "released", "closed", "wishes")])
MOVE = np.dtype([(name, np.int64) for name in ("side", "start", "old_start", "old_shaft")])
MOST_MOVED = 4
DELAY = 0.002  # what a day's delay weighs against one released shaft-day: enough to settle ties


class Board(NamedTuple):
    length: int  # of a stage 1
    sides: Records
    places: Records
    wish_days: Ints
    spare: Ints  # by day: the room that stage 1 leaves
    columns: Ints  # the deadlines, each once
    slack: Ints  # by the column of a stretch's last day, and its first day


@compiled
def anneal(board: Board, turns: Ints, moves: Records, temperature: float, seed: Seed) -> None:
    """Tries a move for each side in `turns`. `moves` is space to work in."""
    for side in turns:
        allowance = -temperature * np.log(1.0 - uniform(seed))
        if uniform(seed) < 0.1:
            _swap_shafts(board, side, len(board.spare), allowance)
        else:
            _move(board, moves[: _propose(board, side, moves, seed)], allowance)


@compiled
def rename_shafts(board: Board, turns: Ints) -> None:
    """Gives each side in `turns` its released shaft, without regard to those that start later."""
    for side in turns:
        _swap_shafts(board, side, board.sides[side]["start"], 0.0)


@inner
def _propose(board: Board, side: int, moves: Records, seed: Seed) -> int:
    """Fills in a new start for `side`, and for those that make way for it. Returns how many they are."""
    length, sides, places, shafts = board.length, board.sides, board.places, board.places.shape[1]
    old, kind = sides[side]["start"], uniform(seed)
    if kind < 0.45 and sides[side]["home_start"] != NOBODY:
        start, shaft = sides[side]["home_start"], sides[side]["home_shaft"]
        start += below(seed, 5) - 2 if kind < 0.1 else 0
    elif kind < 0.75:
        start, shaft = old + below(seed, 5) - 2, sides[side]["shaft"]
    else:
        start, shaft = old + below(seed, 4 * length + 1) - 2 * length, below(seed, shafts)
    start = max(0, min(start, sides[side]["deadline"] - length))
    moves[0]["side"], moves[0]["start"], count = side, start, 1

    # Those in the way, and then any one nearby: where a deadline has no slack, two must cross it in opposite ways.
    for turn in range(3 if uniform(seed) < 0.5 else 2):
        other = places[start + (length - 1) * (turn > 0), shaft if turn < 2 else below(seed, shafts)]["holder"]
        for index in range(count):
            other = NOBODY if other == moves[index]["side"] else other
        if other == NOBODY:
            continue
        way, now = uniform(seed), sides[other]["start"]
        if way < 0.25 and sides[other]["home_start"] != NOBODY:
            now = sides[other]["home_start"]
        elif way < 0.5:
            now = old
        elif turn == 2:
            now += old - start
        elif way < 0.65:
            now = start + length if now > start else start - length
        moves[count]["side"], moves[count]["start"] = other, now
        count += 1
    return count


@inner
def _move(board: Board, moves: Records, allowance: float) -> None:
    """Makes the moves, each to its best free shaft, unless they lose over `allowance` or break a deadline."""
    sides = board.sides
    for move in moves:
        if not 0 <= move["start"] <= sides[move["side"]]["deadline"] - board.length:
            return
    for move in moves:
        side = move["side"]
        start, shaft = move["old_start"], move["old_shaft"] = sides[side]["start"], sides[side]["shaft"]
        allowance += _shaft_loss(board, side, start, shaft)
        allowance += _time_loss(board, side, start) - _time_loss(board, side, move["start"])
        _lift(board, side)
    placed = 0
    for move in moves:
        shaft = _best_shaft(board, move["side"], move["start"])
        if shaft == NOBODY:
            break
        allowance -= _shaft_loss(board, move["side"], move["start"], shaft)
        _put(board, move["side"], move["start"], shaft)
        placed += 1
    if placed == len(moves) and allowance >= 0:
        overfull = 0
        for move in moves:
            overfull += _shift_slack(board, move["side"], move["old_start"], move["start"])
        if not overfull:
            return
        for move in moves:
            _shift_slack(board, move["side"], move["start"], move["old_start"])
    for move in moves[:placed]:
        _lift(board, move["side"])
    for move in moves:
        _put(board, move["side"], move["old_start"], move["old_shaft"])


@inner
def _swap_shafts(board: Board, side: int, last_counted: int, allowance: float) -> None:
    """Trades the work of the side's shaft and of its released one, over the shortest stretch that splits no stage 1."""
    sides, places, length = board.sides, board.places, board.length
    one, other = sides[side]["shaft"], sides[side]["home_shaft"]
    if other == NOBODY or other == one:  # noqa: SIM109 - a tuple is slower to compile
        return
    first, end = sides[side]["start"], sides[side]["start"] + length
    while _splits(places, first, one) or _splits(places, first, other):
        first -= 1
    while _splits(places, end, one) or _splits(places, end, other):
        end += 1
    for day in range(first, end):
        for old, new in ((one, other), (other, one)):
            holder = places[day, old]["holder"]
            if holder != NOBODY and sides[holder]["start"] == day:
                if places[day + length, new]["closed"] != places[day, new]["closed"]:
                    return
                if day <= last_counted:
                    allowance += _shaft_loss(board, holder, day, old) - _shaft_loss(board, holder, day, new)
    for day in range(first, end if allowance > 0 else first):
        holders = places[day, one]["holder"], places[day, other]["holder"]
        for holder, shaft in ((holders[0], other), (holders[1], one)):
            places[day, shaft]["holder"] = holder
            if holder != NOBODY:
                sides[holder]["shaft"] = shaft


@inner
def _splits(places: Records, day: int, shaft: int) -> bool:
    holder = places[day, shaft]["holder"]
    return bool(day > 0 and holder != NOBODY and holder == places[day - 1, shaft]["holder"])


@inner
def _lift(board: Board, side: int) -> None:
    start, shaft = board.sides[side]["start"], board.sides[side]["shaft"]
    for day in range(start, start + board.length):
        board.places[day, shaft]["holder"] = NOBODY
        board.spare[day] += 1


@inner
def _put(board: Board, side: int, start: int, shaft: int) -> None:
    board.sides[side]["start"], board.sides[side]["shaft"] = start, shaft
    for day in range(start, start + board.length):
        board.places[day, shaft]["holder"] = side
        board.spare[day] -= 1


@inner
def _best_shaft(board: Board, side: int, start: int) -> int:
    end, places, home = start + board.length, board.places, board.sides[side]["home_shaft"]
    for day in range(start, end):
        if board.spare[day] <= 0:
            return NOBODY
    best, least = NOBODY, board.length + 1
    for shaft in range(places.shape[1]):
        first, after = places[start, shaft], places[end, shaft]
        # Every stage 1 here is as long as this one, so any that is in the way holds its first or its last day.
        if first["holder"] == places[end - 1, shaft]["holder"] == NOBODY and first["closed"] == after["closed"]:
            loss = _shaft_loss(board, side, start, shaft) if shaft == home else after["wishes"] - first["wishes"]
            if loss < least:
                best, least = shaft, loss
    return best


@inner
def _shaft_loss(board: Board, side: int, start: int, shaft: int) -> int:
    """The released stage-2 places that this stage 1 would cover, less its own released places that it would keep."""
    places, end = board.places, start + board.length
    loss: int = places[end, shaft]["wishes"] - places[start, shaft]["wishes"]
    for day in range(start, end):
        loss -= places[day, shaft]["released"] == side
    return loss


@inner
def _time_loss(board: Board, side: int, start: int) -> float:
    """The side's own released stage-2 places that would come before it is ready."""
    loss = DELAY * start
    for wish in range(board.sides[side]["first_wish"], board.sides[side]["end_wish"]):
        if board.wish_days[wish] >= start + board.length:
            break
        loss += 1
    return loss


@inner
def _shift_slack(board: Board, side: int, old: int, new: int) -> int:
    """Books a change of start. Returns the change in the number of stretches that hold more work than room."""
    length, columns, slack = board.length, board.columns, board.slack
    deadline, work = board.sides[side]["deadline"], board.sides[side]["work"]
    low, high = min(old, new), max(old, new) + length
    overfull = 0
    for column in range(len(columns) if old != new else 0):
        end = columns[column] + 1
        if end <= low:
            continue
        # A stretch that holds both places whole does not change.
        for first in range(low + 1 if end >= high else 0, min(end, high + 1)):
            gain = max(0, min(end, old + length) - max(first, old)) - max(0, min(end, new + length) - max(first, new))
            if deadline < end:
                gain += work * (int(old + length >= first) - int(new + length >= first))
            overfull += int(slack[column, first] + gain < 0) - int(slack[column, first] < 0)
            slack[column, first] += gain
    return overfull
