"""Gives each field its cells, with what a reader of the sheet would see in merged cells and under ditto marks."""

import re
from bisect import bisect_right
from collections.abc import Sequence

from scheduler.intake.columns.layout import Layout
from scheduler.intake.columns.schema import NUMERIC, Holds, Schema
from scheduler.intake.findings import Finding, rows_named
from scheduler.intake.formats.table import Row, Stored, Table, column_of

_DITTO_MARKS = frozenset(['"', "''", "“", "”", "″", "〃", '-"-', "同上", "ditto", "Ditto", "dito", "idem", "Idem"])
_SERIAL = re.compile(r"(\d{5})(\.\d+)?")
_DAYS_TO_1904 = 1462


def cells_by_field(
    rows: Sequence[Row], table: Table, layout: Layout, schema: Schema, clean: bool
) -> dict[str, list[str]]:
    """A list for each field that has a column, in step with `rows`. A `clean` file's ids and names stay as they are."""
    cells = {key: column_of(rows, column) for key, column in layout.columns.items()}
    _fill_merged(cells, rows, table, layout, schema)
    fillable = [texts for key, texts in cells.items() if not (clean and schema.by_key[key].holds is Holds.TEXT)]
    if dittos := {index for texts in fillable for index in _fill_dittos(texts)}:
        numbers = [rows[index].number for index in sorted(dittos)]
        layout.warnings.append(Finding(f"A ditto mark was taken to repeat the cell above, in {rows_named(numbers)}."))
    if table.from_1904:
        for key in cells:
            if schema.by_key[key].holds is Holds.DATE:
                cells[key] = list(map(_counted_from_1900, cells[key]))
    return cells


def _fill_merged(
    cells: dict[str, list[str]], rows: Sequence[Row], table: Table, layout: Layout, schema: Schema
) -> None:
    """A merged date or name holds for each row that it covers. A merged figure is their sum, and is not repeated."""
    repeated = {each.key for each in schema.fields if each.holds not in NUMERIC or each.never_a_sum}
    keys = {column: key for key, column in layout.columns.items() if key in repeated}
    indexes = {row.number: index for index, row in enumerate(rows)} if table.merged else {}
    for column, first_row, last_row, _ in table.merged:
        if column in keys and first_row in indexes:
            texts, first = cells[keys[column]], indexes[first_row]
            for index in range(first + 1, bisect_right(rows, last_row, key=lambda row: row.number)):
                texts[index] = texts[index] or texts[first]


def _fill_dittos(texts: list[str]) -> list[int]:
    """Returns the indexes of the cells that were filled."""
    if _DITTO_MARKS.isdisjoint(texts):
        return []
    filled = []
    for index in range(1, len(texts)):
        if texts[index] in _DITTO_MARKS and texts[index - 1]:
            texts[index] = texts[index - 1]
            filled.append(index)
    return filled


def _counted_from_1900(cell: str) -> str:
    """A date that is formatted as a number comes as the days since the workbook's own first year."""
    serial = _SERIAL.fullmatch(cell) if isinstance(cell, Stored) else None
    return Stored(int(serial[1]) + _DAYS_TO_1904) if serial else cell
