"""Reads one cell as a date, in each order of day, month and year that fits it."""

import calendar
import re
import unicodedata
from collections.abc import Mapping
from datetime import date, timedelta
from functools import lru_cache
from typing import NamedTuple

DAY_FIRST, MONTH_FIRST, YEAR_FIRST = ORDERS = ("day-first", "month-first", "year-first")

# English first; then German, French, Spanish, Italian, Portuguese and Dutch, without accents.
_MONTH_NAMES = (
    "january januar janner janvier enero gennaio janeiro januari",
    "february februar fevrier febrero febbraio fevereiro februari",
    "march marz maerz mrz mars marzo marco maart mrt",
    "april avril abril aprile",
    "may mai mayo maggio maio mei",
    "june juni juin junio giugno junho",
    "july juli juillet julio luglio julho",
    "august aout agosto augustus",
    "september septembre septiembre settembre setembro",
    "october oktober octobre octubre ottobre outubro",
    "november novembre noviembre novembro",
    "december dezember decembre diciembre dicembre dezembro",
)
_MONTHS = {
    name[:length]: month
    for month, names in enumerate(_MONTH_NAMES, start=1)
    for name in names.split()
    for length in range(3, len(name) + 1)
    if name[:length] != "jui"  # June or July
}
_YEAR_BEFORE_ERA = {"中華民國": 1911, "民國": 1911, "民国": 1911, "令和": 2018, "平成": 1988, "r": 2018}
_ERA = re.compile(rf"({'|'.join(_YEAR_BEFORE_ERA)}) ?(?=\d)")
_WEEKDAY = re.compile(
    r"\b(mon|tues?|wed(nes)?|thu(rs?)?|fri|sat(ur)?|sun)(day)?\b\.?|(星期|[周週]).|\([一二三四五六日月火水木金土]?\)|.曜日"
)
_FOREIGN_WEEKDAY = re.compile(r"^[a-z]{2,10}\.?, (?=\d\d?\W+\w+\W+\d)")
# Most often at the end, but before the year in "Thu Aug 15 00:00:00 UTC 2024".
_TIME = re.compile(
    r"(?:(?<=\d)t|[ ,_]+(?:at )?|(?<=日))(?:[上下]午|午[前後])? ?"
    r"(?:\d{1,2}[:時时]\d\d分?(?::\d\d(?:[.,]\d+)?)?|\d\d\.\d\d\.\d\d(?:\.\d+)?(?= [ap]m))"
    r"(?: ?(?:[ap]\.?m\.?|uhr))?(?: ?(?:z|[a-z]{2,3}t|utc))?(?: ?[-+]\d\d(?::?\d\d)?)?(?=$| \d{4}$)"
)
_PARTS = re.compile(
    r"(\d{1,4}|[a-z]+)[-/., ]*?(?:[-/., ]|(?<=\d)(?=[a-z])|(?<=[a-z])(?=\d))"
    r"(\d{1,2}|[a-z]+)[-/., ]*?(?:[-/., ]|(?<=[a-z])(?=\d))'?(\d{1,4})\.?",
    re.ASCII,
)
_SPELT_OUT = re.compile(r"(\d{1,4}) ?[年년] ?(\d{1,2}) ?[月월] ?(\d{1,2}) ?[日号號일]?", re.ASCII)
_SERIAL = re.compile(r"(\d{5})(?:[.,]\d+)?", re.ASCII)
_SERIAL_ZERO = date(1899, 12, 30)
_SERIALS = range(29_221, 73_051)  # 1980 to 2099: any other number is likelier to be something else
_LONGEST = 60


class Parts(NamedTuple):
    """A year, a month and a day that the month may be too short for."""

    year: int
    month: int
    day: int

    def date(self) -> date:
        """Raises ValueError with the reason, in the planner's words."""
        days = calendar.monthrange(self.year, self.month)[1]
        if self.day > days:
            raise ValueError(f"{month_name(self.month)} {self.year} has {days} days.")
        return date(*self)

    def __str__(self) -> str:
        return f"{self.day} {month_name(self.month)} {self.year}"


