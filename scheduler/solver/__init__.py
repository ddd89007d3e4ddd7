"""Finds plans and proves bounds. PuLP and numba are loaded only when a solve needs them."""

from scheduler.solver.baselines import dispatch, earliest_dates
from scheduler.solver.export import export_model
from scheduler.solver.refine.refining import refine_plan
from scheduler.solver.reporter import Selection
from scheduler.solver.runtime.compiling import warm_up
from scheduler.solver.solving import select_orders, solve

__all__ = [
    "Selection",
    "dispatch",
    "earliest_dates",
    "export_model",
    "refine_plan",
    "select_orders",
    "solve",
    "warm_up",
]
