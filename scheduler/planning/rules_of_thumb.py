"""What planning by a simple rule would cost, for the headline to compare with."""

from decimal import Decimal

from scheduler.domain import Problem
from scheduler.planning.jobs import Control
from scheduler.planning.search import give_way
from scheduler.solver import dispatch

RULES = {"earliest-due": "earliest due first", "longest": "longest first"}


def rule_penalties(problem: Problem, control: Control[dict[str, Decimal]]) -> dict[str, Decimal]:
    give_way(problem)
    return {rule: dispatch(problem, rule).total_penalty for rule in RULES if not control.cancel.is_set()}
