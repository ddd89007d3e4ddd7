"""The changes that could give a scenario a plan again, where its demands conflict."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice
from typing import Any, NamedTuple

from scheduler.domain import ConflictError, InputError, Order, limits
from scheduler.domain.values import days_after
from scheduler.replanning.progress.work_done import StartBeforeReleaseError
from scheduler.store import Changes, Scenario
from scheduler.wording import count, day

MOST_FOR_ORDERS = 6


class WayOut(NamedTuple):
    """`label` is plain text, for the button and for Undo."""

    label: str
    changes: Changes


def ways_out(scenario: Scenario, error: InputError) -> list[WayOut]:
    """Each lifts one demand that has a part in the error. A conflict may need several of them in turn."""
    released = scenario.plant.released
    if isinstance(error, ConflictError):
        book = {order.order_id: order for order in scenario.orders}
        named = [book[order_id] for order_id in error.order_ids if order_id in book]
        for_orders = (way for order in named for way in _for_order(scenario, order))
        return [*islice(for_orders, MOST_FOR_ORDERS), *_for_lateness_limit(scenario, named), *_for_freeze(scenario)]
    if released and isinstance(error, StartBeforeReleaseError):
        later = replace(scenario.settings, start=released.start)
        return [
            WayOut(f"Start on {day(released.start)}", {"settings": later}),
            fresh_start(scenario),
        ]
    return []


def fresh_start(scenario: Scenario) -> WayOut:
    """The same book in an empty plant."""
    fresh = scenario.situation.afresh()
    return WayOut("Start afresh", {"orders": fresh.orders, "plant": fresh.state})


def _for_order(scenario: Scenario, order: Order) -> Iterator[WayOut]:
    def with_order(**fields: Any) -> Changes:
        return {"orders": tuple(replace(each, **fields) if each is order else each for each in scenario.orders)}

    order_id, plant = order.order_id, scenario.plant
    if order.must_be_on_time:
        yield WayOut(f"Let {order_id} be late", with_order(must_be_on_time=False))
    if order.finish_by:
        yield WayOut(f"Let {order_id} finish after {day(order.finish_by)}", with_order(finish_by=None))
    others = tuple(decision for decision in plant.decisions if decision.order_id != order_id)
    if own := len(plant.decisions) - len(others):
        what = "the hand decision" if own == 1 else f"the {own} hand decisions"
        yield WayOut(f"Remove {what} on {order_id}", {"plant": replace(plant, decisions=others)})
    if order_id in plant.pinned_orders:
        pinned = tuple(each for each in plant.pinned_orders if each != order_id)
        yield WayOut(f"Unpin {order_id}", {"plant": replace(plant, pinned_orders=pinned)})


def _for_lateness_limit(scenario: Scenario, named: Sequence[Order]) -> Iterator[WayOut]:
    settings = scenario.settings
    if (limit := settings.max_days_late) is None:
        return

    def binds(order: Order) -> bool:
        last_day = days_after(order.due_date, limit - settings.shipping_days_of(order))
        return not order.must_be_on_time and (order.finish_by is None or last_day < order.finish_by)

    if not named or any(map(binds, named)):
        if (raised := max(2 * limit, limit + settings.penalty_period)) <= limits.MAX_DAYS:
            label = f"Raise the lateness limit to {count(raised, 'day')}"
            yield WayOut(label, {"settings": replace(settings, max_days_late=raised)})
        yield WayOut("Remove the lateness limit", {"settings": replace(settings, max_days_late=None)})


def _for_freeze(scenario: Scenario) -> Iterator[WayOut]:
    if scenario.plant.freeze_days and scenario.plant.released:
        yield WayOut("Freeze no days", {"plant": replace(scenario.plant, freeze_days=0)})
