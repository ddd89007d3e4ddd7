"""What the reader has to say about a file."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from scheduler.domain import InputError

_LONGEST_QUOTE = 60


@dataclass(frozen=True)
class Finding:
    """A fault, a question or a warning.

    `row` is the number that Excel shows. `choice` names the field of `Choices` that settles the finding, and `field`
    the value that it is about, such as "due_date". `answers` are the likely values for the choice.
    """

    message: str
    row: int | None = None
    column: str = ""
    field: str = ""
    choice: str = ""
    answers: tuple[str, ...] = ()

    def __str__(self) -> str:
        place = ", ".join(filter(None, [f"Row {self.row}" if self.row else "", self.column]))
        return f"{place}: {self.message}" if place else self.message


class ReadingError(InputError):
    """A file that cannot be taken as it is. `findings` holds every fault and open question."""

    def __init__(self, message: str, findings: Iterable[Finding] = ()) -> None:
        super().__init__(message)
        self.findings = tuple(findings)


class Unreadable(Exception):
    """Ends a reading early, because nothing further can be said about the file."""

    def __init__(self, message: str, choice: str = "", answers: Iterable[str] = ()) -> None:
        super().__init__(message)
        self.finding = Finding(message, choice=choice, answers=tuple(answers))


def quoted(text: str) -> str:
    """A cell as messages show it: short, on one line, and with nothing in it that a terminal would obey."""
    short = text if len(text) <= _LONGEST_QUOTE else text[:_LONGEST_QUOTE] + "…"
    return '"' + "".join(letter if letter.isprintable() else " " for letter in short) + '"'


def listed(items: Sequence[object], most: int = 6, last_word: str = "and") -> str:
    """Such as "1, 2 and 3", or "1, 2 and 40 more"."""
    words = [str(item) for item in items[:most]] + ([f"{len(items) - most:,} more"] if len(items) > most else [])
    return f" {last_word} ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def rows_named(numbers: Sequence[int]) -> str:
    """Such as "row 4", or "rows 4 and 7"."""
    return f"{'row' if len(numbers) == 1 else 'rows'} {listed(numbers)}"
