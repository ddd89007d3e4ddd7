"""Keeps users' text in a CSV file from being run as a formula by a spreadsheet."""

import re

# Text that already begins with apostrophes is guarded too, or reading it back would take one of its own.
_FORMULA = re.compile(r"'*(\s*[=+\-@＝＋－＠]|[\t\r])")


def guard(text: str) -> str:
    """`text`, behind an apostrophe if a spreadsheet could take it for a formula."""
    return f"'{text}" if _FORMULA.match(text) else text


def unguard(text: str) -> str:
    """The text that `guard` turned into `text`."""
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text
