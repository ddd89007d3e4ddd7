"""Which inputs differ between two problems, in the planner's words."""

from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

from scheduler.domain import Order, Outage, Problem, SideProgress, WorkCalendar
from scheduler.domain.work_calendar import format_weekend
from scheduler.wording import count, day, money

SETTING_NAMES = {
    "start": "Start date",
    "stage1_days": "Days of stage 1",
    "daily_output": "Daily output",
    "penalty_rate": "Penalty rate",
    "penalty_period": "Days in a penalty period",
    "capacity": "Shafts",
}
ORDER_FIELDS = ("quantity", "revenue", "due_date", "customer", "daily_output", "penalty_rate", "must_be_on_time")
NOTHING = "none"


class InputChange(NamedTuple):
    what: str
    before: str
    after: str


def input_changes(before: Problem, after: Problem) -> Iterator[InputChange]:
    for part in (_settings, _calendar, _plant, _orders):
        yield from (change for change in part(before, after) if change.before != change.after)


def show_value(name: str, value: object) -> str:
    """A setting, or a field of an order, as the planner would write it."""
    if value is None or value == "":
        return NOTHING
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, date):
        return day(value)
    if isinstance(value, str):
        return value
    text = f"{value:%}".removesuffix("%") if name == "penalty_rate" else f"{value:,}"
    text = text.rstrip("0").removesuffix(".") if "." in text else text
    return f"{text}%" if name == "penalty_rate" else text


def _field(what: str, name: str, before: object, after: object) -> InputChange:
    return InputChange(what, show_value(name, getattr(before, name)), show_value(name, getattr(after, name)))


def _settings(before: Problem, after: Problem) -> Iterator[InputChange]:
    for name, title in SETTING_NAMES.items():
        yield _field(title, name, before.settings, after.settings)


def _calendar(before: Problem, after: Problem) -> Iterator[InputChange]:
    old, new = before.calendar, after.calendar
    yield _field("Country", "country", old, new)
    yield InputChange("Weekend", _weekend(old), _weekend(new))
    for when in sorted({single.date for single in (*old.days, *new.days)}):
        yield InputChange(day(when), _kind_of_day(old, when), _kind_of_day(new, when))


def _plant(before: Problem, after: Problem) -> Iterator[InputChange]:
    for shaft in sorted({outage.shaft for outage in (*before.outages, *after.outages)}):
        yield InputChange(f"Shaft {shaft} is out", _outages(before.outages, shaft), _outages(after.outages, shaft))
    yield _field("Frozen until", "frozen_until", before, after)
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
            yield from (_field(f"Order {order_id}: {name.replace('_', ' ')}", name, old, new) for name in ORDER_FIELDS)


def _weekend(calendar: WorkCalendar) -> str:
    return "as usual" if calendar.weekend is None else format_weekend(calendar.weekend).title().replace(",", ", ")


def _kind_of_day(calendar: WorkCalendar, when: date) -> str:
    single = calendar.single_day(when)
    if single and single.capacity:
        return f"short day, {count(single.capacity, 'shaft')}"
    return "working day" if calendar.is_working(when) else "day off"


def _outages(outages: tuple[Outage, ...], shaft: int) -> str:
    spans = sorted((outage.first_day, outage.last_day) for outage in outages if outage.shaft == shaft)
    return "; ".join(f"{day(first)} to {day(last)}" for first, last in spans) or "never"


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
