"""Reads one cell as a number, in each format that fits it."""

import re
import unicodedata
from decimal import Decimal
from typing import NamedTuple

from scheduler.intake.formats.table import Stored

POINT, COMMA = "decimal-point", "decimal-comma"
CURRENCY_CODES = (
    "usd|eur|gbp|jpy|cny|rmb|twd|ntd|hkd|sgd|krw|inr|thb|vnd|myr|idr|php|aud|nzd|cad|mxn|brl|chf|sek|nok|dkk|pln|czk|"
    "huf|ron|try|zar|aed|sar|ils|rub"
)

_CURRENCY = (
    rf"{CURRENCY_CODES}|[A-Z]{{0,3}}[$¥]|[€£\\₩₹₫₱₺₽฿₪]|人民币|新台幣|[元円圓]"
    r"|s?fr\.?|kr\.?|rs\.?|zł|kč|euros?"
)
_PIECES = r"pcs?\.?|pce|pieces?|ea|each|units?|nos|stk?\.?|stück|[个個件片只支台]"
_NUMBER = re.compile(
    rf"(?P<open>\()? ?(?P<sign>[-+△▲])? ?(?P<before>{_CURRENCY})? ?(?P<inner>[-(])? ?"
    r"(?P<digits>[.,]?\d(?:[\d.,' _]*\d)?)(?:[.,]-{0,2})?(?P<exponent>E[-+]?\d{1,2})?"
    rf" ?(?P<trailing>-)? ?(?:(?P<after>{_CURRENCY})|(?P<percent>%)|{_PIECES})? ?(?P<close>\))?",
    re.IGNORECASE | re.ASCII,
)
_ACCOUNTING_ZERO = re.compile(rf"({_CURRENCY}) ?-|- ?({_CURRENCY})", re.IGNORECASE)
_LOOK_ALIKES = str.maketrans("−–’‘`´٫٬¹²³", "--''''.,???")  # a footnote's mark is not a digit
_LONGEST = 60


def _grammar(decimal: str, group: str) -> re.Pattern[str]:
    western = rf"[1-9]\d{{0,2}}(?P<mark>[{group}' _])\d{{3}}(?:(?P=mark)\d{{3}})*"
    indian = rf"[1-9]\d?(?:[{group}]\d\d)+[{group}]\d{{3}}"
    return re.compile(rf"(?P<whole>\d*|{western}|{indian})(?:[{decimal}](?P<fraction>\d+))?")


_GRAMMARS = {POINT: _grammar(".", ","), COMMA: _grammar(",", ".")}


class Numeral(NamedTuple):
    """`values` holds the number by format, and is empty if the cell is none. `digits` is the part with the marks."""

    values: dict[str, Decimal]
    digits: str = ""
    currency: str = ""
    percent: bool = False


def read_numeral(cell: str) -> Numeral:
    if len(cell) > _LONGEST:
        return Numeral({})
    if cell.isascii() and cell.isdigit():
        return Numeral(dict.fromkeys(_GRAMMARS, Decimal(cell)), cell)
    text = " ".join(unicodedata.normalize("NFKC", cell.translate(_LOOK_ALIKES)).split()).removeprefix("'")
    if zero := _ACCOUNTING_ZERO.fullmatch(text):
        return Numeral(dict.fromkeys(_GRAMMARS, Decimal(0)), currency=zero[1] or zero[2])
    match = _NUMBER.fullmatch(text)
    if not match or bool(match["close"]) != bool(match["open"] or match["inner"] == "("):
        return Numeral({})
    sign = "-" if match["close"] or match["inner"] or match["trailing"] or match["sign"] not in (None, "+") else ""
    values = {}
    for name, grammar in _GRAMMARS.items():
        if parts := (_GRAMMARS[POINT] if isinstance(cell, Stored) else grammar).fullmatch(match["digits"]):
            whole = re.sub(r"\D", "", parts["whole"])
            values[name] = Decimal(f"{sign}{whole}.{parts['fraction'] or ''}{match['exponent'] or ''}")
    return Numeral(values, match["digits"], (match["before"] or match["after"] or "").upper(), bool(match["percent"]))
