"""Figures and verdicts in the planner's words, the same on pages, in charts and in files."""

import re
import unicodedata
from datetime import date
from decimal import Decimal
from fractions import Fraction
from math import ceil, floor
from typing import Any

from scheduler.domain import Field, Result


def money(amount: Decimal, currency: str = "") -> str:
    """Such as "1,200.50", "$1,200.50" or "1,200.50 EUR": a sign goes before the amount, and a word after it."""
    if not currency:
        return f"{amount:,.2f}"
    if unicodedata.category(currency[-1]) == "Sc":
        return f"{'-' if amount < 0 else ''}{currency}{abs(amount):,.2f}"
    return f"{amount:,.2f} {currency}"


def money_heading(heading: str, currency: str = "") -> str:
    """The heading of a column or an axis whose amounts are plain numbers, such as "Penalty (EUR)"."""
    return f"{heading} ({currency})" if currency else heading


def periods_late_heading(penalty_period: int) -> str:
    """The heading of the column that counts the penalty's periods."""
    return {1: "Days charged", 7: "Weeks late"}.get(penalty_period, f"{penalty_period}-day periods late")


def download_name(scenario_name: str, what: str, start: date) -> str:
    """Such as "Main-plan-schedule-2024-08-01.csv", where `what` is "schedule.csv". Every system accepts it."""
    stem, dot, suffix = what.rpartition(".")
    return "-".join([*re.findall(r"\w+", f"{scenario_name} {stem}"), start.isoformat()]) + dot + suffix


def day(when: date) -> str:
    """Such as "Thu 1 Aug 2024": no reader can take the day for the month."""
    return f"{when:%a} {when.day} {when:%b} {when.year}"


def count(number: int, noun: str) -> str:
    """Such as "1 order" or "1,200 orders"."""
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def field_value(field: Field, value: Any) -> str:
    """The value of an order's field or of a setting, as it stands in a sentence."""
    match field.kind:
        case "whole":
            return f"{value:,}"
        case "money":
            return money(value)
        case "rate":
            return f"{(value * 100).normalize():f}%"
        case "date":
            return day(value)
        case "choice":
            return str(value).replace("-", " ")
    return str(value)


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


def saving(penalty: Decimal, other: Decimal, currency: str = "") -> str:
    """How `penalty` compares with `other`: "4,000.00 (74%) less", "the same" or "12.00 more"."""
    if penalty == other:
        return "the same"
    if penalty > other:
        return f"{money(penalty - other, currency)} more"
    return f"{_saved(penalty, other, currency)} less"


def against_rule(penalty: Decimal, rule_penalty: Decimal, rule_name: str, currency: str = "") -> str:
    """Such as "Saves 4,000.00 (74%) against longest first". A rule ignores last allowed days, so it can be cheaper."""
    if penalty == rule_penalty:
        return f"Costs the same as {rule_name}"
    if penalty > rule_penalty:
        return f"Costs {money(penalty - rule_penalty, currency)} more than {rule_name}"
    return f"Saves {_saved(penalty, rule_penalty, currency)} against {rule_name}"


def _saved(penalty: Decimal, other: Decimal, currency: str) -> str:
    percent = floor((1 - Fraction(penalty) / Fraction(other)) * 100)  # down, so that 100% means no penalty at all
    return f"{money(other - penalty, currency)} ({percent or 'under 1'}%)"
