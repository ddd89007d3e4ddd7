"""What the planner's clicks and forms do to the calendar, the outages and the machines. No widgets here."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import date, timedelta
from typing import NamedTuple

from scheduler import wording
from scheduler.domain import CalendarDay, InputError, Machine, Outage, Settings, WorkCalendar, limits
from scheduler.domain.machines import shafts_by_machine
from scheduler.reports.shafts import downtimes

MAX_RANGE_DAYS = 1_100

_SHAFT_OR_RANGE = re.compile(r"\s*(\d{1,9})\s*(?:[-–]\s*(\d{1,9})\s*)?")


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


def with_outages(outages: Iterable[Outage], added: Iterable[Outage]) -> tuple[Outage, ...]:
    """By date and shaft. An outage that is entered again stays one, and takes the new reason if it has one."""
    kept: dict[tuple[date, int, date], Outage] = {}
    for outage in (*outages, *added):
        key = outage.first_day, outage.shaft, outage.last_day
        if outage.reason or key not in kept:
            kept[key] = outage
    return tuple(kept[key] for key in sorted(kept))


def typed_shafts(text: str) -> list[int]:
    """The shafts in a cell such as "3" or "5-8, 12"."""
    shafts: list[int] = []
    for piece in unicodedata.normalize("NFKC", text).split(","):
        found = _SHAFT_OR_RANGE.fullmatch(piece)
        first, last = (int(found[1]), int(found[2] or found[1])) if found else (0, 0)
        if not 1 <= first <= last <= limits.MAX_SHAFTS:
            raise InputError(
                f'"{text}" does not name shafts, so nothing was changed. Write a number from 1 to '
                f"{limits.MAX_SHAFTS:,}, or a range such as 5-8."
            )
        shafts.extend(range(first, last + 1))
    return shafts


def typed_machines(rows: Iterable[tuple[str, str]]) -> tuple[Machine, ...]:
    """The machines in a table of names and numbers of shafts. Blank rows are passed over."""
    machines = []
    for row, (name, shafts) in enumerate(((name.strip(), shafts.strip()) for name, shafts in rows), start=1):
        if not name and not shafts:
            continue
        if not name:
            raise InputError(f"Row {row} has no name. Name the machine, or delete the row.")
        if not shafts:
            raise InputError(f"Machine {name} has no number of shafts yet. Type it in row {row}.")
        if not shafts.isdecimal() or len(shafts) > 9:
            raise InputError(f'Machine {name}: "{shafts}" is not a number of shafts. Write a whole number from 1.')
        machines.append(Machine(name, int(shafts)))
    return tuple(machines)


def with_machines(settings: Settings, machines: Sequence[Machine]) -> Settings:
    """The machines' shafts become the capacity. Without machines, the capacity stays."""
    capacity = sum(machine.shafts for machine in machines) or settings.capacity
    return replace(settings, machines=tuple(machines), capacity=capacity)


def following_machines(
    outages: Iterable[Outage], before: Sequence[Machine], after: Sequence[Machine]
) -> tuple[Outage, ...]:
    """A whole machine stays out when its shafts get other numbers. The outage of one shaft keeps its number."""
    numbers = shafts_by_machine(after)
    moved = (each._replace(shafts=numbers.get(each.machine, each.shafts)) for each in downtimes(outages, before))
    return with_outages((), (outage for each in moved for outage in each.outages))
