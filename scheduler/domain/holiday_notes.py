"""What the planner should know about a country's holidays, where the calendar may not be the plant's true one."""

from datetime import date

from scheduler.domain import countries
from scheduler.domain.result import Result
from scheduler.domain.work_calendar import WorkCalendar

MOST_DAYS_NAMED = 4


def holiday_notes(calendar: WorkCalendar, first: date, last: date) -> list[str]:
    """Sentences about the days from `first` to `last`: years whose holidays are not all known, and half days."""
    if not calendar.country:
        return []
    name, notes = countries.country_name(calendar.country), []
    known = {year: countries.known_holidays(calendar.country, year) for year in range(first.year, last.year + 1)}
    if years := [year for year in known if known[year] == "none"]:
        notes.append(f"No holidays of {name} are known for {_years(years)}. Mark any days off in the calendar.")
    if years := [year for year in known if known[year] == "some"]:
        notes.append(
            f"Only the fixed holidays of {name} are known for {_years(years)}, and not those that are set year by "
            "year. Mark the other days off, and any make-up working days, in the calendar."
        )
    if days := half_days(calendar, first, last):
        named = [f"{day} ({what})" for day, what in days.items()]
        if len(named) > MOST_DAYS_NAMED + 1:
            named[MOST_DAYS_NAMED:] = [f"{len(named) - MOST_DAYS_NAMED} more days"]
        notes.append(
            f"{name} has a half day on {_listed(named)}. A half day is planned as a full day. "
            "If the plant stops early, make it a short day in the calendar."
        )
    return notes


def holiday_notes_of(result: Result) -> list[str]:
    """The notes about the days that a plan covers."""
    start = result.problem.settings.start
    return holiday_notes(result.problem.calendar, start, result.plan.last_date or start)


def half_days(calendar: WorkCalendar, first: date, last: date) -> dict[date, str]:
    """The country's half days on which the plant works, with their names. A day that the planner has set is settled."""
    return {
        day: name
        for year in range(first.year, last.year + 1)
        for day, name in (countries.half_days(calendar.country, year) if calendar.country else {}).items()
        if first <= day <= last and calendar.is_working(day) and not calendar.single_day(day)
    }


def _years(years: list[int]) -> str:
    if len(years) > 2 and years[-1] - years[0] == len(years) - 1:
        return f"{years[0]} to {years[-1]}"
    return _listed([str(year) for year in years])


def _listed(items: list[str]) -> str:
    return " and ".join(filter(None, [", ".join(items[:-1]), items[-1]]))
