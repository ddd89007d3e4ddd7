"""The first wave of stage 1s, which the backward fill keeps back.

Until the first new stage 1 can end, a shaft can only run a stage 1, or the stage 2 of a side that is already under way.
Left alone, the fill would start each stage 1 just in time, and waste those days. The wave takes every shaft that the
sides under way leave idle. So it grows when the fill spends their work on later days.
"""

from typing import NamedTuple

import numpy as np

from scheduler.solver.instance import NEEDS_STAGE1, Instance, Ints
from scheduler.solver.search.jit import inner


class Wave(NamedTuple):
    stage1_days: int
    most: int  # stage 1s in any wave
    free: Ints  # by day
    releases: Ints  # the ready days of the sides under way, the latest first
    inputs: Ints  # the work and the least starts that `started_before` was planned for
    started_before: Ints  # by day, until the first new stage 1 can end


def new_wave(instance: Instance, releases: Ints) -> Wave:
    days = instance.stage1_days
    end = max(0, min(int(np.argmax(instance.free > 0)) + days, instance.horizon - days))
    most = min(int(instance.free[:end].max(initial=0)), int(np.count_nonzero(instance.ready == NEEDS_STAGE1)))
    unplanned = np.full(len(releases) + end + 1, -1, np.int64)
    return Wave(days, most, instance.free, releases, unplanned, np.zeros(end + 1, np.int64))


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
        wanted = min(wave.most, max(least[day + 1], wave.free[day] - backlog))
        for later in range(day, day + wave.stage1_days):
            wanted = min(wanted, wave.free[later] + started[max(0, later - wave.stage1_days + 1)])
        started[day + 1] = max(wanted, started[day])
        backlog -= min(backlog, wave.free[day] - started[day + 1])
