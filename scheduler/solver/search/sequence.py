"""Annealing over a priority list, for plants in which one order outlasts a penalty period.

There, moving one deadline means moving all that follow, which the deadline search does poorly. This one treats the
plant as a single machine that works the list in turn. That is exact where there is no stage 1, and close otherwise.
"""

from collections.abc import Iterator
from math import exp, log
from typing import NamedTuple

import numpy as np

from scheduler.solver.model.arrays import Floats, Ints
from scheduler.solver.model.instance import Instance
from scheduler.solver.runtime.jit import Seed, below, compiled, inner, uniform

TOO_LATE = 1e6  # missing a last allowed day counts as this many times the order's own penalty, plus one
MOST_CELLS = 20_000_000


class _Machine(NamedTuple):
    size: Ints  # by order
    day_reached: Ints  # the day on which the plant has worked so many shaft-days
    cost: Floats  # [order, completion day]


def best_sequence(
    instance: Instance, earliest: Ints, sequence: Ints, moves: int, heat: float, seed: Seed
) -> Iterator[None]:
    """Improves `sequence` in place. `heat` is about one order's penalty for a period."""
    if instance.orders * instance.horizon > MOST_CELLS:
        return
    days = np.maximum(np.arange(instance.horizon + 1), earliest[:, None])
    cost = instance.costs.at(days, np.arange(instance.orders)[:, None])
    machine = _Machine(
        size=instance.size,
        day_reached=np.searchsorted(np.cumsum(instance.free), np.arange(instance.size.sum() + 1)),
        cost=np.where(days > instance.last_day[:, None], TOO_LATE * (cost + 1), cost),
    )
    periods = np.diff(instance.dates[machine.day_reached[[0, -1]]])[0] / instance.costs.period / instance.orders
    present, least, step = sequence.copy(), np.array([np.inf]), max(50, min(moves // 25, 50_000))
    for done in range(0, moves, step):
        _anneal(machine, present, float(heat * max(1.0, periods) * 0.01 ** (done / moves)), step, seed, sequence, least)
        yield


@compiled
def _anneal(
    machine: _Machine, sequence: Ints, temperature: float, moves: int, seed: Seed, best: Ints, least: Floats
) -> None:
    """Tries moves of one order, and swaps of two, in `sequence`. Updates `best` and its cost, `least`."""
    count = len(sequence)
    total = _cost(machine, sequence, 0, count - 1, 0)
    first, done = 0, 0  # the work before position `first`, which sweeps the list
    for _ in range(moves):
        done += machine.size[sequence[first]]
        first += 1
        if first >= count - 1:
            first, done = 0, 0
        last = min(count - 1, first + int(exp(log(min(count, 60)) * uniform(seed))))
        kind = below(seed, 3)
        rise = -_cost(machine, sequence, first, last, done)
        _shuffle(sequence, first, last, kind)
        rise += _cost(machine, sequence, first, last, done)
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
def _cost(machine: _Machine, sequence: Ints, first: int, last: int, done: int) -> float:
    cost = 0.0
    for position in range(first, last + 1):
        order = sequence[position]
        done += machine.size[order]
        cost += machine.cost[order, machine.day_reached[done]]
    return cost
