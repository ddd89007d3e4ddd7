"""Simulated annealing over deadlines, and over how many stage 1s are kept back for the first days."""

from math import log
from typing import NamedTuple

import numpy as np

from scheduler.solver.instance import Floats, Ints
from scheduler.solver.search.fill import DEBT, UNPLACED, Fill, interest_due, refill, set_deadline
from scheduler.solver.search.jit import Seed, below, compiled, inner, uniform
from scheduler.solver.search.moves import FROM, ORDER, TO, Book, periods_late, propose


class Record(NamedTuple):
    """The cheapest deadlines without debt, and what it takes to rebuild their fill."""

    penalty: Floats  # one number
    deadline: Ints
    keep: Ints
    starts: Ints


class Heat(NamedTuple):
    temperature: float
    strictness: float  # a factor on the interest on debt
    credit: float  # the share of a shaft-day's price that an order earns by moving later, and pays by moving earlier
    opening: int  # the days on which `keep` may change; 0 for none


@compiled
def anneal(
    fill: Fill, book: Book, orders: Ints, heat: Heat, moves: int, seed: Seed, move: Ints, record: Record
) -> None:
    """Tries `moves` moves, each led by one of `orders`, and updates `record`."""
    penalty = 0.0
    for order in range(len(fill.deadline)):
        penalty += book.weight[order] * periods_late(book, order, fill.deadline[order])
    _note(fill, penalty, record)
    for _ in range(moves):
        allowed = -heat.temperature * log(1 - uniform(seed))
        if heat.opening and uniform(seed) < 0.02:
            _try_keep(fill, 1 + below(seed, heat.opening), allowed / heat.strictness, seed)
            _note(fill, penalty, record)
            continue
        moved = propose(fill, book, orders[below(seed, len(orders))], seed, move)
        if not moved:
            continue
        rise, first, last = 0.0, len(fill.free), 0
        for row in range(moved):
            order, source, target = move[row, ORDER], move[row, FROM], move[row, TO]
            rise += book.weight[order] * (periods_late(book, order, target) - periods_late(book, order, source))
            allowed -= heat.credit * book.size[order] * (book.price[target] - book.price[source])
            first, last = min(first, source, target), max(last, source, target)
        allowed = (allowed - rise) / heat.strictness
        if allowed < 0 and allowed < -interest_due(fill, first, last):
            continue
        for row in range(moved):
            set_deadline(fill, move[row, ORDER], move[row, TO])
        if _accept(fill, last, first, allowed):
            penalty += rise
            _note(fill, penalty, record)
        else:
            for row in range(moved):
                set_deadline(fill, move[row, ORDER], move[row, FROM])


@compiled
def load(fill: Fill, deadline: Ints, keep: Ints) -> None:
    first, last = len(fill.free), -1
    for order in range(len(deadline)):
        old, new = fill.deadline[order], deadline[order]
        if old != new:
            first, last = min(first, old, new), max(last, old, new)
            set_deadline(fill, order, new)
    for day in range(len(keep)):
        if fill.keep[day] != keep[day]:
            fill.keep[day], first, last = keep[day], 0, len(keep) - 1
    if last >= 0:
        refill(fill, last, max(0, first), np.inf, np.bool_(True))


@inner
def _accept(fill: Fill, last: int, first: int, allowed: float) -> bool:
    if refill(fill, last, first, allowed, np.bool_(False)) > allowed:
        return False
    refill(fill, last, first, np.inf, np.bool_(True))
    return True


@inner
def _try_keep(fill: Fill, day: int, allowed: float, seed: Seed) -> None:
    """Keeps a few more stage 1s back on `day` and the next few days, or lets go of some."""
    days = fill.stage1_days
    last = day + below(seed, days)
    if last + days > len(fill.keep):
        return
    count = 1 + below(seed, 1 + below(seed, 1 + fill.free[day] // 4))
    wanted = fill.states[day + days - 1, UNPLACED] + (count if uniform(seed) < 0.4 else -count)
    for each in range(day, last + 1):
        fill.old_keep[each], fill.keep[each] = fill.keep[each], wanted
    if not _accept(fill, last + days - 1, day + days - 1, allowed):
        for each in range(day, last + 1):
            fill.keep[each] = fill.old_keep[each]


@inner
def _note(fill: Fill, penalty: float, record: Record) -> None:
    if penalty >= record.penalty[0] * (1 - 1e-12):
        return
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
