"""A file's cells as text, before anything is known about what they mean."""

import sys
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import product
from string import ascii_uppercase
from typing import NamedTuple, Protocol, Self

from scheduler.domain.limits import MAX_ORDERS
from scheduler.intake import limits
from scheduler.intake.findings import Unreadable

# How many of the wanted fields a row of cells names, taken as headings.
Recognise = Callable[[Sequence[str]], int]

COLUMN_LETTERS = ["".join(letters) for size in (1, 2, 3) for letters in product(ascii_uppercase, repeat=size)]
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\u202a\u202c\u2060\x00\x1a"))


class KnownHeadings(Protocol):
    """The headings that are looked for. Finding them settles a file's encoding and separator."""

    names: set[str]

    def count(self, cells: Sequence[str]) -> int: ...


class Stored(str):
    """A number or a date that a workbook holds as such, written with a decimal point or as ISO. It needs no format."""

    __slots__ = ()


class Money(Stored):
    """A stored number whose format shows a `currency`."""

    currency: str

    def __new__(cls, number: str, currency: str = "") -> Self:
        cell = super().__new__(cls, number)
        cell.currency = currency
        return cell


class Uncalculated(str):
    """A formula whose value the workbook has not saved."""

    __slots__ = ()


class Row(NamedTuple):
    """`number` is the one that Excel shows. `cells` ends with the last that holds something; `width` counts all."""

    number: int
    cells: tuple[str, ...]
    width: int

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""


class Merged(NamedTuple):
    """A cell that covers several rows or columns, and has its value in the first."""

    column: int
    first_row: int
    last_row: int
    last_column: int


@dataclass(frozen=True)
class Table:
    """The rows that hold something, of a text file or of one sheet.

    `other_encodings` are those that fit the bytes about as well as `encoding`. A sheet with a `refusal` was not read.
    `from_1904` says that the workbook counts its days from that year, as old Macs did.
    """

    rows: Sequence[Row]
    sheet: str | None = None
    hidden: bool = False
    hidden_rows: frozenset[int] = frozenset()
    merged: Sequence[Merged] = ()
    from_1904: bool = False
    refusal: str = ""
    encoding: str | None = None
    other_encodings: tuple[str, ...] = ()
    separator: str | None = None


def trim(cell: str) -> str:
    """`cell` without the spaces around it and the marks that nobody can see."""
    return cell.strip() if cell.isprintable() else cell.translate(_INVISIBLE).strip()


def text_rows(records: Iterable[Sequence[str]], max_rows: int) -> list[Row]:
    """The records that hold something, trimmed and numbered from 1. Stops at once where a limit is passed."""
    rows: list[Row] = []
    for number, record in enumerate(records, start=1):
        if not any(record):
            continue
        trimmed = map(str.strip if "".join(record).isprintable() else trim, record)
        # Interned, the equal cells of a long schedule share their memory.
        if row := filled_row(number, list(map(sys.intern, trimmed))):
            rows.append(row)
            if len(rows) > max_rows:
                raise Unreadable(too_many_rows(max_rows))
    return rows


def column_of(rows: Iterable[Row], column: int) -> list[str]:
    return [cells[column] if column < len(cells) else "" for _, cells, _ in rows]


def filled_row(number: int, cells: list[str]) -> Row | None:
    """The row of these trimmed cells, or None if all are blank."""
    if cells and cells[-1] and len(cells) <= limits.MAX_COLUMNS:
        return Row(number, tuple(cells), len(cells))
    if any(cells[limits.MAX_COLUMNS :]):
        raise Unreadable(f"Row {number} has more than {limits.MAX_COLUMNS:,} columns. Delete those not needed.")
    end = min(len(cells), limits.MAX_COLUMNS)
    while end and not cells[end - 1]:
        end -= 1
    return Row(number, tuple(cells[:end]), len(cells)) if end else None


def too_many_rows(max_rows: int) -> str:
    of_a_book = f" An order book can have {MAX_ORDERS:,} orders." if max_rows == limits.MAX_ROWS else ""
    return f"There are more than {max_rows:,} rows, which is the limit.{of_a_book}"


def too_far(last_row: int, last_column: int) -> str:
    cell = f"{COLUMN_LETTERS[min(last_column, len(COLUMN_LETTERS) - 1)]}{last_row}"
    return (
        f"The values reach as far as cell {cell}; the limit is an area of {limits.MAX_SHEET_AREA:,} cells. "
        "Delete what lies outside the table."
    )
