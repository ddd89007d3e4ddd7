"""Repairs the overload that a move leaves, day by day.

Augmenting paths do most of it. They shift a stage 1 by a day at a time, so they cannot carry one across full days.
Where they fail, a stage 1 jumps into a stretch of idle days, or a side far ahead of its deadline gives up its place.
"""

import numpy as np

from scheduler.solver.runtime.jit import Seed, inlined, inner, lowest_bit
from scheduler.solver.search.paths import Paths, drain, forget_dead_ends, is_dead_end
from scheduler.solver.search.placing import lift_side, place_side
from scheduler.solver.search.schedule import (
    DEADLINE,
    JIGS,
    READY,
    RELEASE,
    RUNNING,
    STAGE1,
    TURNING,
    WORK,
    Schedule,
    excess,
    lane_for,
    log_is_full,
    move_stage1,
)

MOST_NEEDED_EVICTIONS = 4


@inner
def repair(
    schedule: Schedule, paths: Paths, first: int, last: int, reach: int, most: float, most_evictions: int, seed: Seed
) -> bool:
    """Lessens the overload of the days from `first` to `last`, using days up to `reach` beyond them.

    False means that it gave up, since more than `most` proved stuck, and that the changes must be undone.
    """
    horizon = len(paths.days)
    low, high = max(0, first - reach), min(horizon - 1, last + reach)
    forget_dead_ends(paths, low, high)
    day, stuck, evictions = first, 0, 0
    while day <= last:
        if excess(schedule, day) > 0 and not is_dead_end(paths, day):
            drain(schedule, paths, day, low, high)
            if excess(schedule, day) > 0 and not log_is_full(schedule):
                if _jump_to_idle_days(schedule, paths, low, high):
                    forget_dead_ends(paths, low, high)
                    continue
                is_lost = stuck + excess(schedule, day) > most and evictions < most_evictions
                side = -1
                if is_lost or (evictions < MOST_NEEDED_EVICTIONS and not _has_stage2(schedule, day)):
                    side = _furthest_ahead(schedule, paths, low, high)
                if side >= 0:
                    deadline = schedule.sides[side, DEADLINE]
                    lift_side(schedule, side)
                    if place_side(schedule, side, deadline, seed) < 0:
                        return False
                    last, high = max(last, deadline), min(horizon - 1, max(high, deadline + reach))
                    forget_dead_ends(paths, low, high)
                    evictions += 1
                    continue
        stuck += max(0, excess(schedule, day))
        if stuck > most:
            return False
        day += 1
    return True


@inlined
def _has_stage2(schedule: Schedule, day: int) -> bool:
    bits = np.uint64(0)
    for word in range(schedule.sides_on.shape[2]):
        bits |= schedule.sides_on[RUNNING, day, word]
    return bool(bits)


@inner
def _jump_to_idle_days(schedule: Schedule, paths: Paths, low: int, high: int) -> bool:
    """Moves the first stage 1 that can go from a dead end to days in a row with an idle shaft."""
    sides, idle_from = schedule.sides, low
    for end in range(low, high + 2):
        if end <= high and excess(schedule, end) < 0:
            continue
        for day in range(low, high + 1 if end - idle_from >= schedule.shortest_stage1 else low):
            for word in range(schedule.sides_on.shape[2] if is_dead_end(paths, day) else 0):
                bits = schedule.sides_on[TURNING, day, word]
                while bits:
                    side = 64 * word + lowest_bit(bits)
                    bits &= bits - np.uint64(1)
                    ready = max(idle_from, sides[side, RELEASE]) + sides[side, STAGE1]
                    if ready > min(end, sides[side, DEADLINE]):
                        continue
                    first_run = sides[side, READY]
                    while first_run < ready and not schedule.shafts[side, first_run]:
                        first_run += 1
                    lane = lane_for(schedule, side, ready) if ready <= first_run else -1
                    if lane >= 0:
                        move_stage1(schedule, side, ready, lane)
                        return True
        idle_from = end + 1
    return False


@inner
def _furthest_ahead(schedule: Schedule, paths: Paths, low: int, high: int) -> int:
    """The side whose stage 1 would free most days of the dead ends, were it as late as can be; or -1 if none would."""
    sides, best_side, best = schedule.sides, -1, (0, 0)
    for day in range(low, high + 1):
        for word in range(schedule.sides_on.shape[2] if is_dead_end(paths, day) else 0):
            bits = schedule.sides_on[TURNING, day, word]
            while bits:
                side = 64 * word + lowest_bit(bits)
                bits &= bits - np.uint64(1)
                ready, stage1 = sides[side, READY], sides[side, STAGE1]
                latest = sides[side, DEADLINE] - (sides[side, WORK] - 1) // sides[side, JIGS]
                if day != ready - stage1 or latest <= ready:
                    continue
                freed = 0
                for back in range(1, stage1 + 1):
                    freed += is_dead_end(paths, ready - back)
                    freed -= latest - back <= high and is_dead_end(paths, latest - back)
                if freed > 0 and (freed, latest - ready) > best:
                    best_side, best = side, (freed, latest - ready)
    return best_side
