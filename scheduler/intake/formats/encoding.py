"""Turns bytes into text, and knows when it cannot be sure of the encoding."""

import codecs
import re
from collections.abc import Collection
from itertools import islice
from typing import NamedTuple

from scheduler.intake.findings import Unreadable, quoted

LOST = "\N{REPLACEMENT CHARACTER}"

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Each code page keeps punctuation and its everyday characters in these ranges of first bytes. Text that is decoded
# with the wrong page scatters over the rest.
_EVERYDAY_FIRST_BYTES = {
    "gb18030": frozenset([0xA1, 0xA3, *range(0xB0, 0xD8)]),
    "cp950": frozenset(range(0xA1, 0xC7)),
    "cp932": frozenset([0x81, 0x82, 0x83, *range(0x87, 0x99)]),
}
_CODE_PAGES = ("cp1252", *_EVERYDAY_FIRST_BYTES)
_IN_FIRMS_NAMES = "公司 有限 股份 科技 精密 光学 光學 光电 光電 电子 電子 工业 工業 企业 企業 集团 集團 株式"
_WESTERN_SIGNS = re.compile(r"[\xa0€£¥°’‘“”„–—…®™©±²³µ·«»×½¼¾§•´Øøàéè]+")
_NOT_ASCII = re.compile(r"[^\x00-\x7f]+")
_CONTROLS = re.compile(r"[\x00-\x08\x0e-\x19\x1b-\x1e]")
_SAMPLE = 20_000
_LIKELY, _CLEAR_LEAD = 0.75, 0.15


class Decoded(NamedTuple):
    """`rivals` are the encodings that fit about as well."""

    text: str
    encoding: str
    rivals: tuple[str, ...] = ()


def decode(data: bytes, chosen: str | None, headings: Collection[str]) -> Decoded:
    """The text in `data`. Finding some of the known `headings` in it settles the code page."""
    marked = next((encoding for mark, encoding in _MARKS if data.startswith(mark)), None)
    encoding = marked or chosen or _unmarked_utf16(data)
    if encoding in (None, "utf-8") and (text := _as_utf8(data, surely=bool(encoding))) is not None:
        decoded = Decoded(text, "utf-8")
    else:
        decoded = Decoded(_decode_as(data, encoding), encoding) if encoding else _likeliest_code_page(data, headings)
    first_line = decoded.text[:_SAMPLE].lstrip().partition("\n")[0].rstrip("\x00")
    if len(_CONTROLS.findall(first_line)) > len(first_line) / 20:
        raise Unreadable("This is neither text nor a workbook. Save the table as CSV or .xlsx.")
    return decoded._replace(text=decoded.text.lstrip("\ufeff"))


def _as_utf8(data: bytes, surely: bool) -> str | None:
    """An export that cuts a long text short can cut a character in two. The rest is still plainly UTF-8."""
    text = data.decode("utf-8", errors="replace")
    if surely or not (lost := text.count(LOST) - data.count(LOST.encode())):
        return text
    not_ascii = len(text) - len(text.encode("ascii", errors="ignore"))
    return text if not_ascii >= 4 * lost else None


def _decode_as(data: bytes, encoding: str) -> str:
    try:
        text = data.decode(encoding)
        text.encode("utf-8")  # some codecs let half characters through, which could be neither shown nor stored
    except LookupError:
        raise Unreadable(f"{quoted(encoding)} is not a known encoding.", "encoding") from None
    except ValueError as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise Unreadable(f"Line {line} is not {encoding} text. Save the file again as UTF-8.", "encoding") from None
    return text


def _unmarked_utf16(data: bytes) -> str | None:
    """Digits and separators leave every second byte zero."""
    start = data[:_SAMPLE]
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 8 and max(even, odd) > 4 * min(even, odd):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _likeliest_code_page(data: bytes, headings: Collection[str]) -> Decoded:
    scores: dict[str, float] = {}
    for encoding in _CODE_PAGES:
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError:
            continue
        start = text[:_SAMPLE].casefold()
        words = (*headings, *_IN_FIRMS_NAMES.split())
        known = sum(word in start for word in words if len(word) > 1 and not word.isascii())
        scores[encoding] = known + _everyday_share(text, encoding)
    if not scores:
        raise Unreadable("This is neither a workbook nor text in a usual encoding. Save it as UTF-8.", "encoding")
    best = max(scores, key=scores.__getitem__)
    rivals = [other for other in scores if other != best and scores[best] - scores[other] < _CLEAR_LEAD]
    if scores[best] < _LIKELY:
        rivals = [other for other in scores if other != best] or ["utf-8"]
    return Decoded(data.decode(best), best, tuple(rivals))


def _everyday_share(text: str, encoding: str) -> float:
    """How much of what is not ASCII looks like ordinary writing in the languages of `encoding`."""
    everyday = total = 0
    for match in islice(_NOT_ASCII.finditer(text), 2_000):
        run = match[0][:50]
        around = text[max(0, match.start() - 1) : match.start()] + text[match.end() : match.end() + 1]
        in_latin_word = any(letter.isalpha() for letter in around)
        total += len(run)
        if encoding == "cp1252":
            accented = in_latin_word and run.replace("’", "").isalpha()
            everyday += len(run) if len(run) <= 3 and (accented or _WESTERN_SIGNS.fullmatch(run)) else 0
        elif len(run) > 1 or not in_latin_word:
            everyday += sum(_is_everyday(letter, encoding) for letter in run)
    return everyday / max(total, 1)


def _is_everyday(letter: str, encoding: str) -> bool:
    code = letter.encode(encoding, errors="replace")
    lowest_second_byte = 0xA1 if encoding == "gb18030" else 0
    return len(code) == 2 and code[0] in _EVERYDAY_FIRST_BYTES[encoding] and code[1] >= lowest_second_byte
