"""Finds plans and proves bounds. PuLP and numba are loaded only when a solve needs them."""

from scheduler.solver.baselines import dispatch, earliest_dates
from scheduler.solver.export import export_model
from scheduler.solver.runtime.compiling import warm_up
from scheduler.solver.solving import solve

__all__ = ["dispatch", "earliest_dates", "export_model", "solve", "warm_up"]
