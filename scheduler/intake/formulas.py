"""Keeps text that a spreadsheet would run as a formula as text, in a way that can be undone."""

import re

# Apostrophes before the sign count too, so that text which already looks guarded comes back as it was.
_RUNS_AS_FORMULA = re.compile(r"'*[=+\-@\t\r\n＝＋－＠]")


def guard(text: str) -> str:
    """`text` as it is to be written into a CSV cell."""
    return f"'{text}" if _RUNS_AS_FORMULA.match(text) else text


def unguard(cell: str) -> str:
    """The text that `guard` wrote as `cell`."""
    return cell[1:] if cell.startswith("'") and _RUNS_AS_FORMULA.match(cell) else cell
