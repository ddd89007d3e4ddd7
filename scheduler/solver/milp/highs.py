"""Runs a PuLP model on HiGHS, and reads what is really known about it. Meant for the worker process.

PuLP calls an interrupted solve "Optimal" and ignores warm starts, so this reads HiGHS's own figures.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from math import inf
from typing import Any

import highspy
import pulp

Values = Mapping[str, float]

_STATUS = highspy.HighsModelStatus


@dataclass(frozen=True)
class Outcome:
    """`finished` means that `values` are optimal, or, where they are None, that nothing lies below the cutoff."""

    finished: bool
    values: Values | None


def load_model(model: pulp.LpProblem, **options: object) -> Any:
    """A HiGHS object that holds `model`. Each variable's `index` is then its column."""
    solver = pulp.HiGHS(msg=False, **{"threads": 1} | options)
    solver.createAndConfigureSolver(model)
    solver.buildSolverModel(model)
    return model.solverModel


def run_highs(
    model: pulp.LpProblem,
    *,
    on_solution: Callable[[Values], None] | None = None,
    on_bound: Callable[[float], None] | None = None,
    cutoff: float = inf,
    start: Values | None = None,
    **options: object,
) -> Outcome:
    """Minimises. The callbacks get each better solution by variable name, and each better bound.

    `start` may give only some of the variables. `options` are HiGHS's own. Its `time_limit` is often overrun: to keep
    one, stop the worker.
    """
    highs = load_model(model, **{"mip_rel_gap": 0.0, "mip_abs_gap": 1e-7} | options)
    names = [variable.name for variable in model.variables()]
    constant = float(model.objective.constant)  # HiGHS does not see it
    highs.setOptionValue("objective_bound", cutoff - constant)
    if start:
        given = [index for index, name in enumerate(names) if name in start]
        highs.setSolution(len(given), given, [start[names[index]] for index in given])
    best_bound = -inf

    def report_bound(event: Any) -> None:
        nonlocal best_bound
        # HiGHS drops what lies above the cutoff, so its bound says nothing beyond that.
        bound = min(event.data_out.mip_dual_bound + constant, cutoff)
        if on_bound and best_bound < bound < inf:
            on_bound(best_bound := bound)

    def report_solution(event: Any) -> None:
        if on_solution:
            on_solution(dict(zip(names, event.data_out.mip_solution.tolist(), strict=True)))

    highs.cbMipInterrupt.subscribe(report_bound)
    highs.cbMipImprovingSolution.subscribe(report_solution)
    highs.run()

    status, info = highs.getModelStatus(), highs.getInfo()
    solved = info.primal_solution_status == 2 and info.objective_function_value + constant <= cutoff
    return Outcome(
        finished=status in (_STATUS.kOptimal, _STATUS.kInfeasible, _STATUS.kObjectiveBound),
        values=dict(zip(names, highs.getSolution().col_value, strict=True)) if solved else None,
    )
