"""A result as JSON, complete with its problem, and the fingerprint under which it is found again."""

import hashlib
import json
from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal
from functools import cache
from importlib.metadata import version

from scheduler.domain import (
    BrokenPlanError,
    CalendarDay,
    Order,
    Plan,
    Problem,
    Result,
    Settings,
    ShaftSetup,
    WorkCalendar,
)
from scheduler.store import documents
from scheduler.store.declared import read_declared, without_spelling, write_declared
from scheduler.store.packing import Json, exactly
from scheduler.store.task_documents import read_tasks, write_tasks


def fingerprint(problem: Problem) -> str:
    """The same text for equal problems, and another for any other."""
    return _fingerprint(problem, _holidays_version())


def stored_fingerprint(document: Json) -> str:
    """The fingerprint of a stored result's problem, under the holidays that it was made with."""
    problem = _read_problem(document["problem"], documents.read_calendar(document["problem"]["calendar"]))
    return _fingerprint(problem, document["holidays"] and document["holidays"]["version"])


def _fingerprint(problem: Problem, holidays_version: str) -> str:
    document = _write_problem(problem)
    document["orders"] = [without_spelling(Order, row) for row in document["orders"]]
    document["settings"] = without_spelling(Settings, document["settings"])
    if problem.calendar.country:
        document["holidays"] = holidays_version
    return hashlib.sha256(json.dumps(document).encode("ascii")).hexdigest()


def write_result(result: Result) -> Json:
    return {
        "problem": _write_problem(result.problem),
        "plan": write_tasks(result.plan.tasks),
        "lower_bound": str(result.lower_bound),
        "seconds": float(result.seconds),
        "notes": list(result.notes),
        "holidays": _write_holidays(result) if result.problem.calendar.country else None,
    }


def read_result(document: Json) -> Result:
    """The result, checked and priced again."""
    calendar = documents.read_calendar(document["problem"]["calendar"])
    bound = Decimal(document["lower_bound"])
    if holidays := document["holidays"]:
        # Governments move holidays. The plan keeps the days that it was made for, but a day that has opened since
        # could allow a better one, so the bound no longer counts. Our own changes to a list have only closed days.
        calendar = _as_it_was(calendar, holidays)
        if holidays["version"] != _holidays_version():
            bound = Decimal("0.00")
    try:
        return Result(
            _read_problem(document["problem"], calendar),
            Plan(read_tasks(document["plan"])),
            lower_bound=bound,
            seconds=float(document["seconds"]),
            notes=tuple(exactly(str, note) for note in document["notes"]),
        )
    except BrokenPlanError as error:
        raise ValueError(f"a plan breaks the rules: {error.violations[0].message}") from error


def _write_problem(problem: Problem) -> Json:
    return {
        "orders": documents.write_orders(problem.orders),
        "settings": write_declared(problem.settings),
        "calendar": documents.write_calendar(problem.calendar),
        "outages": documents.write_outages(problem.outages),
        "progress": [documents.write_side_progress(done) for done in problem.progress],
        "pinned": write_tasks(problem.pinned),
        "frozen_until": documents.write_optional_date(problem.frozen_until),
        "setups": [[int(setup.shaft), setup.order_id, setup.side] for setup in problem.setups],
    }


def _read_problem(document: Json, calendar: WorkCalendar) -> Problem:
    return Problem(
        orders=documents.read_orders(document["orders"]),
        settings=read_declared(Settings, document["settings"]),
        calendar=calendar,
        outages=documents.read_outages(document["outages"]),
        progress=tuple(documents.read_side_progress(row) for row in document["progress"]),
        pinned=read_tasks(document["pinned"]),
        frozen_until=documents.read_optional_date(document["frozen_until"]),
        setups=tuple(
            ShaftSetup(exactly(int, shaft), exactly(str, order_id), side)
            for shaft, order_id, side in document.get("setups", [])
        ),
    )


def _write_holidays(result: Result) -> Json:
    first, calendar = result.problem.settings.start, result.problem.calendar
    days = (first + timedelta(offset) for offset in range(((result.plan.last_date or first) - first).days + 1))
    return {
        "version": _holidays_version(),
        "first": first.isoformat(),
        "working": "".join("1" if calendar.is_working(day) else "0" for day in days),
    }


def _as_it_was(calendar: WorkCalendar, holidays: Json) -> WorkCalendar:
    first = date.fromisoformat(holidays["first"])
    days = (CalendarDay(first + timedelta(offset), mark == "1") for offset, mark in enumerate(holidays["working"]))
    moved = tuple(day for day in days if day.working != calendar.is_working(day.date))
    return replace(calendar, days=calendar.days + moved)


@cache
def _holidays_version() -> str:
    return version("holidays")
