"""From deadlines and stage-1 starts to a draft."""

from collections import defaultdict
from heapq import heappop, heappush, heapreplace

import numpy as np

from scheduler.solver.draft import Draft, Starts, walk
from scheduler.solver.instance import NEEDS_STAGE1, Instance, Ints, sides_of
from scheduler.solver.tidy import tidy


def meet_deadlines(instance: Instance, deadlines: Ints, starts: Starts) -> Draft | None:
    """The draft with these stage 1s. Orders whose deadline is the horizon follow the rest, earliest due first."""
    inside = np.flatnonzero(deadlines < instance.horizon)
    if len(inside) == instance.orders:
        return walk(instance, np.lexsort((instance.size, deadlines)), starts)
    part, sides = instance.only(inside), sides_of(inside)
    first = meet_deadlines(part, deadlines[inside], Starts(starts.day[sides], starts.lane[sides]))
    if first is None:
        return None
    first, starts, deadlines = tidy(part, first), Starts.unplaced(instance), deadlines.copy()
    starts.day[sides], starts.lane[sides] = first.starts
    deadlines[inside] = first.completion
    priority = np.lexsort((instance.due, deadlines))
    return walk(instance, priority, starts, others_from=int(first.completion.max(initial=-1)) + 1)


def draft_from_counts(instance: Instance, deadlines: Ints, starts_by_lane: Ints) -> Draft | None:
    """`starts_by_lane[lane, day]` must fit the plant. Where the deadlines ask too much, the draft misses some.

    Walking backwards, shortest remaining work first leaves the fewest sides unfinished on every day at once. So the
    order in which it finishes them is the best order, from last to first, in which to give them the starts.
    """
    deadline = np.repeat(deadlines, 2)
    sides = np.flatnonzero((instance.ready == NEEDS_STAGE1) & (deadline < instance.horizon))
    days, lanes = np.nonzero(starts_by_lane.T)
    counts = starts_by_lane[lanes, days]
    days, lanes = np.repeat(days, counts)[: len(sides)], np.repeat(lanes, counts)[: len(sides)]
    started = np.cumsum(np.bincount(days, minlength=instance.horizon))
    ended = np.cumsum(np.bincount(days + instance.stage1_days, minlength=instance.horizon))[: instance.horizon]
    spare = instance.free - started + ended

    first_to_last = _finish_backwards(instance, sides, deadline, spare.tolist())[::-1][: len(days)]
    starts = Starts.unplaced(instance)
    starts.day[first_to_last], starts.lane[first_to_last] = days, lanes
    return meet_deadlines(instance, deadlines, starts)


def _finish_backwards(instance: Instance, sides: Ints, deadline: Ints, spare: list[int]) -> list[int]:
    joining = defaultdict(list)
    for side, day, work in zip(sides.tolist(), deadline[sides].tolist(), instance.work[sides].tolist(), strict=True):
        joining[day].append((work, side))
    active: list[tuple[int, int]] = []
    finished = []
    for day in range(max(joining, default=-1), -1, -1):
        for entry in joining.get(day, ()):
            heappush(active, entry)
        shafts = spare[day]
        while active and active[0][0] <= shafts:
            work, side = heappop(active)
            shafts -= work
            finished.append(side)
        if active:
            heapreplace(active, (active[0][0] - shafts, active[0][1]))
    return finished + [side for _, side in sorted(active)]
