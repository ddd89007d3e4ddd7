"""Compiles the refining kernels, or loads them from the cache."""

from datetime import date
from decimal import Decimal

from scheduler.domain import Order, Problem, Settings
from scheduler.solver.construct.assign_shafts import grid_of_draft
from scheduler.solver.construct.priorities import fitted
from scheduler.solver.refine.annealing import annealed
from scheduler.solver.runtime.clock import Clock


def warm_up() -> None:
    start = date(2024, 1, 1)
    problem = Problem((Order("1", 1, Decimal(1), start),), Settings(start, stage1_days=1, capacity=1))
    instance, draft = fitted(problem)
    annealed(problem, instance, grid_of_draft(problem, instance, draft), draft.completion, None, Clock(0))
