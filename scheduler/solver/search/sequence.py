"""Annealing over a priority list, for plants in which one order outlasts a penalty period.

There, moving one deadline means moving all that follow, which the deadline search does poorly. This one treats the
plant as a single machine that works the list in turn. That is exact where there is no stage 1, and close otherwise.
"""

from math import exp, log

from scheduler.solver.instance import Floats, Ints
from scheduler.solver.runtime.jit import Seed, below, compiled, inner, uniform
from scheduler.solver.search.moves import Book, periods_late

MISSED_MARK = 1e6  # counted as this many times the order's own penalty, plus one


@compiled
def anneal_sequence(
    book: Book,
    day_reached: Ints,
    sequence: Ints,
    temperature: float,
    moves: int,
    seed: Seed,
    best: Ints,
    least: Floats,
) -> None:
    """`day_reached[n]` is the day on which the plant has worked n shaft-days. Updates `best` and its cost, `least`."""
    count = len(sequence)
    total = _cost(book, day_reached, sequence, 0, count - 1, 0)
    first, done = 0, 0  # the work before position `first`, which sweeps the list
    for _ in range(moves):
        done += book.size[sequence[first]]
        first += 1
        if first >= count - 1:
            first, done = 0, 0
        last = min(count - 1, first + int(exp(log(min(count, 60)) * uniform(seed))))
        kind = below(seed, 3)
        rise = -_cost(book, day_reached, sequence, first, last, done)
        _shuffle(sequence, first, last, kind)
        rise += _cost(book, day_reached, sequence, first, last, done)
        if rise > -temperature * log(1 - uniform(seed)):
            _shuffle(sequence, first, last, 2 - kind)
            continue
        total += rise
        if total < least[0] * (1 - 1e-12):
            least[0] = total
            for position in range(count):
                best[position] = sequence[position]


@inner
def _shuffle(sequence: Ints, first: int, last: int, kind: int) -> None:
    """0 moves the first to the end, 2 the last to the front, and 1 swaps them."""
    if kind == 1:
        sequence[first], sequence[last] = sequence[last], sequence[first]
        return
    for step in range(last - first):
        position = first + step if kind == 0 else last - 1 - step
        sequence[position], sequence[position + 1] = sequence[position + 1], sequence[position]


@inner
def _cost(book: Book, day_reached: Ints, sequence: Ints, first: int, last: int, done: int) -> float:
    cost = 0.0
    for position in range(first, last + 1):
        order = sequence[position]
        done += book.size[order]
        day = max(day_reached[done], book.earliest[order])
        penalty = book.weight[order] * periods_late(book, order, day)
        cost += MISSED_MARK * (penalty + 1) if day > book.latest[order] else penalty
    return cost
