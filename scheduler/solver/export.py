"""Writes an exact MILP for any solver to read."""

from pathlib import Path

from scheduler.domain import InputError, Problem
from scheduler.solver.bounds.alone import earliest_days
from scheduler.solver.milp.horizon import MOST_VARIABLES, per_shaft_variables, safe_horizon
from scheduler.solver.model.instance import build_instance, roomy_horizon
from scheduler.solver.model.options import deadline_options
from scheduler.solver.solving import solve

SECONDS_FOR_HORIZON = 10


def export_model(problem: Problem, path: str | Path, model: str = "pooled") -> None:
    """Writes the "pooled" or "per-shaft" MILP as .mps or .lp. Its optimum is the least penalty.

    A short solve sets the horizon: that of its plan where it proves the plan optimal, else a much longer, safe one.
    """
    from scheduler.solver.milp.per_shaft import PerShaftModel
    from scheduler.solver.milp.pooled import PooledModel

    suffix = Path(path).suffix.lower()
    if suffix not in (".mps", ".lp"):
        raise InputError(f'A model is written as .mps or .lp, not "{Path(path).name}".')
    if model not in ("pooled", "per-shaft"):
        raise InputError(f'There is no model "{model}" to export. Choose from pooled, per-shaft.')
    if not problem.orders:
        raise InputError("There are no orders, so there is no model to write.")
    result = solve(problem, time_limit=SECONDS_FOR_HORIZON, refine=False)
    last = result.plan.last_date or problem.settings.start
    days = next(count for count, day in enumerate(problem.calendar.working_days(problem.settings.start)) if day > last)
    horizon = days if result.status == "optimal" else safe_horizon(problem)
    if horizon is None:
        raise InputError("The model would be too large to write: it needs too many working days. Export fewer orders.")

    if model == "per-shaft":
        _refuse_excess(per_shaft_variables(problem, horizon))
        built = PerShaftModel(problem, horizon).build()
    else:
        _refuse_excess(len(problem.orders) * horizon // min(5, problem.settings.penalty_period))
        instance = build_instance(problem, max(horizon, roomy_horizon(problem)))
        options = deadline_options(instance, earliest_days(instance), horizon, open_ended=False)
        built = PooledModel(instance, options).build()
    (built.writeMPS if suffix == ".mps" else built.writeLP)(str(path))


def _refuse_excess(variables: int) -> None:
    if variables > MOST_VARIABLES:
        raise InputError(
            f"The model would have about {variables:,} variables; the limit is {MOST_VARIABLES:,}. "
            "Export fewer orders, or the pooled model."
        )
