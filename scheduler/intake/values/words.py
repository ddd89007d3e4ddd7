"""Reads one cell as a word: yes or no, or a side."""

import re
import unicodedata

_YES = "yes y true t 1 1.0 x ✓ ✔ ja j oui si sim wahr vrai 是 有 はい ○"
_NO = "no n false f 0 0.0 nein non nao falsch faux 否 無 无 いいえ ×"
YES_NO = dict.fromkeys(_YES.split(), True) | dict.fromkeys(_NO.split(), False)
_SIDE = re.compile(r"(?:side )?([ab])[面側侧]?")


def spaced(text: str) -> str:
    """`text` in lower case, without accents, and with single spaces."""
    if not text.isascii():
        text = re.sub(r"[\u0300-\u036f]", "", unicodedata.normalize("NFKD", text))
    return " ".join(text.casefold().split())


def read_side(cell: str) -> str | None:
    return side[1].upper() if (side := _SIDE.fullmatch(spaced(cell))) else None


def meaning(value: object, words: str) -> dict[str, object]:
    """`value` under each of the `words`, which are listed between commas."""
    return {spaced(word): value for word in words.split(",")}
