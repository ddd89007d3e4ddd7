"""From bytes to tables. A file's kind is told by its content, because ERPs give the name .xls to anything."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from scheduler.intake import delimited, limits
from scheduler.intake.choices import Choices
from scheduler.intake.encoding import decode
from scheduler.intake.findings import Unreadable, listed, quoted
from scheduler.intake.headings import Headings
from scheduler.intake.kind import Kind
from scheduler.intake.markup import is_markup, markup_tables
from scheduler.intake.table import Table

_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_MOST_NAMED = 12
_OTHER_FILES = {b"%PDF-": "a PDF", b"\x89PNG": "a picture", b"\xff\xd8\xff": "a picture", b"\x1f\x8b": "compressed"}


def load_tables(data: bytes, kind: Kind[Any], choices: Choices, headings: Headings) -> Sequence[Table]:
    """The sheets of a workbook, or the one table of a text file."""
    if len(data) > kind.max_bytes:
        raise Unreadable(
            f"The file is larger than {kind.max_bytes // limits.MEGABYTE} MB, which is the limit. "
            "Leave out the rows and columns that are not needed."
        )
    for start, what in _OTHER_FILES.items():
        if data.startswith(start):
            raise Unreadable(f"This file is {what}. Export the table as CSV or .xlsx.")
    if data.startswith(_WORKBOOKS):
        from scheduler.intake.workbook import workbook_tables  # here, so that a plain CSV does not wait for it

        return workbook_tables(data, kind.max_rows)
    text, encoding, rivals = decode(data, choices.encoding, headings.names)
    if is_markup(text):
        tables = markup_tables(text, kind.max_rows)
    else:
        rows, separator = delimited.split(text, choices.separator, headings.count, kind.max_rows)
        tables = [Table(rows, separator=separator)]
    return [replace(table, encoding=encoding, other_encodings=rivals) for table in tables]


def choose_table(tables: Sequence[Table], kind: Kind[Any], sheet: str | None, headings: Headings) -> Table:
    """The sheet that was asked for, or else the only one that fits."""
    named = any(table.sheet is not None for table in tables)
    table = _named_sheet(tables, sheet) if sheet is not None and named else _fitting_sheet(tables, kind, headings)
    if table.refusal:
        raise Unreadable(f"Sheet {quoted(table.sheet or '')}: {table.refusal}")
    if not table.rows:
        raise Unreadable(f"The {'sheet' if named else 'file'} is empty. It needs a row of headings at least.")
    return table


def _named_sheet(tables: Sequence[Table], sheet: str) -> Table:
    for table in tables:
        if (table.sheet or "").strip().casefold() == sheet.strip().casefold():
            return table
    if sheet.isdecimal() and 1 <= int(sheet[:9]) <= len(tables):
        return tables[int(sheet[:9]) - 1]
    raise Unreadable(f"There is no sheet {quoted(sheet)}. The sheets are {_names(tables)}.", "sheet")


def _fitting_sheet(tables: Sequence[Table], kind: Kind[Any], headings: Headings) -> Table:
    filled = [table for table in tables if table.rows or table.refusal]
    shown = [table for table in filled if not table.hidden] or filled
    if len(shown) <= 1:
        return shown[0] if shown else Table(())

    def fit(table: Table) -> tuple[int, bool]:
        if table.refusal:  # it may be the very one that is meant
            return len(kind.required), True
        found = [headings.count(row.cells, kind.required) for row in table.rows[: limits.HEADER_ROWS]]
        return max(found), found.index(max(found)) + 1 < len(table.rows)

    fits = [fit(table) for table in shown]
    fitting = [table for table, each in zip(shown, fits, strict=True) if each == max(fits)]
    if len(fitting) > 1:
        question = f"The {kind.name} could be on the sheet {_names(fitting, 'or')}."
        raise Unreadable(question, "sheet", [table.sheet or "" for table in fitting[:_MOST_NAMED]])
    return fitting[0]


def _names(tables: Sequence[Table], last_word: str = "and") -> str:
    return listed([quoted(table.sheet or "") for table in tables], most=_MOST_NAMED, last_word=last_word)
