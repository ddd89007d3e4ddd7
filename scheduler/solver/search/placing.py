"""Takes an order out of the schedule, and puts it back as late as a deadline allows, whatever that overloads."""

from scheduler.solver.runtime.jit import Seed, below, inner
from scheduler.solver.search.schedule import (
    DEADLINE,
    LANE,
    NOT_PLACED,
    READY,
    RELEASE,
    STAGE1,
    WORK,
    Schedule,
    add_work,
    lane_for,
    move_stage1,
    set_deadline,
    spare_jigs,
)


@inner
def lift_side(schedule: Schedule, side: int) -> None:
    if schedule.sides[side, DEADLINE] < 0:
        return
    for day in range(schedule.sides[side, READY], schedule.sides[side, DEADLINE] + 1):
        if schedule.shafts[side, day]:
            add_work(schedule, side, day, -schedule.shafts[side, day])
    if schedule.sides[side, STAGE1]:
        move_stage1(schedule, side, NOT_PLACED, 0)
    set_deadline(schedule, side, NOT_PLACED)


@inner
def place_side(schedule: Schedule, side: int, deadline: int, seed: Seed) -> int:
    """Places a side that has been lifted. Returns the first day that it uses, or -1 if it has no place."""
    set_deadline(schedule, side, deadline)
    stage1, left, day = schedule.sides[side, STAGE1], schedule.sides[side, WORK], deadline + 1
    while left:
        day -= 1
        if day < schedule.sides[side, RELEASE] + stage1:
            return -1
        shafts = min(left, spare_jigs(schedule, side, day))
        if shafts:
            add_work(schedule, side, day, shafts)
            left -= shafts
    if not stage1:
        return day
    if not _place_stage1(schedule, side, day) and not _take_another_place(schedule, side, day, seed):
        return -1
    return int(schedule.sides[side, READY] - stage1)


@inner
def _place_stage1(schedule: Schedule, side: int, latest: int) -> bool:
    for ready in range(latest, schedule.sides[side, RELEASE] + schedule.sides[side, STAGE1] - 1, -1):
        lane = lane_for(schedule, side, ready)
        if lane >= 0:
            move_stage1(schedule, side, ready, lane)
            return True
    return False


@inner
def _take_another_place(schedule: Schedule, side: int, latest: int, seed: Seed) -> bool:
    """Where every lane is full, the stage 1 takes the place of one that has time to run later."""
    sides, count, offset = schedule.sides, len(schedule.sides), below(seed, len(schedule.sides))
    for turn in range(count):
        other = (offset + turn) % count
        start = sides[other, READY] - sides[other, STAGE1]
        fits = sides[other, STAGE1] >= sides[side, STAGE1] and start >= sides[side, RELEASE]
        if fits and start + sides[side, STAGE1] <= latest < sides[other, DEADLINE] and other != side:
            lane, first_run = sides[other, LANE], sides[other, READY]
            while not schedule.shafts[other, first_run]:
                first_run += 1
            if first_run > latest:
                move_stage1(schedule, other, NOT_PLACED, 0)
                move_stage1(schedule, side, start + sides[side, STAGE1], lane)
                return _place_stage1(schedule, other, first_run)
    return False
