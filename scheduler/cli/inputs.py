"""From flags and files to a Problem."""

import argparse
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from datetime import date

from scheduler.cli.fresh_export import as_far_as_known
from scheduler.cli.options import flag_of
from scheduler.cli.output import tell
from scheduler.cli.plan_folder import PlannedBook
from scheduler.cli.reading import load_reading, load_table
from scheduler.domain import SETTING_FIELDS, InputError, Machine, Outage, Problem, Settings, WorkCalendar, limits
from scheduler.domain.work_calendar import parse_weekend
from scheduler.intake import MACHINES, ORDERS, outages_on, read_calendar, read_progress
from scheduler.replanning import PlantState, Situation
from scheduler.replanning.exports.book_changes import Answers, BookChanges
from scheduler.replanning.notes import name_orders
from scheduler.replanning.progress.baseline import Baseline
from scheduler.reports.shafts import shafts_in_words
from scheduler.wording import count


def problem_from(args: argparse.Namespace) -> Problem:
    return situation_from(args).problem


def situation_from(args: argparse.Namespace, book: PlannedBook | None = None) -> Situation:
    """The order book and the plant on the morning of --start. The orders take their ids from the `book` of a plan."""
    settings, calendar = settings_from(args), calendar_from(args)
    reading = load_reading(ORDERS, args.orders, args)
    situation = Situation((), settings, calendar, outages_from(args, settings.machines))
    progress = load_table(read_progress, args.progress, args) if args.progress else ()
    if book:
        previous = Baseline(settings.start, setups=book.setups)
        situation = replace(situation, orders=book.orders, state=PlantState(lines=book.lines), previous=previous)
        situation = as_far_as_known(situation, progress)
    kept = Answers(fates=dict.fromkeys(situation.under_way, "keep"))
    situation = BookChanges(situation, reading, kept, typed=()).after.with_corrections(())
    if progress:
        situation = situation.corrected(progress)
        if situation.completion_dates:
            tell(f"Finished before the start, and so left out: {name_orders(situation.completion_dates)}.")
    return situation


def settings_from(args: argparse.Namespace) -> Settings:
    given = {name: getattr(args, name) for name in SETTING_FIELDS}
    if args.machines:
        given["machines"] = machines = load_table(MACHINES, args.machines, args)
        given["capacity"] = _capacity(machines, args)
    settings = Settings(date.today())
    for name, value in given.items():
        if value is not None:
            with _errors_name(name):
                settings = replace(settings, **{name: value})
    return settings


def calendar_from(args: argparse.Namespace) -> WorkCalendar:
    with _errors_name("country"):
        calendar = WorkCalendar(args.country)
    if args.weekend is not None:
        with _errors_name("weekend"):
            calendar = replace(calendar, weekend=parse_weekend(args.weekend))
    return replace(calendar, days=load_table(read_calendar, args.calendar, args)) if args.calendar else calendar


def outages_from(args: argparse.Namespace, machines: Sequence[Machine] = ()) -> tuple[Outage, ...]:
    return load_table(outages_on(machines), args.outages, args) if args.outages else ()


def _capacity(machines: Sequence[Machine], args: argparse.Namespace) -> int | None:
    """The sum of the machines' shafts, unless --capacity says otherwise."""
    named, given = sum(machine.shafts for machine in machines), args.capacity
    if given is None:
        return named or None
    if given != named and 0 < given <= limits.MAX_SHAFTS:
        odd = shafts_in_words(range(min(named, given) + 1, max(named, given) + 1))
        effect = "no machine has" if named < given else "the plan leaves out"
        tell(f"--capacity is {given:,} and the machines have {count(named, 'shaft')}, so {effect} {odd}.")
    return int(given)


@contextmanager
def _errors_name(setting: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{flag_of(setting)}: {error}") from error
