"""Among plans that cost no more than a given one, the one that keeps most of the released plan.

A shaft-day is kept if its date, shaft, order, side and stage stay the same. Work that can stay does, even where a
shaft falls idle before it. Work that is new or has to move takes the first shaft-days that are free, and keeps its
shafts from day to day where it can.
"""

from collections.abc import Iterator
from contextlib import nullcontext
from datetime import date
from decimal import Decimal
from fractions import Fraction
from functools import partial
from threading import Event
from time import monotonic

from scheduler.domain import Order, Plan, Problem, Settings, check
from scheduler.domain.pricing import exact_penalty
from scheduler.solver.baselines import dispatch
from scheduler.solver.runtime.clock import Clock
from scheduler.solver.runtime.workers import Died, Finished, Worker
from scheduler.solver.steady.layout import Layout, Places
from scheduler.solver.steady.milp import send_closer_plans
from scheduler.solver.steady.stage1 import place_stage1
from scheduler.solver.steady.stage2 import close_gaps, place_stage2

MOST_SIDE_DAYS_FOR_MILP = 8_000
LONGEST_MILP_SECONDS = 2.5  # what it finds, it finds early; the rest would go on a proof that nobody sees
POLL_SECONDS = 0.02


def steady(problem: Problem, plan: Plan, released: Plan, seconds: float, cancel: Event | None = None) -> Plan:
    """A valid plan that costs no more than `plan`, as near to `released` as `seconds` allow.

    Even with no time left it makes one pass, which takes about as long as three checks of the plan.
    """
    began = monotonic()
    clock = Clock(began + seconds, cancel)
    budget = _penalty(problem, plan)
    if (unchanged := _still_valid(problem, released)) and _penalty(problem, unchanged) <= budget:
        return unchanged
    if len(plan.tasks) == len(problem.committed):
        return plan
    layout = Layout(problem, plan, released)
    small = len(layout.names) * len(layout.dates) <= MOST_SIDE_DAYS_FOR_MILP and clock.left
    with Worker() if small else nullcontext() as worker:
        # Placing stage 2 and making the plan take about twice as long as all that came before.
        searching = clock.share(0.5) if worker else Clock(clock.end - 3 * (monotonic() - began), cancel)
        places = _nearer(layout, layout.places(plan), searching)
        best = layout.plan(places)
        if worker and layout.kept(places) < layout.most_kept():
            for found in _closer_places(worker, layout, places, clock):
                # The MILP works in floating point, so its word is not taken for it.
                if not check(problem, closer := layout.plan(found)) and _penalty(problem, closer) <= budget:
                    layout_of_closer = Layout(problem, closer, released)
                    best = layout_of_closer.plan(close_gaps(layout_of_closer, layout_of_closer.places(closer)))
    return best


def warm_up_steady() -> None:
    """Compiles the search, or loads it from the cache."""
    start = date(2024, 8, 1)
    problem = Problem((Order("1", 1, Decimal(1), start),), Settings(start, stage1_days=1, capacity=1))
    plan = dispatch(problem, "earliest-due").plan
    layout = Layout(problem, plan, plan)
    place_stage1(layout, layout.places(plan), Clock(monotonic() + 3600))


def _still_valid(problem: Problem, released: Plan) -> Plan | None:
    """What is left of `released`, if that is a plan for `problem` as it stands."""
    start, book = problem.settings.start, problem.orders_by_id
    tasks = tuple(task for task in released.tasks if task.date >= start and task.order_id in book)
    return plan if len(tasks) == problem.shaft_days and not check(problem, plan := Plan(tasks)) else None


def _penalty(problem: Problem, plan: Plan) -> Fraction:
    finishes = plan.completion_dates
    return sum((exact_penalty(problem, order, finishes[order.order_id]) for order in problem.orders), Fraction())


def _nearer(layout: Layout, first: Places, clock: Clock) -> Places:
    found = place_stage2(layout, place_stage1(layout, first, clock), layout.released_stage2)
    return close_gaps(layout, max(found, first, key=layout.kept))


def _closer_places(worker: Worker, layout: Layout, first: Places, clock: Clock) -> Iterator[Places]:
    clock = Clock(min(clock.end, monotonic() + LONGEST_MILP_SECONDS), clock.cancel)
    worker.run(partial(send_closer_plans, layout, first))
    while clock.left:
        for message in worker.receive(min(POLL_SECONDS, clock.left)):
            if isinstance(message, Finished | Died):
                return
            assert isinstance(message, Places)
            yield message
