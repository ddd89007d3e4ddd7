"""Figures and verdicts in the planner's words, the same on pages, in charts and in files."""

from datetime import date
from decimal import Decimal
from fractions import Fraction
from math import ceil, floor

from scheduler.domain import Result


def money(amount: Decimal) -> str:
    return f"{amount:,.2f}"


def day(when: date) -> str:
    """Such as "Thu 1 Aug 2024": no reader can take the day for the month."""
    return f"{when:%a} {when.day} {when:%b} {when.year}"


def count(number: int, noun: str) -> str:
    """Such as "1 order" or "1,200 orders"."""
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def quality(result: Result) -> str:
    """What is proven about the plan, without a full stop."""
    if result.status == "optimal":
        return "No better plan exists"
    if result.total_penalty >= 2 * result.lower_bound:
        return "A valid plan, not yet proven close to the best"
    # The best possible may be as low as the bound, so the excess is a share of the bound, unlike Result.gap.
    # It rounds up, because the sentence is a promise.
    tenths = ceil((Fraction(result.total_penalty) / Fraction(result.lower_bound) - 1) * 1000)
    return f"At most {tenths / 10:.1f}% above the best possible"


def saving(penalty: Decimal, other: Decimal) -> str:
    """How `penalty` compares with `other`: "4,000.00 (74%) less", "the same" or "12.00 more"."""
    if penalty == other:
        return "the same"
    if penalty > other:
        return f"{money(penalty - other)} more"
    percent = floor((1 - Fraction(penalty) / Fraction(other)) * 100)  # down, so that 100% means no penalty at all
    return f"{money(other - penalty)} ({percent or 'under 1'}%) less"
