"""summary.json: a plan's figures and settings, for programs."""

import json
from datetime import timedelta

from scheduler.domain import Problem, Result
from scheduler.domain.work_calendar import format_weekend


def summary_json(result: Result, **more_settings: object) -> bytes:
    """`more_settings` are those that the problem does not hold, such as the time limit."""
    settings, calendar = result.problem.settings, result.problem.calendar
    summary = {
        "status": result.status,
        "total_penalty": float(result.total_penalty),
        "lower_bound": float(result.lower_bound),
        "gap": result.gap,
        "late_orders": result.late_orders,
        "seconds": round(result.seconds, 3),
        "settings": {
            "start": settings.start,
            "stage1_days": settings.stage1_days,
            "daily_output": settings.daily_output,
            "penalty_rate": float(settings.penalty_rate),
            "penalty_period": settings.penalty_period,
            "capacity": settings.capacity,
            "country": calendar.country,
            "weekend": weekend(result.problem),
            **more_settings,
        },
        "notes": result.notes,
    }
    # All ASCII, so that a script reads it rightly whatever its default encoding.
    return (json.dumps(summary, indent=2, default=str) + "\n").encode("ascii")


def weekend(problem: Problem) -> str:
    """The weekend in force at the start, as `--weekend` takes it, whether it is the planner's or the country's."""
    week = (problem.settings.start + timedelta(offset) for offset in range(7))
    return format_weekend(frozenset(day.weekday() for day in week if problem.calendar.is_weekend(day)))
