"""summary.json: a plan's figures and settings, for programs."""

import json
from datetime import timedelta
from decimal import Decimal
from itertools import islice
from typing import Any

from scheduler.domain import SETTING_FIELDS, Field, Problem, Result
from scheduler.domain.holiday_notes import holiday_notes_of
from scheduler.domain.work_calendar import format_weekend

_SETTINGS_BEFORE_THE_CALENDAR = 6  # keys keep their places, so any further setting comes last


def summary_json(result: Result, **more_settings: object) -> bytes:
    """`more_settings` are those that the problem does not hold, such as the time limit."""
    settings = {name: _plain(field, getattr(result.problem.settings, name)) for name, field in SETTING_FIELDS.items()}
    summary = {
        "status": result.status,
        "total_penalty": float(result.total_penalty),
        "lower_bound": float(result.lower_bound),
        "gap": result.gap,
        "late_orders": result.late_orders,
        "seconds": round(result.seconds, 3),
        "settings": {
            **dict(islice(settings.items(), _SETTINGS_BEFORE_THE_CALENDAR)),
            "country": result.problem.calendar.country,
            "weekend": weekend(result.problem),
            **more_settings,
            **settings,
        },
        "notes": plan_notes(result),
        "changeovers": result.changeovers,
    }
    # All ASCII, so that a script reads it rightly whatever its default encoding.
    return (json.dumps(summary, indent=2, default=str) + "\n").encode("ascii")


def plan_notes(result: Result) -> list[str]:
    """What the planner should know about a plan: the solver's notes, and holidays that may be missing."""
    return [*result.notes, *holiday_notes_of(result)]


def weekend(problem: Problem) -> str:
    """The weekend in force at the start, as `--weekend` takes it, whether it is the planner's or the country's."""
    week = (problem.settings.start + timedelta(offset) for offset in range(7))
    return format_weekend(frozenset(day.weekday() for day in week if problem.calendar.is_weekend(day)))


def _plain(field: Field, value: Any) -> object:
    if field.kind == "machines":
        return [{"machine": machine.name, "shafts": machine.shafts} for machine in value]
    return float(value) if isinstance(value, Decimal) else value
