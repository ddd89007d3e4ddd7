"""Answers that need no search: the plans of rules of thumb, and each order's earliest date."""

from dataclasses import replace
from datetime import date
from time import monotonic

from scheduler.domain import InputError, Problem, Result
from scheduler.solver import rules
from scheduler.solver.alone import earliest_days
from scheduler.solver.naming import name_shafts

RULES = {"earliest-due": rules.earliest_due_first, "longest": rules.longest_first}


def dispatch(problem: Problem, rule: str) -> Result:
    """The plan of a rule of thumb, "earliest-due" or "longest", for comparison. It ignores "must be on time" marks."""
    if rule not in RULES:
        raise InputError(f'There is no rule "{rule}". Choose from {", ".join(RULES)}.')
    began = monotonic()
    if any(order.must_be_on_time for order in problem.orders):
        problem = replace(problem, orders=tuple(replace(order, must_be_on_time=False) for order in problem.orders))
    instance, draft = rules.fitted(problem, RULES[rule])
    result = Result(problem, name_shafts(problem, instance, draft))
    return result.with_proof(result.lower_bound, monotonic() - began)


def earliest_dates(problem: Problem) -> dict[str, date]:
    """By order id: the earliest completion with no other orders in the plant but their pinned and running work."""
    instance, _ = rules.fitted(problem)
    ordinals = instance.dates[earliest_days(instance)].tolist()
    return {order.order_id: date.fromordinal(day) for order, day in zip(problem.orders, ordinals, strict=True)}
