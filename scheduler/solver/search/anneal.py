"""Simulated annealing over deadlines, and over how many stage 1s are kept back for the first days."""

from math import log
from typing import NamedTuple

import numpy as np

from scheduler.solver.instance import Floats, Ints
from scheduler.solver.runtime.jit import Seed, below, compiled, inner, uniform
from scheduler.solver.search.fill import DEBT, UNPLACED, Fill, interest_due, refill, set_deadline
from scheduler.solver.search.moves import FROM, MOST_MOVED, ORDER, TO, Book, periods_late, propose

SHARE_OF_KEEP_MOVES = 0.03


class Record(NamedTuple):
    """The cheapest deadlines without debt, and what it takes to rebuild their fill."""

    penalty: Floats  # one number
    deadline: Ints
    keep: Ints
    starts: Ints  # [lane, day]


class Heat(NamedTuple):
    temperature: float
    strictness: float  # a factor on the interest on debt
    credit: float  # the share of a shaft-day's price that an order earns by moving later, and pays by moving earlier


def new_move(horizon: int) -> Ints:
    """Scratch rows of (order, from, to), or of (day, from, to) for a change to `Fill.keep`."""
    return np.zeros((max(MOST_MOVED, horizon), 3), np.int64)


@compiled
def anneal(
    fill: Fill,
    book: Book,
    orders: Ints,
    keep_days: int,
    heat: Heat,
    moves: int,
    seed: Seed,
    move: Ints,
    record: Record,
) -> None:
    """Tries `moves` moves, each led by one of `orders`, and updates `record`.

    `fill.keep` may change too, on the first `keep_days` days.
    """
    penalty, changed = 0.0, True
    for order in range(len(fill.deadline)):
        penalty += book.weight[order] * periods_late(book, order, fill.deadline[order])
    for number in range(moves + 1):
        if changed and penalty < record.penalty[0] * (1 - 1e-12):
            _note(fill, penalty, record)
        if number == moves:
            break
        changed, rise, allowed = False, 0.0, -heat.temperature * log(1 - uniform(seed))
        keeps = keep_days > 1 and uniform(seed) < SHARE_OF_KEEP_MOVES
        if keeps:
            moved = _propose_keep(fill, keep_days, seed, move)
            first, last = move[0, ORDER] + fill.stage1_days - 1, move[0, ORDER] + moved + fill.stage1_days - 2
            while last + 1 < len(fill.free) and fill.states[last + 1, UNPLACED] <= fill.wave.most_before[-1]:
                last += 1  # the whole wave may change
        else:
            moved = propose(fill, book, orders[below(seed, len(orders))], seed, move)
            first, last = len(fill.free), 0
            for row in range(moved):
                order, source, target = move[row, ORDER], move[row, FROM], move[row, TO]
                rise += book.weight[order] * (periods_late(book, order, target) - periods_late(book, order, source))
                allowed -= heat.credit * book.size[order] * (book.price[target] - book.price[source])
                first, last = min(first, source, target), max(last, source, target)
        allowed = (allowed - rise) / heat.strictness
        if not moved or (allowed < 0 and allowed < -interest_due(fill, first, last)):
            continue
        _apply(fill, keeps, move, moved, np.int64(TO))
        changed = refill(fill, last, first, allowed, np.bool_(False)) <= allowed
        if changed:
            refill(fill, last, first, np.inf, np.bool_(True))
            penalty += rise
        else:
            _apply(fill, keeps, move, moved, np.int64(FROM))


@inner
def _propose_keep(fill: Fill, keep_days: int, seed: Seed, move: Ints) -> int:
    """Keeps a few more stage 1s back on some days in a row, or lets go of some."""
    first = 1 + below(seed, keep_days - 1)
    moved = min(1 + below(seed, fill.stage1_days), keep_days - first)
    count = 1 + below(seed, 1 + below(seed, 1 + fill.free[first] // 4))
    wanted = fill.states[first + fill.stage1_days - 1, UNPLACED] + count if uniform(seed) < 0.3 else 0
    for row in range(moved):
        day = first + row
        move[row, ORDER], move[row, FROM] = day, fill.keep[day]
        move[row, TO] = max(0, wanted if wanted else fill.keep[day] - count)
    return moved


@inner
def _apply(fill: Fill, keeps: bool, move: Ints, moved: int, column: np.int64) -> None:
    for row in range(moved):
        if keeps:
            fill.keep[move[row, ORDER]] = move[row, column]
        else:
            set_deadline(fill, move[row, ORDER], move[row, column])


@inner
def _note(fill: Fill, penalty: float, record: Record) -> None:
    for day in range(len(fill.free)):
        if fill.states[day, DEBT]:
            return
    record.penalty[0] = penalty
    for order in range(len(fill.deadline)):
        record.deadline[order] = fill.deadline[order]
    for day in range(len(fill.free)):
        record.keep[day] = fill.keep[day]
        for lane in range(len(fill.lanes)):
            record.starts[lane, day] = fill.starts[day, lane]
