"""Tells which field a heading names, and how surely."""

import re
from collections.abc import Collection, Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

from scheduler.intake.columns.schema import Holds, TableField
from scheduler.intake.values.numerals import CURRENCY_CODES
from scheduler.intake.values.words import spaced

_LONGEST = 100
_WORDLIKE = re.compile(r"[^\W\d]|#")
_BRACKETS = re.compile(r"[(\[【<]([^()\[\]【】<>]*)[)\]】>]")
# What Odoo, SAP, Kingdee and databases put before the name of a column of the order's lines.
_LINES_PREFIX = re.compile(
    r"^(order[ _]lines?|items?|lines?|vba[kp]|vbep|订单明细|訂單明細|明细信息|明细|表体) ?[/.:#-] ?"
)
_OF_LINES = re.compile(r"\((sales order )?items?\)")
_CURRENCY = re.compile(rf"\b(in )?({CURRENCY_CODES})\b|\b(us|nt|hk)\$")
_TAX_TERMS = re.compile(r"\b(ex|excl|excluding|inc|incl|including|without|with)\.? (vat|tax|gst)\b")
_WITH_TAX = re.compile(r"\b(inc|incl|including|with)\.? (vat|tax|gst)\b|(?<!不)含[税稅]|\b(gross|brut+o?|ttc)\b")
# A line's value ranks just before the order's. Any amount of a line beats the order's total; a line's id is no order's.
_FOR_A_LINE = {"revenue": -10.0, "order_id": 0.5}
_LINE_WORD = re.compile(r"^(line|item) (?=.*(date|due))")
_HOME_CURRENCY = re.compile(
    r"本位?[币幣]|(円貨|邦貨)|\b(in |en |em )?(lcy|lc|hw|hauswahrung|landeswahrung|mo(ne|e)da (local|nacional)"
    r"|devise locale|(local|home|company|base|accounting|functional|reporting) (currency|curr|ccy)|local|home)\b"
    r"|^base[_ ]"
)
_CAMEL_HUMP = re.compile(r"(?<=[a-z])(?=[A-Z])")
_IDEOGRAPHS = re.compile(r"[\u3040-\u30ff\u3400-\u9fff]+")
_MONEY = rf"({CURRENCY_CODES}|(nt|us)?\$|[€£¥])"
_SCALES = {
    re.compile(rf"百[万萬]|\bmillions?\b|\bmio\b|\(m ?{_MONEY}\)|\({_MONEY} ?m\)"): 10**6,
    re.compile(r"[(/][^()]*[万萬]"): 10**4,
    re.compile(
        rf"[(/][^()]*[千仟]|\bthousands?\b|\btsd\b|(?<![\d.,])1?[,.]?000s?\b|\b[kt] ?{_MONEY}|\bk ?pcs\b|\bk\)"
    ): 1000,
}


class Match(NamedTuple):
    """A lower `rank` is better."""

    key: str
    rank: float


def is_of_a_line(heading: str) -> bool:
    """Whether `heading` says that its value is a line's, and not the whole order's."""
    text = spaced(_CAMEL_HUMP.sub(" ", heading))
    return bool(_LINES_PREFIX.match(text) or _OF_LINES.search(text) or _LINE_WORD.match(text))


def is_in_one_currency(heading: str) -> bool:
    """Whether `heading` names the home currency, or some other that holds for its whole column."""
    text = spaced(_CAMEL_HUMP.sub(" ", heading))
    return bool(_HOME_CURRENCY.search(text) or _CURRENCY.search(text.replace("_", " ")))


def squeezed(text: str) -> str:
    """The letters and digits of `text`, so that case, spacing and punctuation do not count."""
    return re.sub(r"[\W_]", "", spaced(text).replace("#", "no").replace("%", "percent"))


