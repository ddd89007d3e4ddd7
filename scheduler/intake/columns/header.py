"""Finds a table's headings, which may take two rows."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from scheduler.intake import limits
from scheduler.intake.columns.headings import Headings, scale
from scheduler.intake.columns.schema import Holds, Schema
from scheduler.intake.findings import Unreadable
from scheduler.intake.formats.table import Row, Table
from scheduler.intake.values.dates import read_date
from scheduler.intake.values.numerals import read_numeral


class Header(NamedTuple):
    """`row` has the headings, and is row 0 where there are none. `rows` are the numbers of those that they take up.

    The headings of the columns in `pieced_together` come from two rows.
    """

    row: Row
    rows: range
    pieced_together: frozenset[int] = frozenset()


def find_header(table: Table, chosen: int | None, schema: Schema, headings: Headings) -> Header:
    row = _likeliest_row(table.rows, chosen, schema, headings)
    if not row.number:
        return Header(row, range(1))
    above, below = (_row_numbered(table.rows, row.number + step) for step in (-1, 1))
    for upper, lower in ((row, below), (above, row)):
        if upper and lower and _is_wordy(upper) and _is_wordy(lower):
            groups = list(_groups(table, upper, lower, headings))
            cells = _pieced_together(upper, lower, groups, headings)
            names_more = headings.count(cells, schema.required) > headings.count(row.cells, schema.required)
            if names_more or _belong_together(row, upper, lower, groups, headings):
                pieced = frozenset(column for group in groups for column in group)
                width = max(upper.width, lower.width)
                return Header(Row(row.number, cells, width), range(upper.number, lower.number + 1), pieced)
    return Header(row, range(row.number, row.number + 1))


def _likeliest_row(rows: Sequence[Row], chosen: int | None, schema: Schema, headings: Headings) -> Row:
    no_headings = Row(0, (), 0)
    if chosen == 0:
        return no_headings
    if chosen is not None:
        if row := _row_numbered(rows, chosen):
            return row
        raise Unreadable(f"Row {chosen} is blank, so it does not hold the headings.", "header_row")
    top, needed = rows[: limits.HEADER_ROWS], schema.required
    if complete := next((row for row in top if headings.count(row.cells, needed) == len(needed)), None):
        return complete
    best = max(top, key=lambda row: headings.count(row.cells))
    if headings.count(best.cells) > 1:
        return best
    usual = Counter(sum(map(bool, row.cells)) for row in top).most_common(1)[0][0]
    first = next(row for row in top if sum(map(bool, row.cells)) >= usual)
    return no_headings if any(read_numeral(cell).values or read_date(cell) for cell in first.cells) else first


def _row_numbered(rows: Sequence[Row], number: int) -> Row | None:
    return next((row for row in rows[:number] if row.number == number), None)


def _is_wordy(row: Row) -> bool:
    """Whether the row has no value in it. The unit "000" is none."""
    figures = (cell for cell in row.cells if re.search("[1-9]", cell))
    return not any(read_numeral(cell).values or read_date(cell) for cell in figures)


def _groups(table: Table, upper: Row, lower: Row, headings: Headings) -> Iterator[range]:
    """The columns under each heading of the upper row that has headings below it."""
    merged = {each.column: each.last_column for each in table.merged if each.first_row == upper.number}
    end = 0
    for first, heading in enumerate(upper.cells):
        if first >= end and heading and lower.cell(first):
            end = merged.get(first, first) + 1
            while not merged and lower.cell(end) and upper.cell(end) in ("", heading):
                if end > first + 1 and _stands_alone(heading, lower.cell(end), headings):
                    break
                end += 1
            yield range(first, min(end, len(lower.cells)))


def _stands_alone(top: str, bottom: str, headings: Headings) -> bool:
    """Without merged cells, a group ends at a heading that names a field, and would name none as part of it."""
    return bool(headings.match(top) and headings.match(bottom)) and not any(
        map(headings.match, (f"{top} {bottom}", f"{bottom} {top}"))
    )


def _belong_together(found: Row, upper: Row, lower: Row, groups: Sequence[range], headings: Headings) -> bool:
    """Whether the row beside the one that was `found` is needed to tell what a column holds."""
    has_others = sum(map(bool, upper.cells)) > 1 or not upper.cell(0)  # a title stands alone, at the left
    if has_others and any(len(group) > 1 and headings.match(upper.cell(group[0])) for group in groups):
        return True
    if found is upper:
        is_units = not lower.cell(0) and any(scale(f"({cell})", Holds.AMOUNT) > 1 for cell in lower.cells)
        return is_units or any(len(group) > 1 for group in groups)
    named = [cell for cell in lower.cells if headings.match(cell)]
    return has_others and len(set(named)) < len(named)


def _pieced_together(upper: Row, lower: Row, groups: Sequence[range], headings: Headings) -> tuple[str, ...]:
    cells = [upper.cell(column) or lower.cell(column) for column in range(max(len(upper.cells), len(lower.cells)))]
    for group in groups:
        for column in group:
            top, bottom = upper.cell(group[0]), lower.cell(column)
            # Between brackets, a word such as "shipped" or "invoice" keeps a heading from being taken for a field.
            forms = [f"{top} {bottom}", f"{bottom} {top}", f"{top} ({bottom})", f"{bottom} ({top})"]
            if len(group) > 1:
                del forms[2]
            elif scale(forms[2], Holds.AMOUNT) > 1:
                forms.reverse()
            cells[column] = top if top == bottom else next(filter(headings.match, forms), f"{top} {bottom}".strip())
    return tuple(cells)
