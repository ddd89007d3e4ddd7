"""Which inputs differ between two problems, in the planner's words."""

from collections.abc import Iterator
from datetime import date
from typing import Any, NamedTuple

from scheduler.domain import ORDER_FIELDS, SETTING_FIELDS, Field, Order, Outage, Problem, SideProgress, WorkCalendar
from scheduler.domain.work_calendar import format_weekend
from scheduler.wording import count, day, field_value, money

NOTHING, NO_LIMIT = "none", "no limit"


class InputChange(NamedTuple):
    what: str
    before: str
    after: str


def input_changes(before: Problem, after: Problem) -> Iterator[InputChange]:
    for part in (_settings, _calendar, _plant, _orders):
        yield from (change for change in part(before, after) if change.before != change.after)


def show_value(field: Field, value: Any, unset: str = NO_LIMIT) -> str:
    """A setting, or a field of an order, as the planner would write it. `unset` says what None means for it."""
    if value is None:
        return unset
    if value in ("", ()):
        return NOTHING
    if field.kind == "flag":
        return "yes" if value else "no"
    if field.kind == "machines":
        return ", ".join(f"{machine.name} ({count(machine.shafts, 'shaft')})" for machine in value)
    return field_value(field, value)


def _field(what: str, field: Field, before: object, after: object, unset: str = NO_LIMIT) -> InputChange:
    return InputChange(what, *(show_value(field, getattr(each, field.name), unset) for each in (before, after)))


def _settings(before: Problem, after: Problem) -> Iterator[InputChange]:
    for field in SETTING_FIELDS.values():
        yield _field(field.label, field, before.settings, after.settings)


def _calendar(before: Problem, after: Problem) -> Iterator[InputChange]:
    old, new = before.calendar, after.calendar
    yield InputChange("Country", old.country or NOTHING, new.country or NOTHING)
    yield InputChange("Weekend", _weekend(old), _weekend(new))
    for when in sorted({single.date for single in (*old.days, *new.days)}):
        yield InputChange(day(when), _kind_of_day(old, when), _kind_of_day(new, when))


def _plant(before: Problem, after: Problem) -> Iterator[InputChange]:
    for shaft in sorted({outage.shaft for outage in (*before.outages, *after.outages)}):
        yield InputChange(f"Shaft {shaft} is out", _outages(before.outages, shaft), _outages(after.outages, shaft))
    frozen = (day(problem.frozen_until) if problem.frozen_until else NOTHING for problem in (before, after))
    yield InputChange("Frozen until", *frozen)
    if before.setups != after.setups:
        changed = len({setup.shaft for setup in set(before.setups) ^ set(after.setups)})
        known = f"known for {count(len(before.setups), 'shaft')}"
        yield InputChange("The side that each shaft last ran", known, f"different on {count(changed, 'shaft')}")
    if before.pinned != after.pinned:
        moved = len(set(after.pinned) - set(before.pinned))
        ours, theirs = count(len(before.pinned), "shaft-day"), count(len(after.pinned), "shaft-day")
        yield InputChange("Frozen or pinned work", ours, f"{theirs}, {moved:,} of them different")
    old, new = ({(done.order_id, done.side): done for done in problem.progress} for problem in (before, after))
    for key in old | new:
        yield InputChange(f"Order {key[0]}, side {key[1]}", _progress(old.get(key)), _progress(new.get(key)))


def _orders(before: Problem, after: Problem) -> Iterator[InputChange]:
    for order_id in before.orders_by_id | after.orders_by_id:
        old, new = before.orders_by_id.get(order_id), after.orders_by_id.get(order_id)
        if old is None or new is None:
            yield InputChange(f"Order {order_id}", _order(old), _order(new))
        elif old != new:
            for field in ORDER_FIELDS.values():
                unset = "as in the settings" if field.name in SETTING_FIELDS else NOTHING
                yield _field(f"Order {order_id}: {field.label.lower()}", field, old, new, unset)


def _weekend(calendar: WorkCalendar) -> str:
    return "as usual" if calendar.weekend is None else format_weekend(calendar.weekend).title().replace(",", ", ")


def _kind_of_day(calendar: WorkCalendar, when: date) -> str:
    single = calendar.single_day(when)
    if single and single.capacity:
        return f"short day, {count(single.capacity, 'shaft')}"
    return "working day" if calendar.is_working(when) else "day off"


def _outages(outages: tuple[Outage, ...], shaft: int) -> str:
    spans = sorted((each.first_day, each.last_day, each.reason) for each in outages if each.shaft == shaft)
    texts = (f"{day(first)} to {day(last)}" + (f" ({reason})" if reason else "") for first, last, reason in spans)
    return "; ".join(texts) or "never"


def _progress(done: SideProgress | None) -> str:
    if done is None:
        return "not started"
    if done.stage1_finished or done.quantity_made:
        return f"past stage 1, {done.quantity_made:,} made"
    return f"{count(done.stage1_days_done, 'day')} of stage 1 done" + (f" on shaft {done.shaft}" if done.shaft else "")


def _order(order: Order | None) -> str:
    if order is None:
        return "not in the book"
    return f"{order.quantity:,} for {money(order.revenue)}, due {day(order.due_date)}"
