"""Chooses the sheet of a workbook that holds the table."""

from collections.abc import Sequence

from scheduler.intake import limits
from scheduler.intake.columns.headings import Headings
from scheduler.intake.columns.schema import Schema
from scheduler.intake.findings import Unreadable, listed, quoted
from scheduler.intake.formats.table import Table

_MOST_NAMED = 12


def choose_table(tables: Sequence[Table], kind: Schema, sheet: str | None, headings: Headings) -> Table:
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


def _fitting_sheet(tables: Sequence[Table], kind: Schema, headings: Headings) -> Table:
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
