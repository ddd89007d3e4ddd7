"""The best schedule without overload that the search has seen. Only the days that have changed are copied."""

from typing import NamedTuple

import numpy as np

from scheduler.solver.model.arrays import Floats, Ints
from scheduler.solver.model.draft import DAY, SHAFTS, SIDE, UNPLACED, Draft, Starts, new_draft
from scheduler.solver.model.instance import Instance
from scheduler.solver.model.options import Options
from scheduler.solver.runtime.jit import compiled, inner, lowest_bit
from scheduler.solver.search.deadlines import Deadlines, recount
from scheduler.solver.search.schedule import (
    CHANGED,
    DEADLINE,
    LANE,
    NOT_PLACED,
    READY,
    RUNNING,
    STAGE1,
    Schedule,
    add_work,
    keep_changes,
    move_stage1,
)


class Record(NamedTuple):
    cost: Floats  # one number
    chosen: Ints  # by order
    stage1s: Ints  # [side]: its ready day and its lane
    runs: Ints  # [day, place]: a side and its shafts. The first place with no shafts ends the day


def new_record(instance: Instance) -> Record:
    places = min(len(instance.work), int(instance.free.max())) + 1
    return Record(
        cost=np.array([np.inf]),
        chosen=np.zeros(instance.orders, np.int64),
        stage1s=np.zeros((len(instance.work), 2), np.int64),
        runs=np.zeros((instance.horizon, places, 2), np.int64),
    )


def write_draft(record: Record, schedule: Schedule, instance: Instance, options: Options, draft: Draft) -> None:
    """Makes `draft` the record. The schedule takes it over with the next `restore`."""
    record.chosen[:] = options.meeting(draft.completion)
    record.cost[0] = options.cost[record.chosen].sum()
    record.stage1s[:, 0] = np.where(draft.starts.day == UNPLACED, NOT_PLACED, draft.starts.day + instance.stage1)
    record.stage1s[:, 1] = draft.starts.lane if len(schedule.lane_room) else 0
    days = draft.runs[:, DAY]
    record.runs[:] = 0
    record.runs[days, np.arange(len(days)) - np.searchsorted(days, days)] = draft.runs[:, [SIDE, SHAFTS]]
    schedule.days[CHANGED] = 1


def read_draft(record: Record, instance: Instance) -> Draft:
    days, places = np.nonzero(np.logical_and.accumulate(record.runs[:, :, 1] > 0, axis=1))
    ready, lanes = record.stage1s.T
    starts = Starts(
        np.where((instance.stage1 > 0) & (ready != NOT_PLACED), ready - instance.stage1, UNPLACED), lanes.copy()
    )
    return new_draft(instance, starts, np.column_stack([days, record.runs[days, places]]))


@inner
def save(record: Record, schedule: Schedule, deadlines: Deadlines, cost: float) -> None:
    record.cost[0] = cost
    for order in range(len(record.chosen)):
        record.chosen[order] = deadlines.chosen[order]
    for side in range(len(schedule.sides)):
        record.stage1s[side, 0], record.stage1s[side, 1] = schedule.sides[side, READY], schedule.sides[side, LANE]
    for day in range(len(record.runs)):
        if schedule.days[CHANGED, day]:
            schedule.days[CHANGED, day], place = 0, 0
            for word in range(schedule.sides_on.shape[2]):
                bits = schedule.sides_on[RUNNING, day, word]
                while bits:
                    side = 64 * word + lowest_bit(bits)
                    bits &= bits - np.uint64(1)
                    record.runs[day, place, 0], record.runs[day, place, 1] = side, schedule.shafts[side, day]
                    place += 1
            record.runs[day, place, 1] = 0


@compiled
def restore(record: Record, schedule: Schedule, deadlines: Deadlines) -> None:
    horizon, sides = len(record.runs), schedule.sides
    for day in range(horizon):
        if schedule.days[CHANGED, day]:
            for word in range(schedule.sides_on.shape[2]):
                while schedule.sides_on[RUNNING, day, word]:
                    side = 64 * word + lowest_bit(schedule.sides_on[RUNNING, day, word])
                    add_work(schedule, side, day, -schedule.shafts[side, day])
            place = 0
            while record.runs[day, place, 1]:
                add_work(schedule, int(record.runs[day, place, 0]), day, int(record.runs[day, place, 1]))
                place += 1
            schedule.days[CHANGED, day] = 0
            keep_changes(schedule)
    for side in range(len(sides)):
        ready, lane, option = record.stage1s[side, 0], record.stage1s[side, 1], record.chosen[side // 2]
        if sides[side, STAGE1] and (ready != sides[side, READY] or lane != sides[side, LANE]):
            move_stage1(schedule, side, ready, lane)
            keep_changes(schedule)
        deadlines.chosen[side // 2] = option
        sides[side, DEADLINE] = deadlines.day[option] if deadlines.day[option] < horizon else NOT_PLACED
    recount(deadlines)
