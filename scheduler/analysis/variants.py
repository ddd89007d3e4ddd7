"""The same plant with other settings, another calendar or changed orders."""

from collections.abc import Iterable
from dataclasses import replace

from scheduler.domain import Order, Plan, Problem, Settings, WorkCalendar
from scheduler.replanning import Situation

# A Problem keeps its pinned tasks as they are, and refuses settings that they do not fit. A Situation refits them.
Plant = Problem | Situation


def variant(
    plant: Plant, settings: Settings | None = None, calendar: WorkCalendar | None = None, orders: Iterable[Order] = ()
) -> Problem:
    """`orders` replace those with the same ids."""
    changed = replace(
        plant,
        orders=with_changed(plant.orders, orders),
        settings=settings or plant.settings,
        calendar=calendar or plant.calendar,
    )
    return changed if isinstance(changed, Problem) else changed.problem


def with_changed(book: Iterable[Order], changed: Iterable[Order]) -> tuple[Order, ...]:
    by_id = {order.order_id: order for order in changed}
    return tuple(by_id.get(order.order_id, order) for order in book)


def with_added(problem: Problem, orders: Iterable[Order]) -> Problem:
    return replace(problem, orders=(*problem.orders, *orders))


def released_plan(plant: Plant) -> Plan | None:
    return plant.released_plan if isinstance(plant, Situation) else None
