"""Remedies that change a single order, in the order in which they are worth trying."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import timedelta
from fractions import Fraction

from scheduler.analysis.variants import Plant, variant
from scheduler.domain import Order, Problem, Result
from scheduler.domain.pricing import exact_penalty
from scheduler.solver import earliest_dates
from scheduler.wording import day

MATERIAL_STEP = timedelta(weeks=1)

Named = tuple[str, Order]  # a remedy's name, and the book's order with the change made


def one_more_jig(plant: Plant, base: Result) -> list[Named]:
    """For each order that could use another."""
    problem = base.problem
    changed = [
        (f"One more jig for order {order.order_id}", replace(order, max_shafts=jigs + 1))
        for order in _to_plan(plant, problem)
        if (jigs := problem.settings.max_shafts_of(order)) and jigs < _widest_use(problem, order)
    ]
    return _most_promising_first(plant, base, changed)


def earlier_material(plant: Plant, base: Result) -> list[Named]:
    """A week earlier, for each order that waits for its material and not for a hand decision."""
    problem, changed = base.problem, []
    for order in _to_plan(plant, problem):
        first_day = problem.first_day(problem.orders_by_id[order.order_id])
        if order.material_date == first_day > problem.settings.start:
            sooner = max(problem.settings.start, first_day - MATERIAL_STEP)
            name = f"Material for order {order.order_id} on {day(sooner)}, not {day(first_day)}"
            changed.append((name, replace(order, material_date=sooner)))
    return _most_promising_first(plant, base, changed)


def _to_plan(plant: Plant, problem: Problem) -> list[Order]:
    return [order for order in plant.orders if order.order_id in problem.orders_by_id]


def _widest_use(problem: Problem, order: Order) -> int:
    return min(problem.settings.capacity, max(problem.work_left(order, side).stage2_days for side in order.side_names))


def _most_promising_first(plant: Plant, base: Result, changed: Sequence[Named]) -> list[Named]:
    """Judges each by how much sooner the order could end alone, which takes no search."""
    if not changed:
        return []
    problem = base.problem
    before, after = earliest_dates(problem), earliest_dates(variant(plant, orders=[order for _, order in changed]))

    def promise(named: Named) -> tuple[Fraction, Fraction, Fraction]:
        order = named[1]
        gain, planned = before[order.order_id] - after[order.order_id], base.plan.completion_dates[order.order_id]
        unavoidable, as_planned = (
            exact_penalty(problem, order, end) - exact_penalty(problem, order, end - gain)
            for end in (before[order.order_id], planned)
        )
        return unavoidable, as_planned, gain.days * problem.penalty_per_period(order)

    return sorted(changed, key=promise, reverse=True)
