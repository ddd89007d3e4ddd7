"""Local search on named shafts. A move swaps the work of two shafts over a stretch of days, so no task changes its day.

Unlike the profiles, the grid knows that a shaft stays set up while it is idle, and which shafts share a machine.
"""

from typing import NamedTuple

import numpy as np

from scheduler.solver.construct.shaft_grid import IDLE, Grid
from scheduler.solver.model.arrays import Flags, Ints
from scheduler.solver.runtime.jit import Seed, below, compiled, inner, uniform

# The aims' weights. The third aim, of weight 1, is the number of machines that each side runs on each day.
KEEP, CHANGEOVER = 10**9, 10**4
LONGEST_STRETCH = 80  # days


class Floor(NamedTuple):
    grid: Grid
    is_taken: Flags  # by day and shaft: committed, frozen or out
    released: Grid
    setups: Grid  # by shaft: the side that it last ran before the start
    machine_first: Ints  # by shaft: the first shaft of its machine
    machine_end: Ints  # by shaft: the shaft after the last of its machine


@compiled
def swap_shafts(floor: Floor, moves: int, temperature: float, seed: Seed) -> float:
    """Tries this many swaps, and makes those that the Metropolis rule accepts. Returns the change in cost."""
    grid, total = floor.grid, 0
    for _ in range(moves):
        day, one = below(seed, grid.shape[0]), below(seed, grid.shape[1])
        other = _holder_of_released_work(floor, day, one, seed)
        if other == one:
            while day and grid[day, one] != IDLE and grid[day - 1, one] >> 1 == grid[day, one] >> 1:
                day -= 1
            other = _partner(floor, day, one, seed)
        if other == one:
            continue
        while _splits_stage1(grid, day, one) or _splits_stage1(grid, day, other):
            day -= 1
        end, cost = _best_end(floor, day, one, other)
        if end > day and cost < -temperature * np.log(1.0 - uniform(seed)):
            total += cost
            for each in range(day, end):
                grid[each, one], grid[each, other] = grid[each, other], grid[each, one]
    return float(total)


@inner
def _holder_of_released_work(floor: Floor, day: int, shaft: int, seed: Seed) -> int:
    """Now and then, another shaft with the work that was released for this one. Otherwise the shaft itself."""
    code, shafts = floor.released[day, shaft], floor.grid.shape[1]
    if code != IDLE and code != floor.grid[day, shaft] and uniform(seed) < 0.5:
        for other in range(shafts):
            if floor.grid[day, other] == code != floor.released[day, other]:
                return other
    return shaft


@inner
def _partner(floor: Floor, day: int, shaft: int, seed: Seed) -> int:
    """A shaft with which a swap from this day on need not add a changeover, or failing that the shaft itself.

    Best is one that takes up the side that `shaft` last ran, or last ran the side that `shaft` takes up.
    """
    grid, shafts = floor.grid, floor.grid.shape[1]
    before, now = _side_before(floor, day, shaft), grid[day, shaft] >> 1
    other, wants_match = below(seed, shafts), uniform(seed) < 0.3
    for _ in range(shafts):
        other = other + 1 if other + 1 < shafts else 0
        its_before, its_now = grid[day - 1, other] >> 1 if day else floor.setups[other], grid[day, other] >> 1
        if its_now == its_before != IDLE:
            if its_before == before != now and not wants_match:
                return other
        elif not wants_match or its_now == before != IDLE or _side_before(floor, day, other) == now != IDLE:
            return other
    return shaft


@inner
def _best_end(floor: Floor, first: int, one: int, other: int) -> tuple[int, int]:
    """The end of the best stretch to swap from `first` on, and what that costs. The end is `first` if there is none."""
    grid, released = floor.grid, floor.released
    # The side that each shaft last ran, as things are and after the swap.
    ran_one = swapped_one = _side_before(floor, first, one)
    ran_other = swapped_other = _side_before(floor, first, other)
    next_one = next_other = best = first
    cost, least, differs = 0, 1 << 60, False
    for day in range(first, min(len(grid), first + LONGEST_STRETCH)):
        code_one, code_other = grid[day, one], grid[day, other]
        if code_one != code_other:
            if floor.is_taken[day, one] or floor.is_taken[day, other]:
                break
            differs = True
            cost += KEEP * (_keeps(released[day, one], code_one) - _keeps(released[day, one], code_other))
            cost += KEEP * (_keeps(released[day, other], code_other) - _keeps(released[day, other], code_one))
            if floor.machine_first[one] != floor.machine_first[other]:
                cost += _is_alone(floor, day, one, code_other) - _is_alone(floor, day, one, code_one)
                cost += _is_alone(floor, day, other, code_one) - _is_alone(floor, day, other, code_other)
        if code_one != IDLE:
            cost += CHANGEOVER * (int(swapped_other != code_one >> 1) - int(ran_one != code_one >> 1))
            ran_one = swapped_other = code_one >> 1
        if code_other != IDLE:
            cost += CHANGEOVER * (int(swapped_one != code_other >> 1) - int(ran_other != code_other >> 1))
            ran_other = swapped_one = code_other >> 1
        if not differs or _splits_stage1(grid, day + 1, one) or _splits_stage1(grid, day + 1, other):
            continue
        next_one, next_other = (
            _next_task(grid, max(next_one, day + 1), one),
            _next_task(grid, max(next_other, day + 1), other),
        )
        joins = _rejoining(grid, next_one, one, ran_one, swapped_one)
        joins += _rejoining(grid, next_other, other, ran_other, swapped_other)
        if cost + CHANGEOVER * joins < least:
            best, least = day + 1, cost + CHANGEOVER * joins
        if cost > 16 * KEEP or (swapped_one == ran_one and swapped_other == ran_other and least < 0):
            break
    return best, least


@inner
def _rejoining(grid: Grid, day: int, shaft: int, ran: int, swapped: int) -> int:
    """The changeovers added at the shaft's next task, on `day`, if it last ran `swapped` in place of `ran`."""
    if day == len(grid):
        return 0
    return int(grid[day, shaft] >> 1 != swapped) - int(grid[day, shaft] >> 1 != ran)


@inner
def _keeps(released: int, code: int) -> int:
    return int(released == code != IDLE)


@inner
def _is_alone(floor: Floor, day: int, shaft: int, code: int) -> int:
    """1 if no other shaft of the machine runs that side on that day."""
    if code == IDLE:
        return 0
    for each in range(floor.machine_first[shaft], floor.machine_end[shaft]):
        if each != shaft and floor.grid[day, each] >> 1 == code >> 1:
            return 0
    return 1


@inner
def _splits_stage1(grid: Grid, day: int, shaft: int) -> bool:
    """Whether one stage 1 runs on the shaft both on this day and on the day before."""
    return bool(0 < day < len(grid) and grid[day, shaft] % 2 == 0 and grid[day, shaft] == grid[day - 1, shaft])


@inner
def _side_before(floor: Floor, day: int, shaft: int) -> int:
    for each in range(day - 1, -1, -1):
        if floor.grid[each, shaft] != IDLE:
            return int(floor.grid[each, shaft] >> 1)
    return int(floor.setups[shaft])


@inner
def _next_task(grid: Grid, day: int, shaft: int) -> int:
    while day < len(grid) and grid[day, shaft] == IDLE:
        day += 1
    return day
