"""A horizon that is sure to hold an optimal plan, for models in which every order must end within it."""

import numpy as np

from scheduler.domain import Problem
from scheduler.solver.instance import build_instance, roomy_horizon
from scheduler.solver.rules import LONGEST_HORIZON


def safe_horizon(problem: Problem) -> int | None:
    """None where it would be too long to be of use.

    Take an optimal plan in which no task can move earlier, and look past the last change in the shafts on hand. No day
    is empty. Until the last stage 1 starts, every `stage1_days` days in a row hold a full day, or that stage 1 could
    move there. Once it has ended, every day but the last is full. So the work is used up at a known least pace.
    """
    horizon, block = roomy_horizon(problem), max(1, problem.settings.stage1_days)
    while horizon <= LONGEST_HORIZON:
        instance = build_instance(problem, horizon)
        changes = np.diff(np.vstack([instance.free, instance.lanes.counts]), axis=1).any(axis=0)
        regular = max(np.flatnonzero(changes).max(initial=-1) + 1, instance.floor.max(initial=0) + 1)
        regular = int(max(regular, instance.ready.max(initial=0)))
        work, shafts = int(instance.size.sum()), int(instance.free[-1])
        needed = regular + block * (work // (shafts + block - 1) + 3) if shafts else 2 * horizon
        if needed <= horizon:
            return needed
        horizon = max(needed, 3 * horizon // 2)
    return None