def month_name(month: int) -> str:
    return _MONTH_NAMES[month - 1].split()[0].title()


@lru_cache(maxsize=2**15)  # each step of a reading looks at the same cells
def read_date(cell: str) -> Mapping[str, Parts]:
    """What `cell` means in each order that fits. A date that spells itself out means the same in all."""
    if len(cell) > _LONGEST:
        return {}
    text = _bare(cell)
    year_before_era = 0
    if era := _ERA.match(text):
        text, year_before_era = text[era.end() :], _YEAR_BEFORE_ERA[era[1]]
    if (serial := _SERIAL.fullmatch(text)) and int(serial[1]) in _SERIALS:
        day = _SERIAL_ZERO + timedelta(int(serial[1]))
        return dict.fromkeys(ORDERS, Parts(day.year, day.month, day.day))
    spelt_out = _SPELT_OUT.fullmatch(text)
    match = spelt_out or _PARTS.fullmatch(_with_separators(text))
    if not match:
        return {}
    first, second, third = match.groups()
    if year_before_era and first.isdigit():
        first = str(year_before_era + int(first))
    if spelt_out or (first.isdigit() and len(first) > 2):
        return _fitting(dict.fromkeys(ORDERS, (first, second, third)))
    if first.isalpha():
        return _fitting(dict.fromkeys(ORDERS, (third, first, second)))
    if second.isalpha():
        named = dict.fromkeys(ORDERS, (third, second, first))
        return _fitting(named | {YEAR_FIRST: (first, second, third)} if len(third) < 3 else named)
    return _fitting(
        {DAY_FIRST: (third, second, first), MONTH_FIRST: (third, first, second), YEAR_FIRST: (first, second, third)}
    )


def _bare(cell: str) -> str:
    """The date alone: no weekday, time of day, accent or small word."""
    text = unicodedata.normalize("NFKC", cell).casefold().removeprefix("'")
    text = re.sub(r"[\u0300-\u036f]", "", unicodedata.normalize("NFD", text))
    text = re.sub(r"[‐-―−]", "-", unicodedata.normalize("NFC", text))
    text = " ".join(_WEEKDAY.sub(" ", text).replace("()", "").split())
    text = _FOREIGN_WEEKDAY.sub("", text)
    return re.sub(r"(?<=\d)(st|nd|rd|th|er)\b|\b(of|de)\b", "", _TIME.sub("", text)).strip(" ,")


def _with_separators(text: str) -> str:
    """Splits yyyymmdd (with or without a time), Taiwan's yyymmdd, and ddmmyyyy or mmddyyyy."""
    if compact := re.fullmatch(r"((?:19|20|99)\d\d|1[0-2]\d)(0\d|1[0-2])(\d\d)(?:\.0+|t?\d{6}z?)?", text):
        return "-".join(compact.groups())
    if compact := re.fullmatch(r"(\d\d)(\d\d)(20\d\d)", text):
        return "-".join(compact.groups())
    return text


def _fitting(readings: dict[str, tuple[str, str, str]]) -> dict[str, Parts]:
    fitting = {}
    for order, (year, month, day) in readings.items():
        if year.isdigit() and day.isdigit() and len(day) <= 2:
            parts = Parts(_full_year(year), int(month) if month.isdigit() else _MONTHS.get(month, 0), int(day))
            if parts.year and 1 <= parts.month <= 12 and 1 <= parts.day <= 31:
                fitting[order] = parts
    return fitting


def _full_year(digits: str) -> int:
    """0 where the digits are no year. Three digits count from the founding of the Republic of China."""
    year = int(digits)
    match len(digits):
        case 2:
            return year + (2000 if year < 70 else 1900)
        case 3:
            return year + _YEAR_BEFORE_ERA["民國"] if 90 <= year <= 150 else 0
        case 4:
            return year
        case _:
            return 0
