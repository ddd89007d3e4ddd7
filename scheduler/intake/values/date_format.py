"""Decides the order of day, month and year once for a column, or says why it cannot."""

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from scheduler.intake.findings import listed, quoted
from scheduler.intake.formats.table import Stored
from scheduler.intake.values.dates import DAY_FIRST, MONTH_FIRST, ORDERS, YEAR_FIRST, Parts, read_date

SWAPPED, THAI = "swapped", "thai"

_Readings = Mapping[str, Mapping[str, Parts]]
_SHAPE = re.compile(r"\d{1,2}([-/.]) ?\d{1,2}\1 ?\d{2,4}\b")
_IN_HEADING = {DAY_FIRST: r"dd\W?mm\W?yy", MONTH_FIRST: r"mm\W?dd\W?yy", YEAR_FIRST: r"yy\W?mm\W?dd"}
_THAI_ERA = 543
_SHORT_THAI_YEARS = range(60, 86)  # 2017 to 2042
_THAI_YEARS = range(2540, 2600)
_LONGEST_BOOK_YEARS = 3
_FIRST_SHORT_YEAR = 2020  # 15/08/24 is not a date in 2015


class FormatDecision(NamedTuple):
    """A column's format; None while there is a `question`, or where no value depends on one."""

    format: str | None
    warning: str = ""
    question: str = ""
    answers: tuple[str, ...] = ()


def decide_date_format(
    cells: Sequence[str], heading: str, others: Iterable[tuple[str, Sequence[str]]]
) -> FormatDecision:
    """`others` gives the heading and cells of each other column, which are looked at if these do not settle it."""
    if thai := _thai_years(cells):
        return thai
    readings = _telling_readings(cells)
    if not readings:
        return FormatDecision(None)
    orders = _plausible_orders(readings)
    fitting = [order for order in orders if all(order in each for each in readings.values() if each.keys() & orders)]
    if not fitting:
        return _settle_mixture(readings, orders)
    if question := _half_converted(cells, readings):
        return FormatDecision(None, question=question, answers=(SWAPPED, fitting[0]))
    doubtful = [cell for cell, each in readings.items() if len({each[order] for order in fitting if order in each}) > 1]
    if orders == [YEAR_FIRST]:
        cell = next(iter(readings))
        return FormatDecision(
            YEAR_FIRST, f"{quoted(cell)} was read with the year first, as {readings[cell][YEAR_FIRST]}."
        )
    if not doubtful:
        return FormatDecision(fitting[0])
    return _break_tie(doubtful[0], readings[doubtful[0]], fitting, heading, others)


def thai_date(cell: str, readings: Mapping[str, Parts]) -> Parts:
    """The date in `cell` if its year is of the Buddhist era, in which 2569, or 69 for short, is 2026."""
    parts = readings.get(DAY_FIRST) or next(iter(readings.values()))
    if _is_short_thai(cell, parts):
        return parts._replace(year=2500 + parts.year % 100 - _THAI_ERA)
    return parts._replace(year=parts.year - _THAI_ERA) if parts.year in _THAI_YEARS else parts


def _is_short_thai(cell: str, parts: Parts) -> bool:
    return parts.year % 100 in _SHORT_THAI_YEARS and str(parts.year) not in cell and not cell[:5].isdigit()


def _thai_years(cells: Sequence[str]) -> FormatDecision | None:
    """Only where every date of the column could be Thai."""
    first = None
    for cell in dict.fromkeys(cells):
        if readings := read_date(cell):
            if thai_date(cell, readings) in readings.values():
                return None
            first = first or cell
    if first is None:
        return None
    readings = read_date(first)
    usual, thai = next(iter(readings.values())), thai_date(first, readings)
    is_day_first = all(DAY_FIRST in each for cell in set(cells) if (each := read_date(cell)))
    if usual.year in _THAI_YEARS and is_day_first:
        return FormatDecision(THAI, f"{quoted(first)} was read with a Thai year, as {thai}.")
    question = (
        f"The dates lie decades {'ahead' if usual.year > 2000 else 'back'}: {quoted(first)} would be {usual}. "
        f"The Thai year {usual.year % 100} is {thai.year}, which makes it {thai}."
    )
    return FormatDecision(None, question=question, answers=(THAI, *readings))


def _telling_readings(cells: Iterable[str]) -> _Readings:
    """The readings of those distinct cells whose meaning depends on the order."""
    readings = {cell: read_date(cell) for cell in dict.fromkeys(cells)}
    return {cell: each for cell, each in readings.items() if each and _depends_on_order(each)}


def _depends_on_order(readings: Mapping[str, Parts]) -> bool:
    return len(readings) < len(ORDERS) or len(set(readings.values())) > 1


