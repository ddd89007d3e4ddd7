"""One solve, from the first plan to the last."""

import threading
from collections.abc import Callable, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from itertools import takewhile
from math import isfinite
from time import monotonic

from scheduler.domain import InputError, Plan, Problem, Result
from scheduler.solver.construct import priorities
from scheduler.solver.construct.warm_start import drafts_like, outline_of
from scheduler.solver.engine import Engine
from scheduler.solver.incumbent import Incumbent
from scheduler.solver.last_days import keep_last_days
from scheduler.solver.model.draft import Draft
from scheduler.solver.model.instance import LONGEST_HORIZON, Instance, build_instance
from scheduler.solver.refine.refining import refine_plan
from scheduler.solver.reporter import Reporter, Selection, seconds_to_report
from scheduler.solver.runtime.clock import Clock

MODELS = ("auto", "pooled", "per-shaft")
SHARE_FOR_REFINING = 0.2
MOST_SECONDS_FOR_REFINING = 4.0
QUICK_PASSES_TO_A_GOOD_PLAN = 10
MOST_EXEMPT_NAMED = 10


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
    refine: bool = True,
) -> Result:
    """The plan with the least penalty found in `time_limit` seconds, with a proven bound. It stops once they meet.

    `start_from` may be a plan for other settings or orders; if it is valid here, the result is no worse. Among plans of
    equal penalty, one near `stay_close_to` is chosen, and then one that suits `settings.prefer`. `refine=False` leaves
    that last step out. `on_progress` gets each better plan or bound, and `on_status` a sentence during a long wait and
    "" after it, both in the caller's thread. Setting `cancel` ends the solve with the best so far. Raises ConflictError
    if the orders cannot all keep their last allowed days.
    """
    began = monotonic()
    if model not in MODELS:
        raise InputError(f'There is no model "{model}". Choose from {", ".join(MODELS)}.')
    refining = _seconds_for_refining(problem, time_limit) if refine else 0
    clock = _clock(problem, began, time_limit, refining, cancel)
    result = optimise(
        problem,
        Engine(model, seed, on_status, problem=problem),
        clock,
        [start_from, stay_close_to],
        on_progress=(lambda selection: on_progress(selection.result)) if on_progress else None,
    ).result
    if refine:
        left = clock.end + refining + seconds_to_report(problem) - monotonic()
        result = refine_plan(
            result, stay_close_to, max(0.0, min(left, max(refining, MOST_SECONDS_FOR_REFINING))), cancel, on_status
        )
    result = result.with_proof(result.lower_bound, monotonic() - began)
    if on_progress:
        on_progress(result)
    return result


def select_orders(
    problem: Problem,
    decline_costs: Mapping[str, Decimal | Fraction],
    *,
    time_limit: float = 30.0,
    seed: int = 0,
    start_from: Plan | None = None,
    on_progress: Callable[[Selection], None] | None = None,
    cancel: threading.Event | None = None,
) -> Selection:
    """Like `solve`, but each order in `decline_costs` may be left out at that cost. The plan is not refined.

    `start_from` may lack some of those orders, which it then declines.
    """
    clock = _clock(problem, monotonic(), time_limit, 0.0, cancel)
    costs = {order_id: Fraction(cost) for order_id, cost in decline_costs.items()}
    return optimise(problem, Engine(seed=seed), clock, [start_from], costs, on_progress)


def optimise(
    problem: Problem,
    engine: Engine,
    clock: Clock,
    plans: Sequence[Plan | None] = (),
    decline_costs: Mapping[str, Fraction] | None = None,
    on_progress: Callable[[Selection], None] | None = None,
) -> Selection:
    """The best that `engine` finds until `clock` ends, starting from the earlier `plans` and from dispatch rules."""
    began, earlier = monotonic(), [plan for plan in plans if plan]

    def first_incumbent(instance: Instance, drafts: list[Draft | None]) -> Incumbent:
        drafts += [draft for plan in earlier for draft in drafts_like(problem, instance, plan)]
        drafts.append(priorities.first_draft(instance))
        if valid := [draft for draft in drafts if draft and not len(instance.too_late(draft.completion))]:
            return Incumbent(instance, min(valid, key=lambda draft: instance.costs.total(draft.completion)))
        while not (draft := keep_last_days(problem, instance, clock, engine.improve_part)):
            instance = build_instance(problem, 2 * instance.horizon, decline_costs)
        return Incumbent(instance, draft)

    instance, by_due_date = priorities.fitted(
        problem, least_horizon=_days_until_end(problem, earlier), decline_costs=decline_costs
    )
    incumbent = first_incumbent(instance, [by_due_date])
    incumbent.notes += _notes(problem)
    incumbent.earlier = outline_of(problem, incumbent.instance, earlier[0]) if earlier else None
    reporter = Reporter(problem, incumbent, began, on_progress)
    reporter.report()
    while engine.improve(incumbent, clock, reporter.report) and incumbent.instance.horizon < LONGEST_HORIZON:
        earlier = [reporter.selection().result.plan]
        longer = first_incumbent(build_instance(problem, 2 * incumbent.instance.horizon, decline_costs), [])
        longer.bound, longer.notes = max(longer.bound, incumbent.bound), incumbent.notes
        reporter.incumbent = incumbent = longer
    return reporter.selection()


def _seconds_for_refining(problem: Problem, time_limit: float) -> float:
    """Where the time is barely enough to find a good plan, refining gets only its one quick pass."""
    quick_pass = seconds_to_report(problem)
    share = SHARE_FOR_REFINING if time_limit > QUICK_PASSES_TO_A_GOOD_PLAN * quick_pass else 0.0
    return quick_pass + min(share * time_limit, MOST_SECONDS_FOR_REFINING)


def _clock(
    problem: Problem, began: float, time_limit: float, kept_back: float, cancel: threading.Event | None
) -> Clock:
    if not (isfinite(time_limit) and time_limit >= 0):
        raise InputError(f"The time limit must be a number of seconds from 0, not {time_limit}.")
    return Clock(began + time_limit - seconds_to_report(problem) - kept_back, cancel)


def _days_until_end(problem: Problem, plans: Sequence[Plan]) -> int:
    """A horizon that holds each plan that could be valid as it is."""
    last = max(
        (plan.last_date for plan in plans if plan.last_date and len(plan.tasks) <= problem.shaft_days), default=None
    )
    days = zip(range(LONGEST_HORIZON), problem.calendar.working_days(problem.settings.start), strict=False)
    return sum(1 for _ in takewhile(lambda day: day[1] <= last, days)) if last else 0


def _notes(problem: Problem) -> list[str]:
    notes = []
    if sides := [f"order {done.order_id} side {done.side} (shaft {done.shaft})" for done in problem.interrupted]:
        notes.append(f"Stage 1 starts again, as its shaft is out before it can end: {', '.join(sides)}.")
    if exempt := [order.order_id for order in problem.orders if order.order_id in problem.exempt_from_limit]:
        more = f" and {len(exempt) - MOST_EXEMPT_NAMED:,} more" if len(exempt) > MOST_EXEMPT_NAMED else ""
        notes.append(
            "These orders are exempt from the lateness limit, since they could not meet it even alone in the plant: "
            f"{', '.join(exempt[:MOST_EXEMPT_NAMED])}{more}."
        )
    return notes
