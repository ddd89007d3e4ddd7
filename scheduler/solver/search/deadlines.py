"""Each order's deadline option during the search, and the slack that those options leave.

The slack of a day is what the plant can have done by its end, less what the deadlines demand by then, were each order
made as late as it could be. It is counted for both stages together, and for stage 2 alone, which is the tighter in the
first weeks of an empty plant. A plan needs both to be 0 or more on every day. That is not quite enough, but it is quick
to work out, and so screens out most moves before the schedule is touched.
"""

from typing import NamedTuple

import numpy as np

from scheduler.solver.model.arrays import Flags, Floats, Ints
from scheduler.solver.model.instance import Instance
from scheduler.solver.model.options import Options
from scheduler.solver.runtime.jit import inlined, inner

NOBODY = -1
COUNTS = 2  # the columns of what is counted in shaft-days: both stages, and stage 2 alone


class Deadlines(NamedTuple):
    first: Ints  # `first`, `day` and `cost` are the options'
    day: Ints
    cost: Floats
    reduced_cost: Floats  # by option, at the daily prices
    chosen: Ints  # by order: an option
    may_move: Flags  # by order
    first_due: Ints  # by day, and one more for the declined: an order with that deadline, or NOBODY
    next_due: Ints  # by order: another with the same deadline, or NOBODY
    size: Ints  # by order
    profile_from: Ints  # by order: where its part of `profile` begins
    profile: Ints  # what an order must have done 1, 2, ... days before its deadline, while that is above 0
    most_done: Ints  # by day: what the plant can have done by its end
    slack: Ints  # by day


def new_deadlines(instance: Instance, options: Options) -> Deadlines:
    horizon, profiles = instance.horizon, _profiles(instance)
    return Deadlines(
        first=options.first,
        day=options.day,
        cost=options.cost,
        reduced_cost=np.zeros(len(options)),
        chosen=options.first[:-1].copy(),
        may_move=np.ones(instance.orders, np.bool_),
        first_due=np.full(horizon + 1, NOBODY),
        next_due=np.full(instance.orders, NOBODY),
        size=np.column_stack([instance.size, instance.work[0::2] + instance.work[1::2]]),
        profile_from=np.cumsum([0, *map(len, profiles)]),
        profile=np.concatenate(profiles),
        most_done=np.column_stack([_most_done(instance, 1), _most_done(instance, 0)]),
        slack=np.zeros((horizon, COUNTS), np.int64),
    )


def _profiles(instance: Instance) -> list[Ints]:
    widest = max(1, int(instance.free.max()))
    rows = np.column_stack([instance.work, instance.stage1, instance.jigs]).reshape(-1, 6).tolist()
    known = {row: _profile([*row[0::3]], [*row[1::3]], row[2], widest) for row in set(map(tuple, rows))}
    return [known[tuple(row)] for row in rows]


def _profile(work: list[int], stage1: list[int], jigs: int, widest: int) -> Ints:
    """Walks backwards from the deadline in an empty plant, giving shafts to stage 1 first, and then to stage 2."""
    left = []
    while any(work) or any(stage1):
        shafts, done = widest, [side for side in range(2) if not work[side] and stage1[side]]
        for side in done[:shafts]:
            stage1[side], shafts = stage1[side] - 1, shafts - 1
        for side in range(2):
            taken = min(work[side], jigs, shafts)
            work[side], shafts = work[side] - taken, shafts - taken
        left.append((sum(work) + sum(stage1), sum(work)))
    return np.array(left[:-1], np.int64).reshape(-1, COUNTS)


def _most_done(instance: Instance, stage1_counts: int) -> Ints:
    """The plant's shaft-days so far, less those that are idle even if every side runs as early as it can."""
    horizon = instance.horizon
    ready = instance.release + instance.stage1
    full_days, rest = np.divmod(instance.work, instance.jigs)
    changes: list[tuple[Ints, Ints | int]] = [
        (instance.release, stage1_counts),
        (ready, instance.jigs - stage1_counts),
        (ready + full_days, rest - instance.jigs),
    ]
    rate = np.zeros(horizon + 1, np.int64)
    for days, change in [*changes, (ready + full_days + 1, -rest)]:
        np.add.at(rate, np.minimum(days, horizon), change)
    shaft_days = np.cumsum(instance.free)
    idle = np.maximum.accumulate(np.maximum(0, shaft_days - np.cumsum(np.cumsum(rate))[:horizon]))
    most: Ints = shaft_days - idle
    return most


@inlined
def first_day(deadlines: Deadlines, order: int, option: int) -> int:
    """The first day by whose end the option demands any work."""
    return int(max(0, deadlines.day[option] - deadlines.profile_from[order + 1] + deadlines.profile_from[order]))


@inlined
def add_demand(deadlines: Deadlines, order: int, option: int, sign: int, last: int, by_day: Ints) -> None:
    """Adds what the option demands by each day up to `last`, times `sign`. A declined order demands nothing."""
    deadline, profile = deadlines.day[option], deadlines.profile_from[order] - 1
    if deadline < len(deadlines.slack):
        for day in range(first_day(deadlines, order, option), deadline):
            for count in range(COUNTS):
                by_day[day, count] += sign * deadlines.profile[profile + deadline - day, count]
        for day in range(deadline, last + 1):
            for count in range(COUNTS):
                by_day[day, count] += sign * deadlines.size[order, count]


@inlined
def choose(deadlines: Deadlines, order: int, option: int) -> None:
    """Files the order under its new deadline. The slack is the caller's to change."""
    first_due, next_due, old_day = deadlines.first_due, deadlines.next_due, deadlines.day[deadlines.chosen[order]]
    earlier = first_due[old_day]
    if earlier == order:
        first_due[old_day] = next_due[order]
    else:
        while next_due[earlier] != order:
            earlier = next_due[earlier]
        next_due[earlier] = next_due[order]
    next_due[order], first_due[deadlines.day[option]] = first_due[deadlines.day[option]], order
    deadlines.chosen[order] = option


@inner
def recount(deadlines: Deadlines) -> None:
    """Works out the lists by day and the slack again, from `chosen`."""
    slack, horizon = deadlines.slack, len(deadlines.slack)
    for day in range(horizon + 1):
        deadlines.first_due[day] = NOBODY
    for order in range(len(deadlines.chosen)):
        day = deadlines.day[deadlines.chosen[order]]
        deadlines.next_due[order], deadlines.first_due[day] = deadlines.first_due[day], order
    for count in range(COUNTS):
        due = 0
        for day in range(horizon):
            order = deadlines.first_due[day]
            while order != NOBODY:
                due, order = due + deadlines.size[order, count], deadlines.next_due[order]
            slack[day, count] = deadlines.most_done[day, count] - due
    for order in range(len(deadlines.chosen)):
        add_demand(deadlines, order, deadlines.chosen[order], -1, -1, slack)
