"""What the planner's clicks and forms do to the calendar and the outages. No widgets here."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import date, timedelta
from typing import NamedTuple

from scheduler import wording
from scheduler.domain import CalendarDay, InputError, Outage, WorkCalendar

MAX_RANGE_DAYS = 1_100


class Stretch(NamedTuple):
    """Dates in a row that the planner has changed in the same way as `first`."""

    first: CalendarDay
    last_date: date


def dates_from(first: date, last: date) -> list[date]:
    if last < first:
        raise InputError(f"The last day, {wording.day(last)}, lies before the first, {wording.day(first)}.")
    return [first + timedelta(offset) for offset in range((last - first).days + 1)]


def range_to_change(first: date, last: date) -> list[date]:
    if (length := (last - first).days + 1) > MAX_RANGE_DAYS:
        raise InputError(f"That is {length:,} days; at most {MAX_RANGE_DAYS:,} can change at once. Check the years.")
    return dates_from(first, last)


def describe(dates: Sequence[date]) -> str:
    return wording.day(dates[0]) + (f" to {wording.day(dates[-1])}" if dates[-1] != dates[0] else "")


def as_usual(calendar: WorkCalendar, dates: Iterable[date]) -> WorkCalendar:
    """`calendar` with these dates left to the weekend and the country."""
    dropped = set(dates)
    return replace(calendar, days=tuple(day for day in calendar.days if day.date not in dropped))


def toggled(calendar: WorkCalendar, day: date) -> WorkCalendar:
    """A working day closed, or a day off worked. A day that is back to what is usual keeps no entry."""
    working, usual = not calendar.is_working(day), as_usual(calendar, [day])
    return usual if usual.is_working(day) == working else calendar.with_days([CalendarDay(day, working)])


def shortened(calendar: WorkCalendar, dates: Sequence[date], shafts: int, name: str) -> WorkCalendar:
    """A short fortnight leaves its weekend off. Dates that are all days off become short working days."""
    worked = [day for day in dates if calendar.is_working(day)] or dates
    return calendar.with_days(CalendarDay(day, True, shafts, name) for day in worked)


def weekend_of(calendar: WorkCalendar, first: date) -> frozenset[int]:
    """The weekend in the week from `first`. Some countries have moved theirs."""
    return frozenset(day.weekday() for day in dates_from(first, first + timedelta(6)) if calendar.is_weekend(day))


def stretches(calendar: WorkCalendar) -> list[Stretch]:
    found: list[Stretch] = []
    for day in calendar.days:
        if found and (day.date - found[-1].last_date).days == 1 and replace(found[-1].first, date=day.date) == day:
            found[-1] = Stretch(found[-1].first, day.date)
        else:
            found.append(Stretch(day, day.date))
    return found


def in_order(outages: Iterable[Outage]) -> tuple[Outage, ...]:
    """Each outage once, by date and shaft."""
    return tuple(sorted(set(outages), key=lambda outage: (outage.first_day, outage.shaft, outage.last_day)))
