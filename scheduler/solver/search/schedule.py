"""The schedule that the search changes: each side's stage 1 and its shafts by day, with a log to undo changes.

It keeps every rule but one: a day may be overloaded. The sum of that excess is the search's violation.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from scheduler.solver.model.arrays import Ints
from scheduler.solver.model.instance import Instance
from scheduler.solver.runtime.jit import inlined, inner

# The columns of `Schedule.sides`. READY is the day after stage 1, and DEADLINE is DECLINED while nothing is placed.
STAGE1, WORK, RELEASE, JIGS, PIN_ROW, READY, LANE, DEADLINE = range(8)
FREE, LOAD, CHANGED = range(3)  # the rows of `Schedule.days`
RUNNING, TURNING = range(2)  # the sets of `Schedule.sides_on`: in stage 2, and on the first or last day of stage 1
NOT_PLACED = -1
_ADDED_WORK, _MOVED_STAGE1, _SET_DEADLINE = range(3)
LOG_ROOM = 200_000


class Schedule(NamedTuple):
    shortest_stage1: int
    sides: Ints  # [side, column]
    days: Ints  # [row, day]
    shafts: NDArray[np.int16]  # [side, day]: in stage 2
    pinned: Ints
    sides_on: NDArray[np.uint64]  # [set, day, word]: a bit for each side
    lane_room: Ints  # [lane, day]: the shafts left. It has no rows where counting the plant's shafts is enough
    log: Ints  # rows of (kind, side, value, value). Row 0 holds how many follow


def new_schedule(instance: Instance) -> Schedule:
    """An empty schedule."""
    count, horizon, lanes = len(instance.work), instance.horizon, instance.lanes.counts
    unplaced = np.full(count, NOT_PLACED)
    ready = np.where(instance.stage1 > 0, NOT_PLACED, instance.release)
    columns = [instance.stage1, instance.work, instance.release, instance.jigs, instance.pin_row]
    needs_lanes = instance.stage1.any() and (lanes[0] < instance.free).any()
    # Where a lane holds all the plant's shafts, too many stage 1s are an overload like any other.
    room = np.where((lanes[0] >= instance.free) & (np.arange(len(lanes)) == 0)[:, None] & (lanes > 0), count, lanes)
    return Schedule(
        shortest_stage1=int(min(instance.stage1[instance.stage1 > 0], default=horizon + 1)),
        sides=np.column_stack([*columns, ready, np.zeros(count, np.int64), unplaced]),
        days=np.array([instance.free, np.zeros(horizon), np.zeros(horizon)], np.int64),
        shafts=np.zeros((count, horizon), np.int16),
        pinned=instance.pinned,
        sides_on=np.zeros((2, horizon, (count + 63) // 64), np.uint64),
        lane_room=room if needs_lanes else room[:0],
        log=np.zeros((LOG_ROOM + 40 * horizon, 4), np.int64),
    )


@inlined
def excess(schedule: Schedule, day: int) -> int:
    """The day's overload, which is negative where shafts are idle."""
    return int(schedule.days[LOAD, day] - schedule.days[FREE, day])


@inlined
def spare_jigs(schedule: Schedule, side: int, day: int) -> int:
    """How many more shafts the side's stage 2 could take on `day`."""
    jigs = schedule.sides[side, JIGS] - schedule.pinned[schedule.sides[side, PIN_ROW], day]
    return int(min(jigs, schedule.days[FREE, day]) - schedule.shafts[side, day])


@inlined
def lane_for(schedule: Schedule, side: int, ready: int) -> int:
    """A lane in which the side's stage 1 can end just before `ready`, or -1. Its present place counts as free."""
    stage1, now, own_lane = schedule.sides[side, STAGE1], schedule.sides[side, READY], schedule.sides[side, LANE]
    if ready - stage1 < schedule.sides[side, RELEASE]:
        return -1
    if not len(schedule.lane_room):
        return 0
    for lane in range(len(schedule.lane_room) - 1, -1, -1):
        for day in range(ready - stage1, ready):
            is_own = (lane == own_lane) & (now - stage1 <= day) & (day < now)
            if not schedule.days[FREE, day] or schedule.lane_room[lane, day] + is_own <= 0:
                break
        else:
            return lane
    return -1


@inlined
def add_work(schedule: Schedule, side: int, day: int, shafts: int) -> None:
    """A negative number takes work away."""
    _log(schedule, _ADDED_WORK, side, day, shafts)
    _add_work(schedule, side, day, shafts)


@inlined
def move_stage1(schedule: Schedule, side: int, ready: int, lane: int) -> None:
    """Lets the side's stage 1 end just before `ready`, which may be NOT_PLACED."""
    _log(schedule, _MOVED_STAGE1, side, schedule.sides[side, READY], schedule.sides[side, LANE])
    _move_stage1(schedule, side, ready, lane)


@inlined
def set_deadline(schedule: Schedule, side: int, day: int) -> None:
    _log(schedule, _SET_DEADLINE, side, schedule.sides[side, DEADLINE], 0)
    schedule.sides[side, DEADLINE] = day


@inlined
def keep_changes(schedule: Schedule) -> None:
    schedule.log[0, 0] = 0


@inlined
def log_is_full(schedule: Schedule) -> bool:
    """There is still room for the few orders of one move, or for one augmenting path."""
    return bool(schedule.log[0, 0] >= LOG_ROOM)


@inner
def undo_changes(schedule: Schedule) -> None:
    log = schedule.log
    for row in range(log[0, 0], 0, -1):
        if log[row, 0] == _ADDED_WORK:
            _add_work(schedule, log[row, 1], log[row, 2], -log[row, 3])
        elif log[row, 0] == _MOVED_STAGE1:
            _move_stage1(schedule, log[row, 1], log[row, 2], log[row, 3])
        else:
            schedule.sides[log[row, 1], DEADLINE] = log[row, 2]
    log[0, 0] = 0


@inlined
def _log(schedule: Schedule, kind: int, side: int, first: int, second: int) -> None:
    log = schedule.log
    row = log[0, 0] = log[0, 0] + 1
    log[row, 0], log[row, 1], log[row, 2], log[row, 3] = kind, side, first, second


@inlined
def _add_work(schedule: Schedule, side: int, day: int, shafts: int) -> None:
    schedule.shafts[side, day] += shafts
    schedule.days[LOAD, day] += shafts
    schedule.days[CHANGED, day] = 1
    _mark(schedule, RUNNING, side, day, schedule.shafts[side, day] > 0)


@inlined
def _move_stage1(schedule: Schedule, side: int, ready: int, lane: int) -> None:
    stage1 = schedule.sides[side, STAGE1]
    for change in range(-1, 2, 2):
        end, in_lane = (ready, lane) if change > 0 else (schedule.sides[side, READY], schedule.sides[side, LANE])
        if end != NOT_PLACED:
            for day in range(end - stage1, end):
                schedule.days[LOAD, day] += change
            for day in range(end - stage1, end if len(schedule.lane_room) else 0):
                schedule.lane_room[in_lane, day] -= change
            _mark(schedule, TURNING, side, end - stage1, change > 0)
            _mark(schedule, TURNING, side, end - 1, change > 0)
    schedule.sides[side, READY], schedule.sides[side, LANE] = ready, lane


@inlined
def _mark(schedule: Schedule, which: int, side: int, day: int, is_in: bool) -> None:
    bit, word = np.uint64(1) << np.uint64(side & 63), schedule.sides_on[which, day, side >> 6]
    schedule.sides_on[which, day, side >> 6] = word | bit if is_in else word & ~bit
