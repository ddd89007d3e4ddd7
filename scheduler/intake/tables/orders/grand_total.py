"""Compares the file's own grand total with the sum of the lines that were read."""

import re
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from typing import Any

from scheduler.intake.columns.entries import Entries
from scheduler.intake.columns.headings import scale
from scheduler.intake.columns.schema import Holds
from scheduler.intake.formats.table import Row
from scheduler.intake.values.numerals import read_numeral
from scheduler.intake.values.words import spaced

_NO_SUM = re.compile(r"\baverage\b|\bpage\b|本[页頁]")
_HALF_A_CENT = Decimal("0.005")


def compare_grand_total(entries: Entries, stated: Mapping[str, Sequence[Any]]) -> None:
    """`stated` has the quantities and revenues as the file gives them. Closed lines count, as they do in a total."""
    closed = {line.row for line in entries.closed}
    lines = entries.sound() + [index for index, line in entries.lines.items() if line.row in closed]
    is_settled = len(lines) + len(entries.left_out) >= len(entries.lines) or entries.choices.skip_faulty
    if not lines or not is_settled or entries.questions:
        return
    totals = sorted(row for row in entries.totals if not _NO_SUM.search(spaced(" ".join(row.cells))))
    numbers = [entries.rows[index].number for index in entries.lines]
    closing = [row for row in totals if row.number > numbers[-1]]
    opening = [row for row in totals if row.number < numbers[0]]
    between = [row.number for row in totals if numbers[0] < row.number < numbers[-1]]
    # Where there are subtotals, a single total at either end belongs to its own section.
    candidates = [row for end in (opening, closing) if len(end) > bool(between) for row in end]
    if between and len(closing) == 1 and not _closes_its_section(entries, closing[0], between[-1], stated):
        candidates += closing
    for key, values in stated.items():
        read = _sum(values, lines)
        shown = [(row, figures) for row in candidates if (figures := _figures(entries, row, key))]
        still_open = _sum(entries.values[key], entries.sound())
        if shown and not any(_agrees(each, own, len(lines), key) for _, each in shown for own in (read, still_open)):
            row, figures = shown[-1]
            entries.warn(
                key,
                f"The file's total in row {row.number} is {figures[0]:,f}, but the lines that were read add up to "
                f"{read:,f}. Check whether rows are missing, doubled or misread.",
            )


def _closes_its_section(entries: Entries, total: Row, after: int, stated: Mapping[str, Sequence[Any]]) -> bool:
    section = [index for index in entries.lines if entries.rows[index].number > after]
    return any(
        _agrees(_figures(entries, total, key), _sum(values, section), len(section), key)
        for key, values in stated.items()
    )


def _sum(values: Sequence[Any], indexes: Iterable[int]) -> Decimal:
    return Decimal(sum(values[index] or 0 for index in indexes))


def _figures(entries: Entries, total: Row, key: str) -> list[Decimal]:
    """What the total's cell can mean. It has one meaning where its column's format is known."""
    values = read_numeral(total.cell(entries.layout.columns[key])).values
    known = entries.formats.get(key)
    factor = scale(entries.title(key), Holds.AMOUNT)
    return [value * factor for value in ([values[known]] if known in values and known else values.values())]


def _agrees(figures: Sequence[Decimal], read: Decimal, lines: int, key: str) -> bool:
    """A total of amounts may be rounded itself, and so may each of its lines."""
    if key == "quantity":
        return read in figures
    return any(abs(each - read) <= lines * _HALF_A_CENT + Decimal("0.5") * (each == int(each)) for each in figures)
