"""Which shafts can take a stage 1 when, given outages and committed work.

A stage 1 needs one shaft for its whole length, so a count of free shafts a day is not enough. A lane is a set of
shafts for which a count is enough: any stage 1s that stay within its daily count can be given shafts of it. Lane 0
holds each shaft from the day after which it is free for good. Each other lane holds the shafts that are free over the
same stretch of days.
"""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

import numpy as np
from numpy.typing import NDArray

from scheduler.domain import Problem


@dataclass(frozen=True)
class Lanes:
    """`of_shaft[day, shaft - 1]` is a lane, `TOO_SHORT` or `TAKEN`. `counts[lane, day]` is a number of shafts."""

    of_shaft: NDArray[np.int32]
    counts: NDArray[np.int64]


TOO_SHORT = -1  # free, but not for long enough to hold a stage 1
TAKEN = -2


def find_lanes(problem: Problem, days: Sequence[date], shortest_stage1: int) -> Lanes:
    horizon, capacity = len(days), problem.settings.capacity
    taken = _taken(problem, days)
    of_shaft = np.where(taken, np.int32(TAKEN), np.int32(0))
    stretches: dict[tuple[int, int], list[int]] = defaultdict(list)
    for shaft in np.flatnonzero(taken.any(axis=0)).tolist():
        edges = np.flatnonzero(np.diff(taken[:, shaft], prepend=True, append=True)).tolist()
        for first, end in zip(edges[::2], edges[1::2], strict=True):
            if end < horizon:
                stretches[first, end].append(shaft)
    counts = [np.zeros(horizon, np.int64)]
    for (first, end), shafts in sorted(stretches.items()):
        if 0 < shortest_stage1 <= end - first:
            of_shaft[first:end, shafts] = len(counts)
            counts.append(np.zeros(horizon, np.int64))
            counts[-1][first:end] = len(shafts)
        else:
            of_shaft[first:end, shafts] = TOO_SHORT
    counts[0] += capacity - np.count_nonzero(of_shaft, axis=1)
    return Lanes(of_shaft, np.array(counts))


def _taken(problem: Problem, days: Sequence[date]) -> NDArray[np.bool_]:
    taken = np.zeros((len(days), problem.settings.capacity), bool)
    for outage in problem.outages:
        if outage.shaft <= problem.settings.capacity:
            taken[bisect_left(days, outage.first_day) : bisect_right(days, outage.last_day), outage.shaft - 1] = True
    for task in problem.committed:
        taken[bisect_left(days, task.date), task.shaft - 1] = True
    if problem.frozen_until:
        taken[: bisect_right(days, problem.frozen_until)] = True
    return taken
