"""Moves overload to idle shafts along augmenting paths, found by breadth-first search over the days.

A step of a path moves one side's work from one day to another, in one of four ways. With the stage 1s held still, only
the first is needed and the repair is exact, as a maximum flow. The others shift a stage 1 by a day, which frees one
shaft-day at one end and takes one at the other.
"""

from typing import NamedTuple

import numpy as np

from scheduler.solver.model.arrays import Ints
from scheduler.solver.runtime.jit import inlined, inner, lowest_bit
from scheduler.solver.search.schedule import (
    DEADLINE,
    FREE,
    JIGS,
    READY,
    RUNNING,
    STAGE1,
    TURNING,
    WORK,
    Schedule,
    add_work,
    excess,
    lane_for,
    log_is_full,
    move_stage1,
    spare_jigs,
)

_STAGE2_MOVES = 0  # to any day from the side's ready day to its deadline
_STAGE1_LATER = 1  # onto a day on which the side has at most one shaft, whose work moves on
_STAGE1_EARLIER = 2  # which frees its last day
_BOTH_EARLIER = 3  # stage 2 moves onto the day that this frees

# The columns of `Paths.days`: the search that reached a day, and the step by which it did.
_SEEN, _FROM, _SIDE, _KIND, _OFFERED, _MERIT = range(6)
_DEAD_END = 2**62  # above the number of any search: what a failed one reached is of no use to the next


class Paths(NamedTuple):
    """Scratch for the searches. They are numbered, so that nothing need be cleared between them."""

    days: Ints  # [day, column]
    side_seen: Ints  # [side, set]
    queue: Ints
    offers: Ints  # the days that an earlier stage 1 could reach
    number: Ints  # of the last search


def new_paths(schedule: Schedule) -> Paths:
    sides, horizon = schedule.shafts.shape
    return Paths(*(np.zeros(shape, np.int64) for shape in ((horizon, 6), (sides, 2), horizon, horizon, 1)))


@inlined
def forget_dead_ends(paths: Paths, low: int, high: int) -> None:
    for day in range(low, high + 1):
        paths.days[day, _SEEN] = 0


@inlined
def is_dead_end(paths: Paths, day: int) -> bool:
    """Whether a search that failed has reached the day."""
    return bool(paths.days[day, _SEEN] == _DEAD_END)


@inner
def drain(schedule: Schedule, paths: Paths, day: int, low: int, high: int) -> None:
    """Moves as much of the day's overload as it can to idle shafts, on days from `low` to `high`."""
    while excess(schedule, day) > 0 and not is_dead_end(paths, day) and not log_is_full(schedule):
        target = _find_path(schedule, paths, day, low, high)
        if target < 0 or not _augment(schedule, paths, day, target):
            break


@inlined
def _find_path(schedule: Schedule, paths: Paths, source: int, low: int, high: int) -> int:
    """A day with an idle shaft that `source` can reach, or -1. Stage 1s move earlier only where nothing else helps."""
    days, queue = paths.days, paths.queue
    number = paths.number[0] = paths.number[0] + 1
    queue[0], days[source, _SEEN] = source, number
    done, end, offers = 0, 1, 0
    while done < end:
        day = queue[done]
        done += 1
        for which in range(TURNING, RUNNING - 1, -1):
            for word in range(schedule.sides_on.shape[2]):
                bits = schedule.sides_on[which, day, word]
                while bits:
                    side = 64 * word + lowest_bit(bits)
                    bits &= bits - np.uint64(1)
                    if not _visit(paths, source, day, side, which):
                        continue
                    kind, first, last = _steps(schedule, day, side, which)
                    for target in range(min(high, last), max(low, first) - 1, -1):
                        if days[target, _SEEN] < number and spare_jigs(schedule, side, target) > 0:
                            days[target, _SEEN], queue[end] = number, target
                            days[target, _FROM], days[target, _SIDE], days[target, _KIND] = day, side, kind
                            end += 1
                            if excess(schedule, target) < 0:
                                return target
                    offers = _offer(schedule, paths, day, side, which == RUNNING, low, offers)
        if done == end:
            for place in range(offers):
                target = paths.offers[place]
                days[target, _OFFERED] = 0
                if days[target, _SEEN] < number:
                    days[target, _SEEN], queue[end] = number, target
                    end += 1
                    if excess(schedule, target) < 0:
                        return int(target)
            offers = 0
    for place in range(end):
        days[queue[place], _SEEN] = _DEAD_END
    return -1


