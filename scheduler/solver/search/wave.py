"""The first wave of stage 1s, which the backward fill keeps back.

Until the first new stage 1 can end, a shaft can only run a stage 1, or the stage 2 of a side that is already under way.
Left alone, the fill would start each stage 1 just in time, and waste those days. The wave takes every shaft that the
sides under way leave idle. So it grows when the fill spends their work on later days.
"""

from typing import NamedTuple

import numpy as np

from scheduler.solver.instance import NEEDS_STAGE1, Instance, Ints
from scheduler.solver.room import Room
from scheduler.solver.runtime.jit import inner


class Wave(NamedTuple):
    """Its days are those until the first new stage 1 can end."""

    free: Ints  # by day
    most_before: Ints  # by day: the most stage 1s that can start before it
    waste: int  # shaft-days that are idle even then
    releases: Ints  # the ready days of the sides under way, the latest first
    inputs: Ints  # the work and the least starts that `started_before` was planned for
    started_before: Ints  # by day


def new_wave(instance: Instance, releases: Ints) -> Wave:
    days, under_way = instance.stage1_days, instance.ready != NEEDS_STAGE1
    end = max(0, min(int(np.argmax(instance.free > 0)) + days, instance.horizon - days))
    released = np.bincount(instance.ready[under_way], instance.work[under_way], end)
    room, sides = Room(instance), np.count_nonzero(~under_way)
    most, backlog, waste = np.zeros(end + 1, np.int64), 0, 0
    for day in range(end):
        most[day + 1] = most[day]
        while most[day + 1] < sides and (lane := room.lane_for_stage1(day)) is not None:
            room.take_stage1(day, lane)
            most[day + 1] += 1
        backlog += int(released[day]) - room.shafts(day)
        backlog, waste = max(0, backlog), waste + max(0, -backlog)
    return Wave(instance.free, most, waste, releases, np.full(len(releases) + end + 1, -1), np.zeros_like(most))


@inner
def plan_wave(wave: Wave, work: Ints, least: Ints) -> None:
    """Brings `wave.started_before` up to date. `work` is by index in `wave.releases`, and `least` by day.

    Stage 1s that `least` starts early leave work for the days after, so that the whole wave can be smaller.
    """
    is_known = True
    for index in range(len(wave.inputs)):
        value = work[index] if index < len(work) else least[index - len(work)]
        is_known &= wave.inputs[index] == value
        wave.inputs[index] = value
    if is_known:
        return
    started, backlog, rank = wave.started_before, 0, len(work) - 1
    for day in range(len(started) - 1):
        while rank >= 0 and wave.releases[rank] <= day:
            backlog, rank = backlog + work[rank], rank - 1
        wanted = min(wave.most_before[day + 1], max(least[day + 1], wave.free[day] - backlog))
        started[day + 1] = max(wanted, started[day])
        backlog -= min(backlog, wave.free[day] - started[day + 1])
