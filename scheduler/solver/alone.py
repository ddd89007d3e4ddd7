"""How early each order can be complete with the plant to itself.

Alone, an order loses nothing by starting its stage 1s as early as they fit: that releases stage 2 soonest, and leaves
the most shafts for every later day. Only the lane of the first is a choice, so each is tried.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from scheduler.solver.instance import NEEDS_STAGE1, Instance, Ints
from scheduler.solver.room import Room


def earliest_days(instance: Instance) -> Ints:
    """By order. No plan completes an order sooner; the horizon itself stands for "not within it"."""
    earliest = np.full(instance.orders, instance.horizon, np.int64)
    stage1s = np.count_nonzero(instance.ready.reshape(-1, 2) == NEEDS_STAGE1, axis=1)
    for starts in _first_starts(instance):
        orders = np.flatnonzero(stage1s == len(starts))
        earliest[orders] = np.minimum(earliest[orders], _completion(instance, orders, starts))
    return np.maximum(instance.floor, earliest)


def _first_starts(instance: Instance) -> Iterator[tuple[int, ...]]:
    """The starts worth trying for no, one and two stage 1s."""
    yield ()
    room = Room(instance)
    for start, lane in list(room.earliest_stage1_by_lane()) if instance.stage1_days else ():
        yield (start,)
        room.take_stage1(start, lane)
        if second := room.earliest_stage1():
            yield start, second[0]
        room.take_stage1(start, lane, -1)


def _completion(instance: Instance, orders: Ints, starts: Sequence[int]) -> Ints:
    free = instance.free.copy()
    for start in starts:
        free[start : start + instance.stage1_days] -= 1
    before = np.concatenate([[0], np.cumsum(free)])  # shaft-days before each day
    work, ready = instance.work.reshape(-1, 2)[orders], instance.ready.reshape(-1, 2)[orders]
    # Two sides that both need stage 1 have the same work, so it does not matter which gets which.
    ready[ready == NEEDS_STAGE1] = np.tile(np.array(starts, np.int64) + instance.stage1_days, len(orders))
    released = before[np.minimum(ready * (work > 0), instance.horizon)]
    done = np.maximum((released + work).max(axis=1), released.min(axis=1) + work.sum(axis=1))
    last_days: Ints = np.maximum(0, np.searchsorted(before, done) - 1)
    return last_days