@inlined
def _visit(paths: Paths, source: int, day: int, side: int, which: int) -> bool:
    """Whether the side can take a new step from `day`. A path takes a side once, so that no step spoils another."""
    number, seen = paths.number[0], paths.side_seen
    if which == RUNNING and seen[side, RUNNING] == number:
        return False
    if max(seen[side, RUNNING], seen[side, TURNING]) == number:
        while day != source:
            if paths.days[day, _SIDE] == side:
                return False
            day = paths.days[day, _FROM]
    seen[side, which] = number
    return True


@inlined
def _steps(schedule: Schedule, day: int, side: int, which: int) -> tuple[int, int, int]:
    """The kind of step by which the side can free a shaft on `day`, and the first and last day that it could take."""
    ready, deadline = schedule.sides[side, READY], schedule.sides[side, DEADLINE]
    if which == RUNNING:
        return _STAGE2_MOVES, ready, deadline
    can_shift = day == ready - schedule.sides[side, STAGE1] and schedule.shafts[side, ready] <= 1
    if not can_shift or lane_for(schedule, side, ready + 1) < 0:
        return _STAGE1_LATER, ready, -1
    return (_STAGE1_LATER, ready + 1, deadline) if schedule.shafts[side, ready] else (_STAGE1_LATER, ready, ready)


@inlined
def _offer(schedule: Schedule, paths: Paths, day: int, side: int, with_stage2: bool, low: int, offers: int) -> int:
    """Notes that the side's stage 1 could start a day earlier. The side that gains most room for stage 2 is kept."""
    days, number, ready = paths.days, paths.number[0], schedule.sides[side, READY]
    target = ready - schedule.sides[side, STAGE1] - 1
    if target == ready - 1 or target < low or days[target, _SEEN] >= number or not (with_stage2 or day == ready - 1):
        return offers
    merit = min(schedule.sides[side, JIGS], schedule.sides[side, WORK])
    is_new = days[target, _OFFERED] != number
    if (not is_new and merit <= days[target, _MERIT]) or not schedule.days[FREE, target]:
        return offers
    if lane_for(schedule, side, ready - 1) < 0 or (with_stage2 and spare_jigs(schedule, side, ready - 1) <= 0):
        return offers
    days[target, _FROM], days[target, _SIDE] = day, side
    days[target, _KIND] = _BOTH_EARLIER if with_stage2 else _STAGE1_EARLIER
    days[target, _OFFERED], days[target, _MERIT] = number, merit
    if is_new:
        paths.offers[offers] = target
    return int(offers + is_new)


@inlined
def _augment(schedule: Schedule, paths: Paths, source: int, target: int) -> bool:
    """Moves as much as the path can carry, from its far end backwards. False if one step has spoilt another."""
    days, sides = paths.days, schedule.sides
    amount, day = min(excess(schedule, source), -excess(schedule, target)), target
    while day != source:
        side, before = days[day, _SIDE], days[day, _FROM]
        most = min(schedule.shafts[side, before], spare_jigs(schedule, side, day))
        amount, day = min(amount, most if days[day, _KIND] == _STAGE2_MOVES else 1), before

    day = target
    while day != source:
        side, before, kind = days[day, _SIDE], days[day, _FROM], days[day, _KIND]
        ready, start = sides[side, READY], sides[side, READY] - sides[side, STAGE1]
        # A step may shift the stage 1 to end before `new_ready`, and may move stage 2 from `taken` to `given`.
        new_ready, taken, given = ready, before, day
        if kind == _STAGE1_LATER:
            new_ready, taken = ready + 1, ready
            if start != before or schedule.shafts[side, ready] != (day != ready):
                return False
        elif kind != _STAGE2_MOVES:
            new_ready, given = ready - 1, ready - 1
            if start - 1 != day:
                return False
        lane = lane_for(schedule, side, new_ready) if new_ready != ready else 0
        if lane < 0:
            return False
        if taken != given:
            if given < new_ready or min(schedule.shafts[side, taken], spare_jigs(schedule, side, given)) < amount:
                return False
            add_work(schedule, side, taken, -amount)
            add_work(schedule, side, given, amount)
        if new_ready != ready:
            move_stage1(schedule, side, new_ready, lane)
        day = before
    return True