def _plausible_orders(readings: _Readings) -> list[str]:
    """Settles where a two-digit year stands, if it can: days taken for years scatter the dates over decades."""
    first = [each[YEAR_FIRST].year for each in readings.values() if YEAR_FIRST in each]
    last = [parts.year for each in readings.values() for order, parts in each.items() if order != YEAR_FIRST]
    if not first or not last:
        return list(ORDERS)
    if len(first) < len(readings):
        return [DAY_FIRST, MONTH_FIRST]
    if _are_the_years(first, last):
        return [YEAR_FIRST]
    if _are_the_years(last, first) or min(first) < _FIRST_SHORT_YEAR <= min(last):
        return [DAY_FIRST, MONTH_FIRST]
    return list(ORDERS)


def _are_the_years(these: Sequence[int], others: Sequence[int]) -> bool:
    """A few dates can share their day of the month by chance, so old years need more proof than recent ones."""
    others_scatter = max(others) - min(others) > max(_LONGEST_BOOK_YEARS, 3 * (max(these) - min(these)))
    return others_scatter and (min(these) >= _FIRST_SHORT_YEAR or len(these) > 2)


def _settle_mixture(readings: _Readings, orders: Sequence[str]) -> FormatDecision:
    """No order fits all. The commonest is taken, and the rest are faults, unless some date could change by it."""
    ranked = sorted(orders, key=lambda order: -sum(order in each for each in readings.values()))
    if not any(len({each[order] for order in orders if order in each}) > 1 for each in readings.values()):
        return FormatDecision(ranked[0])
    odd = next(cell for cell, each in readings.items() if ranked[0] not in each and each.keys() & orders)
    other = next(order for order in ranked if order in readings[odd])
    usual = next(cell for cell, each in readings.items() if other not in each and each.keys() & orders)
    question = f"The dates are written in two orders, as in {quoted(usual)} and {quoted(odd)}."
    return FormatDecision(None, question=question, answers=(ranked[0], other))


def _half_converted(cells: Sequence[str], readings: _Readings) -> str:
    """Another country's Excel turns 03/04 into the wrong date, but leaves 13/04 as text: there is no month 13."""
    stored = [parts for cell in set(cells) if isinstance(cell, Stored) and (parts := read_date(cell).get(YEAR_FIRST))]
    left_as_text = all(_SHAPE.match(cell) and {DAY_FIRST, MONTH_FIRST} - each.keys() for cell, each in readings.items())
    swappable = [parts for parts in stored if parts.day != parts.month]
    if not (left_as_text and swappable and all(parts.day <= 12 for parts in stored)):
        return ""
    example = min(swappable)
    return (
        f"{quoted(next(iter(readings)))} is text, while the other dates are Excel's own and none is past the 12th. "
        f"Excel may have swapped day and month in those: {example} may be {swap(example)}."
    )


def swap(parts: Parts) -> Parts:
    """With day and month exchanged, where that is possible."""
    return Parts(parts.year, parts.day, parts.month) if parts.day <= 12 else parts


def _break_tie(
    cell: str,
    readings: Mapping[str, Parts],
    fitting: Sequence[str],
    heading: str,
    others: Iterable[tuple[str, Sequence[str]]],
) -> FormatDecision:
    for order in fitting:
        if re.search(_IN_HEADING[order], heading, re.IGNORECASE):
            return FormatDecision(order)
    shape = _SHAPE.match(cell)
    witnesses = _witnesses(shape[1], others) if shape else {}
    if len(witnesses) == 1 and (order := next(iter(witnesses))) in fitting:
        return FormatDecision(order, f"{quoted(cell)} was read as {readings[order]}, going by {witnesses[order]}.")
    if DAY_FIRST in fitting and not witnesses:
        if readings[DAY_FIRST] == readings.get(MONTH_FIRST) and not shape:
            return FormatDecision(DAY_FIRST)  # 20-Aug-24, as Excel writes it
        if shape and shape[1] == ".":
            return FormatDecision(
                DAY_FIRST, f"{quoted(cell)} was read as {readings[DAY_FIRST]}, as is usual with dots."
            )
    meanings = listed(list(dict.fromkeys(readings[order] for order in fitting)), last_word="or")
    question = f"{quoted(cell)} can be {meanings}, and no other date settles which."
    return FormatDecision(None, question=question, answers=tuple(fitting))


def _witnesses(mark: str, others: Iterable[tuple[str, Sequence[str]]]) -> dict[str, str]:
    """For each order, a column written with the same `mark` whose dates can be in that order alone."""
    witnesses = {}
    for heading, cells in others:
        alike = [cell for cell in cells if (shape := _SHAPE.match(cell)) and shape[1] == mark]
        if 2 * len(alike) > sum(map(bool, cells)) and (readings := _telling_readings(alike)):
            plausible = _plausible_orders(readings)
            orders = [order for order in plausible if all(order in each for each in readings.values())]
            if len(orders) == 1:
                example = min(readings, key=lambda cell: len(readings[cell].keys() & plausible))
                witnesses[orders[0]] = f"{quoted(example)} under {quoted(heading)}"
    return witnesses
