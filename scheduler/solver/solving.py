"""One solve, from the first plan to the last."""

import threading
from collections.abc import Callable, Iterator
from dataclasses import replace
from datetime import date
from math import isfinite
from time import monotonic

import numpy as np

from scheduler.domain import InputError, Plan, Problem, Result
from scheduler.solver import rules
from scheduler.solver.alone import earliest_days
from scheduler.solver.best import Best
from scheduler.solver.clock import Clock
from scheduler.solver.draft import Draft, walk
from scheduler.solver.engine import optimise
from scheduler.solver.instance import Instance, build_instance
from scheduler.solver.marks import meet_marks
from scheduler.solver.naming import name_shafts
from scheduler.solver.reporter import Reporter, seconds_to_report
from scheduler.solver.warm_start import drafts_like

MODELS = ("auto", "pooled", "per-shaft")
RULES = {"earliest-due": rules.earliest_due_first, "longest": rules.longest_first}


def solve(
    problem: Problem,
    *,
    time_limit: float = 30.0,
    seed: int = 0,
    model: str = "auto",
    start_from: Plan | None = None,
    stay_close_to: Plan | None = None,
    on_progress: Callable[[Result], None] | None = None,
    on_status: Callable[[str], None] | None = None,
    cancel: threading.Event | None = None,
) -> Result:
    """The plan with the least penalty found in `time_limit` seconds, with a proven bound."""
    began = monotonic()
    if model not in MODELS:
        raise InputError(f'There is no model "{model}". Choose from {", ".join(MODELS)}.')
    if not (isfinite(time_limit) and time_limit >= 0):
        raise InputError(f"The time limit must be a number of seconds from 0, not {time_limit}.")
    clock = Clock(began + time_limit - seconds_to_report(problem), cancel)
    instance, first = rules.fitted(problem)
    drafts = [first, *_first_drafts(problem, instance, [plan for plan in (start_from, stay_close_to) if plan])]
    valid = [draft for draft in drafts if draft and not len(instance.missed_marks(draft.completion))]
    while not valid:
        draft = meet_marks(
            problem, instance, clock, lambda best, clock: optimise(best, clock, seed, model, lambda: None)
        )
        if draft:
            valid = [draft]
        else:
            instance = build_instance(problem, 2 * instance.horizon)
    best = Best(instance, min(valid, key=lambda draft: instance.penalty(draft.completion)))
    reporter = Reporter(problem, best, began, on_progress)
    reporter.report()
    if not best.settled and clock.left:
        optimise(best, clock, seed, model, reporter.report)
    result = reporter.result()
    reporter.send(result)
    return result


def _first_drafts(problem: Problem, instance: Instance, earlier: list[Plan]) -> Iterator[Draft | None]:
    for plan in earlier:
        yield from drafts_like(problem, instance, plan)
    yield walk(instance, rules.marked_first(instance, rules.apparent_cost_first(instance, 1.5)))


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
    ordinals = instance.dates[np.asarray(earliest_days(instance))].tolist()
    return {order.order_id: date.fromordinal(day) for order, day in zip(problem.orders, ordinals, strict=True)}


def warm_up() -> None:
    """Compiles the search, or loads it from the cache."""
