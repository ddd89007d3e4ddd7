"""From flags and files to a Problem."""

import argparse
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import fields, replace
from datetime import date

from scheduler.cli.reading import load_table, orders_from
from scheduler.domain import InputError, Outage, Problem, Settings, WorkCalendar
from scheduler.domain.work_calendar import parse_weekend
from scheduler.intake import read_calendar, read_outages


def problem_from(args: argparse.Namespace) -> Problem:
    settings, calendar = settings_from(args), calendar_from(args)
    return Problem(tuple(orders_from(args)), settings, calendar, outages_from(args))


def settings_from(args: argparse.Namespace) -> Settings:
    settings = Settings(date.today())
    for field in fields(Settings):
        if (value := getattr(args, field.name)) is not None:
            with _errors_name(field.name):
                settings = replace(settings, **{field.name: value})
    return settings


def calendar_from(args: argparse.Namespace) -> WorkCalendar:
    with _errors_name("country"):
        calendar = WorkCalendar(args.country)
    if args.weekend is not None:
        with _errors_name("weekend"):
            calendar = replace(calendar, weekend=parse_weekend(args.weekend))
    return replace(calendar, days=load_table(read_calendar, args.calendar, args)) if args.calendar else calendar


def outages_from(args: argparse.Namespace) -> tuple[Outage, ...]:
    return load_table(read_outages, args.outages, args) if args.outages else ()


@contextmanager
def _errors_name(setting: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"--{setting.replace('_', '-')}: {error}") from error