def scale(heading: str, holds: Holds) -> Decimal:
    """What a column's numbers are to be multiplied by, going by a unit in its heading such as (万元) or (%)."""
    text = re.sub(r"\b[qvb] ?\(k\)", "", spaced(heading))  # the model's own symbols, in which k is the order
    if holds is Holds.RATE:
        return Decimal("0.01") if re.search(r"%|percent|pct", text) else Decimal(1)
    return Decimal(next((factor for unit, factor in _SCALES.items() if unit.search(text)), 1))


class Headings:
    """Matches headings against the vocabularies of some fields."""

    def __init__(self, fields: Sequence[TableField]) -> None:
        self._composable = [
            (field, {*words.core.split()}, {*words.core.split(), *words.fillers.split()})
            for field in fields
            if (words := field.vocabulary).core
        ]
        self._exact: dict[str, Match] = {}
        self._seen: dict[str, Match | None] = {}
        self.names: set[str] = set()
        for field in fields:
            for tier, names in enumerate((field.key, *field.vocabulary.tiers)):
                for name in map(str.strip, names.split(",")):
                    self.names.add(name)
                    for spelling in (name, squeezed(name)):
                        self._exact.setdefault(spelling, Match(field.key, max(tier, 1)))
        self._by_key = {field.key: field for field in fields}
        self._stands_in_for = {field.stand_in: field.key for field in fields if field.stand_in}
        self._unsure = {
            squeezed(name): field.key for field in fields for name in field.vocabulary.unsure.split(",") if name
        }

    def match(self, heading: str) -> Match | None:
        """The field that `heading` names, if any."""
        if heading not in self._seen:
            self._seen[heading] = (
                self._match(heading) if len(heading) <= _LONGEST and _WORDLIKE.search(heading) else None
            )
        return self._seen[heading]

    def count(self, cells: Sequence[str], keys: Collection[str] | None = None) -> int:
        """How many different fields, of those in `keys` if given, the cells name."""
        found = {match.key for cell in cells if (match := self.match(cell))}
        if keys is None:
            return len(found)
        return len({self._stands_in_for.get(key, key) for key in found}.intersection(keys))

    def unsure(self, heading: str) -> str | None:
        """The field that `heading` may name, though it often means something else."""
        return self._unsure.get(squeezed(heading))

    def _match(self, heading: str) -> Match | None:
        if heading in self._by_key:
            return Match(heading, 0)
        text = spaced(_CAMEL_HUMP.sub(" ", heading))
        remarks = " ".join(_BRACKETS.findall(text))
        forms = dict.fromkeys(_forms(text))
        matches = [(form, self._exact.get(form) or self._exact.get(squeezed(form))) for form in forms]
        for form, match in [*matches, *((form, self._composed(form)) for form in forms)]:
            if match is None:
                continue
            doubts = self._by_key[match.key].vocabulary.doubts
            if doubts and not _BRACKETS.search(form) and re.search(doubts, remarks):
                continue
            rank = match.rank + (0.25 if _WITH_TAX.search(text) else 0)
            if _HOME_CURRENCY.search(text):
                rank -= 0.1
            if is_of_a_line(heading):
                rank += _FOR_A_LINE.get(match.key, -0.5)
            return Match(match.key, rank)
        return None

    def _composed(self, form: str) -> Match | None:
        words = set(re.findall(r"[^\W_]+|%", form.replace("#", " no ")))
        for field, core, allowed in self._composable:
            if words & core and words <= allowed:
                return Match(field.key, len(field.vocabulary.tiers) + 1)
        return None


def _forms(text: str) -> Iterator[str]:
    """The heading, then ever barer forms of it."""
    yield text
    text = _LINES_PREFIX.sub("", text.lstrip("* "))
    yield text
    yield _OF_LINES.sub("", text)
    text = _CURRENCY.sub("", _BRACKETS.sub(" ", text))
    yield text
    yield _TAX_TERMS.sub("", text)
    yield _LINE_WORD.sub("", text)
    text = _HOME_CURRENCY.sub("", text)
    yield _TAX_TERMS.sub("", text)
    if ideographs := "".join(_IDEOGRAPHS.findall(text)):
        yield ideographs  # of a heading in two languages
