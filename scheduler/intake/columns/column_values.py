"""Turns each column's cells into values, in the one format that is decided for the column."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import lru_cache, partial

from scheduler.domain.values import MAX_DECIMAL_PLACES
from scheduler.intake.choices import DATE_FORMATS, NUMBER_FORMATS
from scheduler.intake.columns.entries import Entries
from scheduler.intake.columns.headings import scale
from scheduler.intake.columns.schema import NUMERIC, Holds, TableField
from scheduler.intake.findings import Finding, quoted
from scheduler.intake.formats.table import Stored, Uncalculated, column_of
from scheduler.intake.values.amounts import EXACT
from scheduler.intake.values.date_format import SWAPPED, THAI, FormatDecision, decide_date_format, swap, thai_date
from scheduler.intake.values.dates import DAY_FIRST, MONTH_FIRST, read_date
from scheduler.intake.values.number_format import Surroundings, decide_number_format, proven_formats
from scheduler.intake.values.numerals import Numeral, read_numeral
from scheduler.intake.values.words import YES_NO, read_side, spaced
from scheduler.text_guard import unguard

NEVER_CALCULATED = "is a formula that has never been calculated. Open the workbook in Excel and save it."
_KEPT_AS_TEXT = re.compile(r'="([^"]*)"')  # how exports stop Excel from dropping an id's leading zeros
_REAL_YEARS = range(1971, 2200)  # outside lie the dates by which ERPs mean "none", such as 1900-01-01 and 9999-12-31
_LISTED_YEARS = range(1901, 2200)
_DATES_FOR_NONE = {(1, 1, 1), (1753, 1, 1), (1899, 12, 30), (1899, 12, 31), (1900, 1, 1), (1970, 1, 1), (9999, 12, 31)}
_NO_DATE = re.compile(r"[-–—0./: ]+|n/?a|none|null|false", re.IGNORECASE)
_WITNESS_ROWS = 2_000


@dataclass(frozen=True)
class _Fault:
    reason: str


def read_values(entries: Entries, fields: Sequence[TableField], separator: str | None) -> None:
    """Fill `entries.values`, and add each fault and question."""
    choices = entries.choices
    present = [each for each in fields if each.key in entries.cells]
    numerals = {each.key: _written_numerals(entries.cells[each.key]) for each in present if each.holds in NUMERIC}
    known = {name for column in numerals.values() for name in proven_formats(column)}
    for each in present:
        read: Callable[[str], object]
        if each.holds in NUMERIC:
            decision = FormatDecision(choices.number_format)
            if not decision.format:
                around = Surroundings(known, separator, entries.clean)
                decision = decide_number_format(numerals[each.key], each.holds is Holds.WHOLE, around)
                known.update(filter(None, [decision.format]))
            _note(entries, each, decision, "number_format")
            read = partial(_number, numerals[each.key], each, decision.format, _scale(entries, each))
        elif each.holds is Holds.DATE:
            decision = FormatDecision(choices.date_format)
            if not decision.format:
                decision = decide_date_format(entries.cells[each.key], entries.title(each.key), _others(entries, each))
            _note(entries, each, decision, "date_format")
            read = partial(_date, each, decision.format, entries.clean, bool(decision.question))
        else:
            read = partial(_text, separator is not None) if each.holds is Holds.TEXT else _WORD_READERS[each.holds]
        _read_column(entries, each, read)


def _written_numerals(cells: Sequence[str]) -> dict[str, Numeral]:
    written = dict.fromkeys(cell for cell in cells if not isinstance(cell, Stored))
    return {cell: read_numeral(_unwrapped(cell)) for cell in written}


def _others(entries: Entries, beside: TableField) -> Iterator[tuple[str, list[str]]]:
    layout = entries.layout
    for column in range(len(layout.headings)):
        if column not in (layout.columns.get(beside.key), layout.columns.get("order_id")):
            yield layout.title(column), column_of(entries.rows[:_WITNESS_ROWS], column)


def _note(entries: Entries, field: TableField, decision: FormatDecision, choice: str) -> None:
    if decision.format:
        entries.formats[field.key] = decision.format
    if decision.warning:
        entries.warn(field.key, decision.warning, choice)
    if decision.question:
        title = entries.title(field.key)
        entries.questions.append(Finding(decision.question, None, title, field.key, choice, decision.answers))


def _scale(entries: Entries, field: TableField) -> Decimal:
    factor = scale(entries.title(field.key), field.holds)
    if factor > 1:
        entries.warn(field.key, f"Its numbers were multiplied by {factor:,}, as the heading says.")
    return factor


def _read_column(entries: Entries, field: TableField, read: Callable[[str], object]) -> None:
    words = entries.words.get(field.key, field.vocabulary.words)

    @lru_cache(maxsize=None, typed=True)
    def remembered(cell: str) -> object:
        if isinstance(cell, Uncalculated):
            return None if field.aside else _Fault(NEVER_CALCULATED)
        if words and spaced(cell) in words:
            return words[spaced(cell)]
        return read(cell) if cell else None

    values = entries.values[field.key] = list(map(remembered, entries.cells[field.key]))
    if _Fault in set(map(type, values)):
        for index, value in enumerate(values):
            if isinstance(value, _Fault):
                entries.fault(index, field.key, f"{quoted(entries.cells[field.key][index])} {value.reason}")
                values[index] = None


def _number(
    known: Mapping[str, Numeral], field: TableField, number_format: str | None, factor: Decimal, cell: str
) -> int | Decimal | _Fault | None:
    numeral = read_numeral(cell) if isinstance(cell, Stored) else known[cell]
    whole = field.holds is Holds.WHOLE
    if not numeral.values or (numeral.percent and field.holds is not Holds.RATE):
        example = {Holds.WHOLE: "25", Holds.AMOUNT: "1250", Holds.RATE: "1%"}[field.holds]
        return _Fault(f"is not a number. Write it in digits, such as {example}.")
    if number_format is not None and number_format not in numeral.values:
        return _Fault(f"does not fit the column's format, {NUMBER_FORMATS[number_format].lower()}. Write it that way.")
    if number_format is None and len(set(numeral.values.values())) > 1:
        return None  # the column's question is open
    number = numeral.values[number_format or next(iter(numeral.values))]
    number = EXACT.multiply(number, Decimal("0.01") if numeral.percent else factor)
    if whole and number != number.to_integral_value():
        return _Fault("is not a whole number. Round it.")
    if number < field.least:
        what = "negative" if number < 0 else "too small"
        return _Fault(f"is {what}. The {field.label.lower()} must be {field.least} or more.")
    if number > field.most:
        return _Fault(f"is too large. The {field.label.lower()} can be at most {field.most:,}.")
    if -int(number.as_tuple().exponent) > MAX_DECIMAL_PLACES and not whole:
        return _Fault(f"has more than {MAX_DECIMAL_PLACES} decimal places. Round it.")
    return int(number) if whole else number


def _date(field: TableField, date_format: str | None, clean: bool, is_asked: bool, cell: str) -> date | _Fault | None:
    if not field.required and _NO_DATE.fullmatch(cell):
        return None
    readings = read_date(_unwrapped(cell))
    if not readings:
        return _Fault("is not a date. Write one such as 2025-12-31.")
    if date_format == SWAPPED:
        # The cells that Excel left as text are those that fit only one of day first and month first.
        fitting = {readings[order] for order in (DAY_FIRST, MONTH_FIRST) if order in readings}
        if len(fitting) != 1:
            return _Fault("is text that Excel did not convert. Write it as a date such as 2025-12-31.")
        parts = swap(fitting.pop()) if isinstance(cell, Stored) else fitting.pop()
    elif date_format == THAI and readings.keys() != {MONTH_FIRST}:
        parts = thai_date(cell, readings)
    elif date_format is None:
        if is_asked or len(set(readings.values())) > 1:
            return None  # the column's question is open
        parts = next(iter(readings.values()))
    elif date_format in readings:
        parts = readings[date_format]
    else:
        return _Fault(f"does not fit the column's format, {DATE_FORMATS[date_format].lower()}. Write it that way.")
    is_meant = (clean and cell.startswith(f"{parts.year:04}-")) or (field.any_year and parts.year in _LISTED_YEARS)
    if parts.year not in _REAL_YEARS and not is_meant:
        if not field.required and parts in _DATES_FOR_NONE:
            return None
        return _Fault(f"lies in the year {parts.year}. Write the real date.")
    try:
        return parts.date()
    except ValueError as reason:
        return _Fault(f"is not a date. {reason}")


def _text(from_text_file: bool, cell: str) -> str:
    return unguard(_unwrapped(cell)) if from_text_file else str(cell)


def _unwrapped(cell: str) -> str:
    return kept[1].strip() if (kept := _KEPT_AS_TEXT.fullmatch(cell)) else cell


def _yes_or_no(cell: str) -> bool | _Fault:
    return YES_NO.get(spaced(cell), _Fault("is neither yes nor no. Write one of the two."))


def _side(cell: str) -> str | _Fault:
    return read_side(cell) or _Fault("is not a side. Write A or B.")


_WORD_READERS: dict[Holds, Callable[[str], object]] = {Holds.YES_NO: _yes_or_no, Holds.SIDE: _side}
