"""Amounts are exact fractions until they are shown, and are then rounded once."""

from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from math import floor


def to_cents(amount: Fraction) -> Decimal:
    """`amount` to the cent, halves rounded up."""
    return _from_cents(_rounded_cents(amount))


def share_cents(amounts: Sequence[Fraction]) -> list[Decimal]:
    """Each amount to the cent, so that they add up to their rounded total. The largest remainders round up."""
    cents = [floor(amount * 100) for amount in amounts]
    missing = _rounded_cents(sum(amounts, Fraction())) - sum(cents)
    if missing:
        for index in sorted(range(len(cents)), key=lambda index: cents[index] - amounts[index] * 100)[:missing]:
            cents[index] += 1
    return [_from_cents(each) for each in cents]


def _rounded_cents(amount: Fraction) -> int:
    return floor(amount * 100 + Fraction(1, 2))


def _from_cents(cents: int) -> Decimal:
    return Decimal(f"{cents}e-2")
