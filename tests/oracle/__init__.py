"""The truth about tiny problems, found without the solver."""

from tests.oracle.brute_force import best_penalty, best_plan, earliest_alone, exempt_orders
from tests.oracle.problems import random_problem, tiny_problem, tiny_problems

__all__ = [
    "best_penalty",
    "best_plan",
    "earliest_alone",
    "exempt_orders",
    "random_problem",
    "tiny_problem",
    "tiny_problems",
]
