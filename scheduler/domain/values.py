"""Validation of single values, shared by the domain's classes."""

from datetime import date, datetime
from decimal import Decimal, InvalidOperation
from numbers import Integral

from scheduler.domain.errors import InputError

MAX_DECIMAL_PLACES = 30


def whole_number(what: str, value: object, least: int, most: int) -> int:
    """`value` as an int within the range, both ends included."""
    if isinstance(value, bool) or not isinstance(value, Integral) or not least <= int(value) <= most:
        raise InputError(f"{what} must be a whole number from {least:,} to {most:,}, not {value}.")
    return int(value)


def exact_number(what: str, value: object, most: int) -> Decimal:
    """`value` as a Decimal from 0 to `most`. A float counts as the digits that it prints as."""
    try:
        number = Decimal(str(value))
    except InvalidOperation:
        number = Decimal("NaN")
    if not number.is_finite() or not 0 <= number <= most:
        raise InputError(f"{what} must be a number from 0 to {most:,}, not {value}.")
    if -int(number.as_tuple().exponent) > MAX_DECIMAL_PLACES:
        raise InputError(f"{what} can have at most {MAX_DECIMAL_PLACES} decimal places, not {value}.")
    return number.copy_abs()  # no "-0"


def plain_date(what: str, value: object) -> date:
    """`value` as a date without a time of day."""
    if not isinstance(value, date) or value != value:  # pandas' NaT is a date that differs from itself
        raise InputError(f"{what} must be a date, not {value!r}.")
    return value.date() if isinstance(value, datetime) else value


def days_after(day: date, days: int) -> date:
    """The date that many days later, or earlier if `days` is negative. It stops at the ends of the calendar."""
    return date.fromordinal(min(max(1, day.toordinal() + days), date.max.toordinal()))


def assign(frozen: object, **fields: object) -> None:
    """Store validated values on a frozen dataclass, from its `__post_init__`."""
    for name, value in fields.items():
        object.__setattr__(frozen, name, value)
