"""Reads the files that commands take: a flag for each of the reader's choices, and errors that name the flag."""

import argparse
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

from scheduler import intake
from scheduler.cli.output import tell
from scheduler.domain import InputError, Order
from scheduler.intake import ORDERS, Choices, Finding, Kind, Reading, read_table
from scheduler.intake.choices import DATE_FORMATS, ENCODINGS, NUMBER_FORMATS, SEPARATORS
from scheduler.intake.findings import listed, quoted

T = TypeVar("T")

_KINDS: dict[object, Kind[Any]] = {
    intake.read_orders: ORDERS,
    intake.read_enquiries: intake.ENQUIRIES,
    intake.read_machines: intake.MACHINES,
    intake.read_calendar: intake.CALENDAR,
    intake.read_outages: intake.OUTAGES,
    intake.read_progress: intake.PROGRESS,
    intake.read_schedule: intake.SCHEDULE,
}
# By field of Choices: the flag, its value, and what it is for.
_FLAGS = {
    "sheet": ("--sheet", "NAME", "a workbook's sheet, by name or number"),
    "encoding": ("--encoding", "NAME", f"{', '.join(ENCODINGS)}, or another that Python knows"),
    "separator": ("--separator", "CHARACTER", f"one character, or {', '.join(SEPARATORS)}"),
    "header_row": ("--header-row", "ROW", "the row with the headings, or 0 if there is none"),
    "columns": ("--column", "FIELD=HEADING", "a field's column, by heading or letter, or none; as in due_date=F"),
    "date_format": ("--date-format", "FORMAT", ", ".join(DATE_FORMATS)),
    "number_format": ("--number-format", "FORMAT", " or ".join(NUMBER_FORMATS)),
}
_BOOKS = (ORDERS, intake.ENQUIRIES)
_HABITS = ("encoding", "date_format", "number_format")  # which one planner's files tend to share


def add_reading_flags(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group(
        "reading files",
        "Needed only where a file is ambiguous. For a file other than the orders, put its\n"
        "kind before the value, as in --sheet calendar:Holidays.",
    )
    for choice, (flag, metavar, meaning) in _FLAGS.items():
        group.add_argument(flag, dest=choice, metavar=metavar, action="append", default=[], help=meaning)
    group.add_argument(
        "--price-times-quantity", action="store_true", help="take the revenue as unit price times quantity"
    )
    group.add_argument("--skip-faulty-rows", action="store_true", help="leave out the orders that cannot be read")
    group.add_argument(
        "--keep-closed", action="store_true", help="also plan lines that are closed, cancelled or delivered"
    )


def orders_from(args: argparse.Namespace) -> tuple[Order, ...]:
    return load_table(intake.read_orders, args.orders, args)


def load_table(
    read: Callable[[bytes, str, Choices], Reading[T]] | Kind[T], path: Path, args: argparse.Namespace
) -> tuple[T, ...]:
    """The records in the file, which is of the kind given or of the kind that the function reads."""
    return load_reading(read if isinstance(read, Kind) else _KINDS[read], path, args).records


def load_reading(kind: Kind[T], path: Path, args: argparse.Namespace) -> Reading[T]:
    """A complete reading. Notes go to standard error, and an InputError names the flag for each question."""
    with path.open("rb") as file:
        data = file.read(kind.max_bytes + 1)
    choices = _choices(kind, args)
    reading = read_table(kind, data, path.name, choices)
    asked = {question.choice for question in reading.questions}
    orders_choices = _choices(ORDERS, args)
    if habits := {name: value for name in _HABITS if name in asked and (value := getattr(orders_choices, name))}:
        reading = read_table(kind, data, path.name, replace(choices, **habits))
    describe = partial(_with_flag, kind)
    try:
        reading.accepted(describe)
    except InputError as error:
        if kind in _BOOKS and reading.faults:
            raise InputError(f"{error}\nMend these rows, or leave them out with --skip-faulty-rows.") from error
        raise
    for note in (*_columns_taken(kind, reading), *map(describe, reading.warnings)):
        tell(f"{path.name}: {note}")
    for skipped in reading.skipped:
        tell(f"{path.name}: Skipped: {skipped}")
    return reading


def _choices(kind: Kind[Any], args: argparse.Namespace) -> Choices:
    choices = Choices(
        price_times_quantity=args.price_times_quantity,
        skip_faulty=args.skip_faulty_rows and kind in _BOOKS,
        keep_closed=args.keep_closed,
    )
    for name, (flag, *_) in _FLAGS.items():
        if texts := _meant_for(kind, getattr(args, name)):
            try:
                choices = replace(choices, **{name: _value(name, texts)})
            except InputError as error:
                raise InputError(f"{flag}: {error}") from error
    return choices


def _meant_for(kind: Kind[Any], texts: Sequence[str]) -> list[str]:
    names = {each.name for each in _KINDS.values()}
    meant = []
    for text in texts:
        name, colon, value = text.partition(":")
        if not (colon and name in names):
            name, value = ORDERS.name, text
        if name == kind.name:
            meant.append(value)
    return meant


def _value(name: str, texts: Sequence[str]) -> Any:
    if name == "columns":
        if odd := [text for text in texts if "=" not in text]:
            raise InputError(f'Write FIELD=HEADING, as in "due_date=Ship by", not {quoted(odd[0])}.')
        pairs = (text.split("=", 1) for text in texts)
        return tuple((field.strip().lower().replace("-", "_"), heading.strip()) for field, heading in pairs)
    if name == "header_row":
        if not texts[-1].isdecimal() or len(texts[-1]) > 9:
            raise InputError(f"Give a row's number, or 0 for no headings, not {quoted(texts[-1])}.")
        return int(texts[-1])
    return texts[-1]


def _with_flag(kind: Kind[Any], finding: Finding) -> str:
    if not finding.choice:
        return str(finding)
    if finding.choice == "price_times_quantity":
        return f"{finding} (Use --price-times-quantity, or --column revenue=HEADING.)"
    if finding.choice == "keep_closed":
        return f"{finding} (Use --keep-closed to plan them.)"
    flag, value, _ = _FLAGS[finding.choice]
    values = [f"{finding.field}=HEADING" if finding.choice == "columns" and finding.field else value]
    prefix = "" if kind is ORDERS else f"{kind.name}:"
    words = (prefix + each for each in finding.answers or values)
    ways = listed([f"{flag} {quoted(word) if ' ' in word else word}" for word in words], last_word="or")
    field = kind.by_key.get(finding.field)
    if finding.choice == "columns" and field and field.without:
        ways += f"; with {flag} {prefix}{field.key}=none, {field.without}"
    return f"{finding} (Use {ways}.)"


def _columns_taken(kind: Kind[Any], reading: Reading[Any]) -> list[str]:
    """Which column was taken for what, unless the file's headings are Shaftplan's own."""
    understood = reading.understood
    if not understood.header_row or all(heading in kind.by_key for heading in understood.headings if heading):
        return []
    taken = {key: column for key, column in understood.columns.items() if not kind.by_key[key].aside}
    pairs = ", ".join(f"{key} from {quoted(understood.headings[column])}" for key, column in taken.items())
    used = set(understood.columns.values())
    unread = [quoted(name) for column, name in enumerate(understood.headings) if name and column not in used]
    sheet = f" on sheet {quoted(understood.sheet or '')}" if len(understood.sheets) > 1 else ""
    return [f"Read {pairs}{sheet}." + (f" Not read: {listed(unread)}." if unread else "")]
