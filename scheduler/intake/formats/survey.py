"""What calamine does not tell about a sheet, and how that changes the cells which it gives."""

import re
from dataclasses import dataclass, field
from decimal import Decimal
from functools import lru_cache

from scheduler.intake.formats.table import Money, Stored, Uncalculated

Place = tuple[int, int]  # a row's number, and a column counted from 0

# Workbooks leave out the codes of Excel's built-in formats.
BUILT_IN_FORMATS = dict.fromkeys((5, 6, 7, 8, 42, 44), "$0") | dict.fromkeys((9, 10), "0%")
_PADDED = re.compile("0{2,30}")
_NUMBER = re.compile(r"-?\d+(\.\d+)?")
_LITERAL = re.compile(r'"[^"]*"|\[[^\]]*\]|[\\_*].')
_NAMED_CURRENCY = re.compile(r"\[\$([^\]-]+)")
_WRITTEN_CURRENCY = re.compile(r"[A-Z]{0,3}[$¥￥]|[€£₩₹₫₱₺₽฿₪元円]|\b(?!PCS)[A-Z]{3}\b|\bkr\b|zł|Kč")


@dataclass
class Survey:
    """`errors` are such as #N/A, `uncalculated` the formulas without a saved value, and `formats` Excel's codes."""

    refusal: str = ""
    from_1904: bool = False
    hidden_rows: set[int] = field(default_factory=set)
    errors: dict[Place, str] = field(default_factory=dict)
    uncalculated: dict[Place, str] = field(default_factory=dict)
    formats: dict[Place, str] = field(default_factory=dict)

    def correct(self, grid: dict[int, list[str]]) -> None:
        """Changes the cells, which are by row number, to what Excel shows."""
        for (number, column), code in self.formats.items():
            cells = grid.get(number, [])
            if column < len(cells) and isinstance(cells[column], Stored) and _NUMBER.fullmatch(cells[column]):
                cells[column] = _shown(cells[column], code)
        formulas = {place: Uncalculated(f"={formula}") for place, formula in self.uncalculated.items()}
        for (number, column), text in (self.errors | formulas).items():
            cells = grid.setdefault(number, [])
            cells += [""] * (column + 1 - len(cells))
            cells[column] = text


def changes_the_meaning(code: str) -> bool:
    """Whether a number in this format says more than its value: leading zeros, per cent or a currency."""
    return bool(_PADDED.fullmatch(code) or _is_percentage(code) or _currency(code))


def _shown(number: str, code: str) -> str:
    if _PADDED.fullmatch(code):
        return Stored(number.zfill(len(code)))
    if _is_percentage(code):
        return Stored(f"{Decimal(number).scaleb(2):f}%")
    return Money(number, currency) if (currency := _currency(code)) else Stored(number)


@lru_cache(maxsize=256)
def _is_percentage(code: str) -> bool:
    return "%" in _LITERAL.sub("", code)


@lru_cache(maxsize=256)
def _currency(code: str) -> str:
    if named := _NAMED_CURRENCY.search(code):
        return named[1].strip()
    written = _WRITTEN_CURRENCY.search(re.sub(r'\[[^\]]*\]|_.|["\\]', "", code))
    return written[0] if written and re.search("[0#]", code) else ""
