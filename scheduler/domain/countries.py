"""Countries' weekends, public holidays and make-up working days, from the `holidays` package.

The package is imported only when needed: it is slow to import, and most solves name no country.
"""

import warnings
from datetime import date
from functools import cache, lru_cache
from typing import TYPE_CHECKING, Literal

from scheduler.domain.errors import InputError

if TYPE_CHECKING:
    from holidays import HolidayBase

# "De facto" days are no public holidays by law, but everybody takes them off, such as Christmas Eve in Sweden.
_DAYS_OFF, _HALF_DAYS = ("public", "de_facto"), ("half_day",)

# These governments announce bridge days and make-up working days year by year. Taiwan has had none since 2025.
_ANNOUNCED_YEARLY = {"AR", "AZ", "BY", "CN", "HU", "KG", "KZ", "LV", "MM", "PH", "RU", "TH", "UZ", "VN"}
# Here the package takes the lunar festivals from a table. Where this one is missing, the table has ended.
_LUNAR_FESTIVAL = {"BT": "Dassain", "NP": "Maha Shivaratri", "SR": "Holi"} | dict.fromkeys(
    ("FJ", "GY", "IN", "MU"), "Diwali"
)

# The package names a country by its module only. These do not come out right by capitalising that.
_SPELLINGS = {"HK": "Hong Kong", "CD": "DR Congo"}
_SMALL_WORDS = {"and", "da", "of", "the"}


class _StoredCode(str):
    """A code from stored data, which may be a stock market's: those were once accepted as countries."""


def stored_code(text: str | None) -> str | None:
    """`text` marked so that `country_code` accepts it even if it is a market's code."""
    return _StoredCode(text) if isinstance(text, str) else text


def country_code(text: str) -> str:
    """`text` as CODE or CODE-REGION, spelled as `holidays` spells it."""
    import holidays

    country, _, region = text.strip().partition("-")
    country = country.upper()
    try:
        regions = holidays.country_holidays(country).subdivisions if country.isalpha() else None
    except (NotImplementedError, TypeError):
        regions = None
    is_market = regions is not None and country not in _names_by_any_code()
    if regions is None or (is_market and not isinstance(text, _StoredCode)):
        fault = "a stock market, not a country" if is_market else "not a known country"
        raise InputError(f'"{text}" is {fault}. Use a code such as TW, or DE-BY for a region.')
    known = next((each for each in regions if each.casefold() == region.casefold()), None)
    if region and not known:
        choices = f"Its regions are {', '.join(regions)}" if regions else f"It has none: use {country} alone"
        raise InputError(f'{country} has no region "{region}". {choices}.')
    code = f"{country}-{known}" if region else country
    return _StoredCode(code) if is_market else code


def country_names(chosen: str | None = None) -> dict[str, str]:
    """Each country's name by its two-letter code, in order of name. The country of `chosen` is always among them."""
    from holidays.registry import COUNTRIES

    codes = {code for _, code, *_ in COUNTRIES.values()} | ({chosen.partition("-")[0]} if chosen else set())
    return {code: country_name(code) for code in sorted(codes, key=lambda code: (country_name(code), code))}


def country_name(code: str) -> str:
    country = code.partition("-")[0]
    return _names_by_any_code().get(country, f"{country} (a stock market)")


@cache
def region_names(country: str) -> dict[str, str]:
    """Each of the country's regions by its code, in order of name."""
    import holidays

    aliases = holidays.country_holidays(country).get_subdivision_aliases()
    names = {code: max([code, *others], key=len) for code, others in aliases.items()}
    return dict(sorted(names.items(), key=lambda region: region[1]))


def holiday_name(code: str, day: date) -> str | None:
    """The name of the holiday on `day`, if there is one."""
    name: str | None = _year(code, day.year).get(day)
    return name


def is_weekend(code: str, day: date) -> bool:
    return _year(code, day.year).is_weekend(day)


def is_make_up_day(code: str, day: date) -> bool:
    """Whether the country works on this weekend day, in return for a bridge day."""
    return day in _year(code, day.year).weekend_workdays


def half_days(code: str, year: int) -> dict[date, str]:
    """The days on which some or all of the country stops early, with their names."""
    if _HALF_DAYS[0] not in _year(code, year).supported_categories:
        return {}
    return {day: name for day, name in sorted(_year(code, year, _HALF_DAYS).items()) if day.year == year}


def known_holidays(code: str, year: int) -> Literal["all", "some", "none"]:
    """How many of the year's holidays the package has. Past its yearly data it gives a short list, and no warning."""
    listed = _year(code, year)
    names = [name for day, name in listed.items() if day.year == year]
    if not names:
        return "none"
    country = getattr(listed, "country", None)
    if country in _ANNOUNCED_YEARLY and year > max(getattr(listed, "special_public_holidays", None) or [year]):
        return "some"
    return "some" if country in _LUNAR_FESTIVAL and _LUNAR_FESTIVAL[country] not in " ".join(names) else "all"


@cache
def _names_by_any_code() -> dict[str, str]:
    from holidays.registry import COUNTRIES

    def spelled(module: str) -> str:
        return " ".join(word if word in _SMALL_WORDS else word.title() for word in module.split("_"))

    return {
        code: _SPELLINGS.get(codes[0]) or spelled(module) for module, (_, *codes) in COUNTRIES.items() for code in codes
    }


@lru_cache(maxsize=512)
def _year(code: str, year: int, categories: tuple[str, ...] = _DAYS_OFF) -> "HolidayBase":
    import holidays

    country, _, region = code.partition("-")
    supported = holidays.country_holidays(country).supported_categories
    # India warns where its table ends, which `known_holidays` reports in our own words.
    warnings.filterwarnings("ignore", "Requested Holidays are available only", UserWarning)
    return holidays.country_holidays(
        country,
        subdiv=region or None,
        # A make-up day can be listed under the year of its holiday, on the other side of New Year.
        years=range(year - 1, year + 2),
        expand=False,
        language="en_US",
        categories=[category for category in categories if category in supported],
    )
