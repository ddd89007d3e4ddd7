"""One solve, from the first plan to the last."""

import threading
from collections.abc import Callable, Sequence
from dataclasses import replace
from math import isfinite
from time import monotonic

from scheduler.domain import InputError, Plan, Problem, Result
from scheduler.solver import rules
from scheduler.solver.best import Best
from scheduler.solver.draft import Draft, walk
from scheduler.solver.engine import Engine
from scheduler.solver.instance import Instance, build_instance
from scheduler.solver.marks import meet_marks
from scheduler.solver.reporter import Reporter, seconds_to_report
from scheduler.solver.runtime import compiling
from scheduler.solver.runtime.clock import Clock
from scheduler.solver.warm_start import drafts_like

MODELS = ("auto", "pooled", "per-shaft")
SHARE_FOR_STEADYING = 0.2
MOST_SECONDS_FOR_STEADYING = 4.0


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
    """The plan with the least penalty found in `time_limit` seconds, with a proven bound. It stops once they meet.

    `start_from` may be a plan for other settings or orders; if it is valid here, the result is no worse. Among plans of
    equal penalty, one near `stay_close_to` is chosen. `on_progress` gets each better plan or bound, and `on_status` a
    sentence during a long wait and "" after it, both in the caller's thread. Setting `cancel` ends the solve with the
    best so far. Raises ConflictError if the "must be on time" marks cannot be met.
    """
    began = monotonic()
    if model not in MODELS:
        raise InputError(f'There is no model "{model}". Choose from {", ".join(MODELS)}.')
    if not (isfinite(time_limit) and time_limit >= 0):
        raise InputError(f"The time limit must be a number of seconds from 0, not {time_limit}.")
    reporting = seconds_to_report(problem)
    steadying = min(SHARE_FOR_STEADYING * time_limit, MOST_SECONDS_FOR_STEADYING) + reporting if stay_close_to else 0
    clock = Clock(began + time_limit - reporting - steadying, cancel)
    engine = Engine(problem, model, seed, on_status)

    instance, by_due_date = rules.fitted(problem)
    best = _first_best(engine, instance, clock, [by_due_date], [start_from, stay_close_to])
    best.notes += _restart_notes(problem)
    reporter = Reporter(problem, best, began, on_progress)
    if model == "auto" and compiling.is_loaded():
        reporter.wait_for_search()
    reporter.report()
    while engine.improve(best, clock, reporter.report) and best.instance.horizon < rules.LONGEST_HORIZON:
        longer = _first_best(engine, build_instance(problem, 2 * best.instance.horizon), clock, [], [reporter.plan()])
        longer.bound, longer.notes = max(longer.bound, best.bound), best.notes
        reporter.best = best = longer
    result = reporter.result()

    if stay_close_to:
        clock.end = min(clock.end, monotonic()) + steadying - reporting
        result = _steadied(result, stay_close_to, clock, on_status)
    result = result.with_proof(result.lower_bound, monotonic() - began)
    reporter.send(result)
    return result


def _first_best(
    engine: Engine, instance: Instance, clock: Clock, drafts: Sequence[Draft], plans: Sequence[Plan | None]
) -> Best:
    """The cheapest that meets the marks, of `drafts`, the earlier `plans` and a dispatch rule."""
    found = [draft for plan in plans if plan for draft in drafts_like(engine.problem, instance, plan)]
    found += [*drafts, walk(instance, rules.marked_first(instance, rules.apparent_cost_first(instance)))]
    valid = [draft for draft in found if draft and not len(instance.missed_marks(draft.completion))]
    if valid:
        return Best(instance, min(valid, key=lambda draft: instance.penalty(draft.completion)))
    while not (draft := meet_marks(engine.problem, instance, clock, engine.search_for_marks)):
        instance = build_instance(engine.problem, 2 * instance.horizon)
    return Best(instance, draft)


def _steadied(result: Result, released: Plan, clock: Clock, on_status: Callable[[str], None] | None) -> Result:
    compiling.load(clock, on_status, "steady")
    from scheduler.solver.steady.closest import steady

    return replace(result, plan=steady(result.problem, result.plan, released, clock.left, clock.cancel))


def _restart_notes(problem: Problem) -> list[str]:
    sides = [f"order {done.order_id} side {done.side} (shaft {done.shaft})" for done in problem.interrupted]
    return [f"Stage 1 starts again, as its shaft is out before it can end: {', '.join(sides)}."] if sides else []
