"""Countries' weekends, public holidays and make-up working days, from the `holidays` package."""

from datetime import date
from functools import lru_cache
from typing import TYPE_CHECKING

from scheduler.domain.errors import InputError

if TYPE_CHECKING:
    from holidays import HolidayBase


def country_code(text: str) -> str:
    """`text` as CODE or CODE-REGION, spelled as `holidays` spells it."""
    import holidays  # slow to import, and most solves name no country

    country, _, region = text.strip().partition("-")
    country = country.upper()
    try:
        regions = holidays.country_holidays(country).subdivisions if country.isalpha() else None
    except (NotImplementedError, TypeError):
        regions = None
    if regions is None:
        raise InputError(f'"{text}" is not a known country. Use a code such as TW, or DE-BY for a region.')
    if not region:
        return country
    for known in regions:
        if known.casefold() == region.casefold():
            return f"{country}-{known}"
    choices = f"Its regions are {', '.join(regions)}" if regions else f"It has none: use {country} alone"
    raise InputError(f'{country} has no region "{region}". {choices}.')


def holiday_name(code: str, day: date) -> str | None:
    """The name of the public holiday on `day`, if there is one."""
    name: str | None = _year(code, day.year).get(day)
    return name


def is_weekend(code: str, day: date) -> bool:
    return _year(code, day.year).is_weekend(day)


def is_make_up_day(code: str, day: date) -> bool:
    """Whether the country works on this weekend day, in return for a bridge day."""
    return day in _year(code, day.year).weekend_workdays


@lru_cache(maxsize=512)
def _year(code: str, year: int) -> "HolidayBase":
    import holidays

    country, _, region = code.partition("-")
    # A make-up day can be listed under the year of its holiday, on the other side of New Year.
    years = range(year - 1, year + 2)
    return holidays.country_holidays(country, subdiv=region or None, years=years, expand=False, language="en_US")
