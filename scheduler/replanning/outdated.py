"""Whether the released plan still answers the scenario, and if not, why."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date, timedelta

from scheduler.domain import ORDER_FIELDS, SETTING_FIELDS, InputError, Order, Outage, Result
from scheduler.replanning.notes import name_orders
from scheduler.replanning.situation import Situation
from scheduler.wording import count, day

# The start date moves on in every running plant. The other two do not change what a valid plan is, or what it costs.
_HARMLESS_SETTINGS = ("start", "prefer", "machines")


def why_outdated(situation: Situation) -> tuple[str, ...]:
    """A sentence for each kind of change since the release; none if there is no release, or if it still holds.

    Time that passes is no change, and neither is an order that leaves the book once it is finished.
    """
    if (release := situation.state.released) is None:
        return ()
    now, result = situation.on(max(situation.today, release.start)), release.result
    return tuple(
        sentence
        for changes in (_orders, _progress, _outages, _calendar, _settings, _decisions)
        for sentence in changes(now, result)
    )


def _orders(now: Situation, released: Result) -> Iterator[str]:
    book = {order.order_id: order for order in now.orders if order.order_id not in now.completion_dates}
    then = {order.order_id: order for order in released.problem.orders if order.order_id not in now.completion_dates}
    if gone := [order_id for order_id in then if order_id not in book]:
        yield f"It has work that is no longer in the book: {name_orders(gone)}."
    if new := [order_id for order_id in book if order_id not in then]:
        yield f"It lacks work that is now in the book: {name_orders(new)}."
    changed = {}
    for order_id in (order_id for order_id in book if order_id in then and book[order_id] != then[order_id]):
        order = _as_decided(book[order_id], now, released.problem.settings.start)
        changed[order_id] = [
            field.noun for name, field in ORDER_FIELDS.items() if getattr(order, name) != getattr(then[order_id], name)
        ]
    if nouns := dict.fromkeys(noun for each in changed.values() for noun in each):
        yield f"Changed since its release ({', '.join(nouns)}): {name_orders(filter(changed.get, changed))}."


def _as_decided(order: Order, now: Situation, start: date) -> Order:
    """The order with the dates that hand decisions give it, as a problem from `start` has it."""
    for decision in now.state.decisions:
        if decision.order_id == order.order_id and decision.kind == "finish_by":
            order = replace(order, finish_by=min(decision.day, order.finish_by or date.max))
        elif decision.order_id == order.order_id and decision.kind == "not_before" and decision.day > start:
            order = replace(order, material_date=max(decision.day, order.material_date or date.min))
    return order


def _progress(now: Situation, released: Result) -> Iterator[str]:
    lines = tuple(replace(line, delivered=0) for line in now.state.lines)
    as_planned = replace(now, state=replace(now.state, corrections=(), lines=lines)).progress
    sides = sorted(now.progress.keys() | as_planned.keys())
    if differing := [key[0] for key in sides if now.progress.get(key) != as_planned.get(key)]:
        yield f"The progress differs from it: {name_orders(differing)}."


def _outages(now: Situation, released: Result) -> Iterator[str]:
    first, last = released.problem.settings.start, released.plan.last_date or date.min

    def within_plan(outages: tuple[Outage, ...]) -> set[tuple[int, date, date]]:
        spans = ((out.shaft, max(out.first_day, first), min(out.last_day, last)) for out in outages)
        return {span for span in spans if span[1] <= span[2]}

    if shafts := sorted({span[0] for span in within_plan(now.outages) ^ within_plan(released.problem.outages)}):
        which = f"shaft {shafts[0]}" if len(shafts) == 1 else count(len(shafts), "shaft")
        yield f"The outages of {which} have changed since its release."


def _calendar(now: Situation, released: Result) -> Iterator[str]:
    problem = released.problem
    if now.calendar == problem.calendar or released.plan.last_date is None:
        return
    start, capacity = problem.settings.start, problem.settings.capacity
    days = (start + timedelta(offset) for offset in range((released.plan.last_date - start).days + 1))
    if changed := [
        each for each in days if now.calendar.shafts(each, capacity) != problem.calendar.shafts(each, capacity)
    ]:
        more = f" and {count(len(changed) - 1, 'more day')}" if len(changed) > 1 else ""
        yield f"The calendar has changed for {day(changed[0])}{more}."


def _settings(now: Situation, released: Result) -> Iterator[str]:
    if nouns := [
        field.noun
        for name, field in SETTING_FIELDS.items()
        if name not in _HARMLESS_SETTINGS and getattr(now.settings, name) != getattr(released.problem.settings, name)
    ]:
        yield f"It was made for other settings: {', '.join(nouns)}."


def _decisions(now: Situation, released: Result) -> Iterator[str]:
    if not now.state.decisions:
        return
    then, start = released.problem.orders_by_id, released.problem.settings.start
    decided = {decision.order_id for decision in now.state.decisions}
    # A decision on an order that has changed in other ways too is named with those changes.
    unmet = [
        order.order_id
        for order in now.orders
        if order.order_id in decided and order == then.get(order.order_id) != _as_decided(order, now, start)
    ]
    try:
        pinned = set(now.problem.pinned).difference(now.decided.undecided.pinned)
    except InputError:
        pinned = set()  # the change that makes the scenario impossible is named above
    places = {task._replace(quantity=0) for task in released.plan.tasks} if pinned else set()
    unmet += [task.order_id for task in sorted(pinned) if task._replace(quantity=0) not in places]
    if unmet:
        yield f"Hand decisions were made after its release: {name_orders(unmet)}."
