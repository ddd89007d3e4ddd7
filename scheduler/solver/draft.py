"""A plan in counts, before its shafts are named, and the forward walk that makes one."""

from dataclasses import dataclass
from heapq import heappop, heappush
from typing import NamedTuple

import numpy as np

from scheduler.solver.instance import NEEDS_STAGE1, Instance, Ints
from scheduler.solver.room import Room

UNPLACED = -1


class Starts(NamedTuple):
    """By side: the first day of its stage 1, or UNPLACED, and the lane that it runs in."""

    day: Ints
    lane: Ints

    @classmethod
    def unplaced(cls, instance: Instance) -> "Starts":
        return cls(np.full(2 * instance.orders, UNPLACED, np.int64), np.zeros(2 * instance.orders, np.int64))


class Run(NamedTuple):
    """A side's stage 2 on one day."""

    day: int
    side: int
    shafts: int


@dataclass(frozen=True)
class Draft:
    starts: Starts
    runs: list[Run]  # by day
    completion: Ints  # by order


def walk(instance: Instance, priority: Ints, fixed: Starts | None = None, others_from: int = 0) -> Draft | None:
    """Each day, give the free shafts to the sides of the orders in `priority`: stage 2 if ready, else stage 1.

    Stage 1s in `fixed` keep their places, and the others start on `others_from` or later. With every stage 1 fixed and
    the orders sorted by deadline, this meets the deadlines whenever they can be met. None means that the horizon is
    too short.
    """
    fixed = fixed or Starts.unplaced(instance)
    start: list[int] = fixed.day.tolist()
    lane: list[int] = fixed.lane.tolist()
    left: list[int] = instance.work.tolist()
    ready: list[int] = instance.ready.tolist()
    sides = [side for order in priority.tolist() for side in (2 * order, 2 * order + 1) if left[side]]
    room = Room(instance)
    arrivals: dict[int, list[int]] = {}
    unstarted = []
    for rank, side in enumerate(sides):
        if start[side] != UNPLACED:
            room.take_stage1(start[side], lane[side])
            arrivals.setdefault(start[side] + instance.stage1_days, []).append(rank)
        elif ready[side] == NEEDS_STAGE1:
            unstarted.append(rank)
        else:
            arrivals.setdefault(ready[side], []).append(rank)
    unstarted.reverse()

    runs: list[Run] = []
    waiting: list[int] = []
    completion: list[int] = instance.floor.tolist()
    for day in range(instance.horizon):
        for rank in arrivals.pop(day, ()):
            heappush(waiting, rank)
        while room.shafts(day):
            stage1_is_next = unstarted and day >= others_from and (not waiting or unstarted[-1] < waiting[0])
            if stage1_is_next and (free_lane := room.lane_for_stage1(day)) is not None:
                rank = unstarted.pop()
                start[sides[rank]], lane[sides[rank]] = day, free_lane
                room.take_stage1(day, free_lane)
                arrivals.setdefault(day + instance.stage1_days, []).append(rank)
            elif waiting:
                side = sides[waiting[0]]
                shafts = min(left[side], room.shafts(day))
                room.take(day, shafts)
                runs.append(Run(day, side, shafts))
                left[side] -= shafts
                if not left[side]:
                    heappop(waiting)
                    completion[side // 2] = max(completion[side // 2], day)
            else:
                break
        if not (waiting or unstarted or arrivals):
            return Draft(
                Starts(np.array(start, np.int64), np.array(lane, np.int64)), runs, np.array(completion, np.int64)
            )
    return None
