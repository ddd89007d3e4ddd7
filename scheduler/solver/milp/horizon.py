"""Horizons for the models in which every order must end within them."""

from collections.abc import Iterator

import numpy as np

from scheduler.domain import Problem
from scheduler.solver.incumbent import Incumbent
from scheduler.solver.milp.jobs import PerShaftJob
from scheduler.solver.model.instance import LONGEST_HORIZON, build_instance, roomy_horizon

MOST_VARIABLES = 3_000_000


def safe_horizon(problem: Problem) -> int | None:
    """A horizon that is sure to hold an optimal plan; None where it would be too long to be of use.

    Take an optimal plan in which no task can move earlier, and look past the last release and the last change in the
    shafts on hand. No day is empty. Until the last stage 1 starts, any days in a row that would hold it include a full
    day, or it could move there. Once it has ended, every day is full but those on which the last side to end runs on
    all its jigs, and its last. So the work is used up at a known least pace.
    """
    horizon = roomy_horizon(problem)
    while horizon <= LONGEST_HORIZON:
        instance = build_instance(problem, horizon)
        changes = np.diff(np.vstack([instance.free, instance.lanes.counts]), axis=1).any(axis=0)
        regular = max(np.flatnonzero(changes).max(initial=-1) + 1, instance.floor.max(initial=0) + 1)
        regular, block = int(max(regular, instance.release.max(initial=0))), int(instance.stage1.max(initial=1))
        work, shafts = int(instance.size.sum()), int(instance.free[-1])
        held_back = int((instance.work // instance.jigs)[instance.jigs < shafts].max(initial=0))
        needed = regular + block * (work // (shafts + block - 1) + 3) + held_back if shafts else 2 * horizon
        if needed <= horizon:
            return needed
        horizon = max(needed, 3 * horizon // 2)
    return None


def per_shaft_variables(problem: Problem, horizon: int) -> int:
    return 3 * horizon * 2 * len(problem.orders) * problem.settings.capacity


def per_shaft_jobs(problem: Problem, incumbent: Incumbent) -> Iterator[PerShaftJob]:
    """The horizon doubles from one job to the next, until no better plan can lie beyond it."""
    safe, earliest = safe_horizon(problem), incumbent.earliest
    horizon = int(incumbent.draft.completion.max()) + 1
    while per_shaft_variables(problem, horizon) <= MOST_VARIABLES:
        if safe is not None and horizon >= safe:
            yield PerShaftJob(problem, horizon, incumbent.cost)
            return
        longer = build_instance(problem, max(horizon, incumbent.instance.horizon))
        costs, last = longer.costs, np.maximum(horizon, earliest)
        soonest, later = costs.in_grains(earliest), costs.in_grains(last)
        may_wait = np.delete(np.arange(longer.orders), longer.too_late(last)).tolist()
        beyond = [costs.grain * (sum(soonest) + later[order] - soonest[order]) for order in may_wait]
        yield PerShaftJob(problem, horizon, min([incumbent.cost, *beyond]))
        horizon = min(2 * horizon, safe or 2 * horizon)
    incumbent.notes.append("The per-shaft model is too large for this book. Use the default model.")
