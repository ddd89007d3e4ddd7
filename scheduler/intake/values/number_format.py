"""Decides between a decimal point and a decimal comma once for a column, or says why it cannot."""

from collections import Counter
from collections.abc import Collection, Mapping
from typing import NamedTuple

from scheduler.intake.findings import quoted
from scheduler.intake.values.date_format import FormatDecision
from scheduler.intake.values.numerals import COMMA, POINT, Numeral


class Surroundings(NamedTuple):
    """What else is known: the formats of the file's other columns, its separator, and whether it is a clean file."""

    formats: Collection[str]
    separator: str | None
    clean: bool


def proven_formats(numerals: Mapping[str, Numeral]) -> Counter[str]:
    """How many cells can be read in one format only, for each format."""
    return Counter(next(iter(each.values)) for each in numerals.values() if len(each.values) == 1)


def decide_number_format(numerals: Mapping[str, Numeral], whole: bool, around: Surroundings) -> FormatDecision:
    """Only a lone mark before three digits, as in 1.234, can be read both ways."""
    proven = proven_formats(numerals)
    doubtful = {cell: each for cell, each in numerals.items() if len(set(each.values.values())) > 1}
    if len(proven) > 1 and doubtful:
        point, comma = (next(cell for cell, each in numerals.items() if [*each.values] == [one]) for one in proven)
        question = f"The numbers are written in two ways, as in {quoted(point)} and {quoted(comma)}."
        return FormatDecision(None, question=question, answers=(POINT, COMMA))
    if proven:
        return FormatDecision(proven.most_common(1)[0][0])
    if not doubtful:
        return FormatDecision(None)
    if len(around.formats) == 1:
        return FormatDecision(next(iter(around.formats)))
    if around.clean and not whole:
        return FormatDecision(POINT)
    cell, example = next(iter(doubtful.items()))
    if likely := _likely_format(numerals.values(), doubtful.values(), whole, around.separator):
        return FormatDecision(likely, f"{quoted(cell)} was read as {example.values[likely]}.")
    small, large = sorted(example.values.values(), key=abs)
    question = f"{quoted(cell)} can be {large} or {small.normalize():f}, and no other number settles which."
    return FormatDecision(None, question=question, answers=(POINT, COMMA))


def _likely_format(
    numerals: Collection[Numeral], doubtful: Collection[Numeral], whole: bool, separator: str | None
) -> str | None:
    marks = {each.digits[-4] for each in doubtful}
    if len(marks) > 1:
        return None
    unmarked = [each.digits for each in numerals if each.digits.isdigit()]
    ungrouped = any(len(digits) > 3 for digits in unmarked)
    if separator == ",":  # where commas separate the cells, they seldom mark decimals
        return POINT if marks == {","} or (ungrouped and not whole) else None
    grouping = POINT if marks == {","} else COMMA
    if whole and any(not each.digits.endswith("000") for each in doubtful):
        return grouping
    # Decimals are written either on every number or without zeros at their end, so 1.250 beside 800 has none.
    if unmarked and not ungrouped and any(each.digits.endswith("0") for each in doubtful):
        return grouping
    # No currency that has a sign of its own is counted in thousandths.
    signs = "$£¥元円" if grouping == POINT else "€"
    return grouping if all(each.currency and each.currency[-1] in signs for each in doubtful) else None
