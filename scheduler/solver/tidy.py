"""Pulls work earlier without making any order later."""

from collections import defaultdict

import numpy as np

from scheduler.solver.draft import UNPLACED, Draft, Run, Starts, walk
from scheduler.solver.instance import Instance, Ints
from scheduler.solver.room import Room

MOST_PASSES = 3


def tidy(instance: Instance, draft: Draft) -> Draft:
    """Each pass ends with a walk, which leaves no shaft idle while stage-2 work waits."""
    for _ in range(MOST_PASSES):
        starts, completion = _pull_earlier(instance, draft)
        pulled = walk(instance, np.lexsort((instance.size, completion)), starts)
        assert pulled is not None, "work that moves earlier still fits"
        if np.array_equal(starts.day, draft.starts.day) and np.array_equal(pulled.completion, draft.completion):
            return pulled
        draft = pulled
    return draft


def _pull_earlier(instance: Instance, draft: Draft) -> tuple[Starts, Ints]:
    """Lift each stage of each side in turn, and put it back as early as it fits. Its old place always does."""
    start: list[int] = draft.starts.day.tolist()
    lane: list[int] = draft.starts.lane.tolist()
    room = Room(instance)
    runs: dict[int, list[Run]] = defaultdict(list)
    for run in draft.runs:
        room.take(run.day, run.shafts)
        runs[run.side].append(run)
    turns = [(side_runs[0].day, 2, side) for side, side_runs in runs.items()]
    for side in runs:
        if start[side] != UNPLACED:
            room.take_stage1(start[side], lane[side])
            turns.append((start[side], 1, side))

    completion = instance.floor.copy()
    for _, stage, side in sorted(turns):
        if stage == 1:
            room.take_stage1(start[side], lane[side], -1)
            start[side], lane[side] = room.earliest_stage1() or (start[side], lane[side])
            room.take_stage1(start[side], lane[side])
        else:
            ready = int(instance.ready[side]) if start[side] == UNPLACED else start[side] + instance.stage1_days
            completion[side // 2] = max(completion[side // 2], _pull_stage2(room, runs[side], ready))
    return Starts(np.array(start, np.int64), np.array(lane, np.int64)), completion


def _pull_stage2(room: Room, runs: list[Run], day: int) -> int:
    """Returns the new last day."""
    for run in runs:
        room.take(run.day, -run.shafts)
    left = sum(run.shafts for run in runs)
    while left:
        day = room.next_free_day(day)
        shafts = min(left, room.shafts(day))
        room.take(day, shafts)
        left -= shafts
    return day
