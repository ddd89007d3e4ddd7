"""Answers that need no search: the plans of rules of thumb, and each order's earliest date."""

from dataclasses import replace
from datetime import date
from time import monotonic

from scheduler.domain import InputError, Problem, Result
from scheduler.domain.alone import EmptyPlant
from scheduler.solver.bounds.alone import earliest_days
from scheduler.solver.construct import priorities
from scheduler.solver.construct.assign_shafts import assign_shafts

RULES = {"earliest-due": priorities.earliest_due_first, "longest": priorities.longest_first}


def dispatch(problem: Problem, rule: str) -> Result:
    """The plan of a rule of thumb, "earliest-due" or "longest", for comparison. It ignores last allowed days."""
    if rule not in RULES:
        raise InputError(f'There is no rule "{rule}". Choose from {", ".join(RULES)}.')
    began, problem = monotonic(), _without_last_days(problem)
    instance, draft = priorities.fitted(problem, RULES[rule])
    result = Result(problem, assign_shafts(problem, instance, draft))
    return result.with_proof(result.lower_bound, monotonic() - began)


def earliest_dates(problem: Problem) -> dict[str, date]:
    """By order id: the earliest completion with no other orders in the plant but their pinned and running work."""
    instance, _ = priorities.fitted(_without_last_days(problem))
    days, plant = [date.fromordinal(day) for day in instance.dates.tolist()], EmptyPlant(problem)
    return {
        order.order_id: next(day for day in days[at_least:] if plant.can_complete(order, day))
        for order, at_least in zip(problem.orders, earliest_days(instance).tolist(), strict=True)
    }


def _without_last_days(problem: Problem) -> Problem:
    if problem.settings.max_days_late is None and not any(map(problem.last_allowed_day, problem.orders)):
        return problem
    return replace(
        problem,
        orders=tuple(replace(order, must_be_on_time=False, finish_by=None) for order in problem.orders),
        settings=replace(problem.settings, max_days_late=None),
    )
