"""For each model, the MILPs to run in turn. Each is made when its turn comes, from the best plan at that time."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from scheduler.domain import Problem
from scheduler.solver.best import Best
from scheduler.solver.instance import build_instance
from scheduler.solver.milp.horizon import safe_horizon
from scheduler.solver.milp.jobs import DeadlineJob, PerShaftJob, PooledJob, TreeJob, wake_up
from scheduler.solver.options import Options, deadline_options
from scheduler.solver.runtime.workers import Job

if TYPE_CHECKING:
    from scheduler.solver.search.prices import Prices

MOST_OPTIONS = 60_000  # beyond this, not even the linear relaxation is solved in a minute
MOST_VARIABLES = 3_000_000


def first_options(best: Best) -> Options:
    """Over a horizon a little longer than the best plan, which is nearly always enough."""
    instance = best.instance
    horizon = min(instance.horizon, int(best.draft.completion.max()) + instance.stage1_days + 6)
    return deadline_options(instance, best.earliest, horizon, best.penalty)


def auto_ladder(best: Best, prices: "Prices") -> Iterator[Job]:
    """From the quickest relaxation to the exact model."""
    instance = best.instance
    if len(prices.options) > MOST_OPTIONS:
        return

    def worth_trying() -> Options:
        room = float(best.penalty) - prices.bound
        return prices.options.where(prices.surcharges() <= room + 1e-7 * float(best.penalty))

    short_runs = instance.work.mean() < instance.stage1_days  # here few thresholds lose much
    yield wake_up
    yield TreeJob(instance, worth_trying(), best.penalty, thresholds=12 if short_runs else 5)
    yield DeadlineJob(instance, worth_trying(), best.penalty, thresholds=12)
    yield PooledJob(instance, worth_trying(), best.penalty, quiet=True)
    yield _pooled_on_whole_horizon(best)


def pooled_ladder(best: Best) -> Iterator[Job]:
    yield PooledJob(best.instance, first_options(best), best.penalty, quiet=False)
    yield _pooled_on_whole_horizon(best)


def per_shaft_ladder(best: Best, problem: Problem) -> Iterator[Job]:
    """Every order must end within this model's horizon, so that doubles until no better plan can lie beyond it."""
    safe = safe_horizon(problem)
    horizon = int(best.draft.completion.max()) + 1
    while per_shaft_variables(problem, horizon) <= MOST_VARIABLES:
        if safe is not None and horizon >= safe:
            yield PerShaftJob(problem, horizon, best.penalty)
            return
        longer = build_instance(problem, max(horizon, best.instance.horizon))
        last = np.maximum(horizon, best.earliest)
        more = (longer.periods_late(last) - longer.periods_late(best.earliest)).tolist()
        may_wait = np.delete(np.arange(longer.orders), longer.missed_marks(last)).tolist()
        beyond = [longer.penalty(best.earliest) + longer.grain * longer.grains[k] * more[k] for k in may_wait]
        yield PerShaftJob(problem, horizon, min([best.penalty, *beyond]))
        horizon = min(2 * horizon, safe or 2 * horizon)
    best.notes.append("The per-shaft model is too large for this book. Use the default model.")


def per_shaft_variables(problem: Problem, horizon: int) -> int:
    return 3 * horizon * 2 * len(problem.orders) * problem.settings.capacity


def _pooled_on_whole_horizon(best: Best) -> Job:
    instance = best.instance
    options = deadline_options(instance, best.earliest, instance.horizon, best.penalty)
    return PooledJob(instance, options, best.penalty, quiet=False)
