"""Describes a kind of table: its fields, and how their values become records."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property
from typing import TYPE_CHECKING, Generic, TypeVar

from scheduler.intake import limits

if TYPE_CHECKING:
    from scheduler.intake.entries import Entries

T = TypeVar("T")


class Holds(Enum):
    TEXT = auto()
    WHOLE = auto()
    AMOUNT = auto()
    RATE = auto()
    DATE = auto()
    YES_NO = auto()
    SIDE = auto()


NUMERIC = (Holds.WHOLE, Holds.AMOUNT, Holds.RATE)


@dataclass(frozen=True)
class Vocabulary:
    """The headings that a field goes by.

    Each of `tiers` lists names between commas, and a column of an earlier tier is preferred. Below them all ranks a
    heading made of one of the `core` words and otherwise only of `fillers`. A heading with one of the `doubts` between
    brackets is not taken for the name before the brackets.
    """

    tiers: tuple[str, ...] = ()
    core: str = ""
    fillers: str = ""
    doubts: str = ""


@dataclass(frozen=True)
class Field:
    """One value of a row. `key` is its heading in a clean file.

    `without` says what happens if the planner decides that a required field has no column. An `aside` is only looked
    at, to warn of something or to tell lines apart: it is never asked for and never faulty.
    """

    key: str
    label: str
    holds: Holds
    vocabulary: Vocabulary = Vocabulary()
    required: bool = False
    least: int = 0
    most: int = 10**15
    without: str = ""
    aside: bool = False


@dataclass(frozen=True)
class Kind(Generic[T]):
    """A kind of table, with its own steps of the reading.

    `screen` sees the cells before any value is read, and may refuse them. `prepare` sees the values before blanks
    count as faults. `build` makes a record of each sound row.
    """

    name: str
    fields: tuple[Field, ...]
    build: "Callable[[Entries], Iterable[T]]"
    screen: "Callable[[Entries], None] | None" = None
    prepare: "Callable[[Entries], None] | None" = None
    max_bytes: int = limits.MAX_FILE_BYTES
    max_rows: int = limits.MAX_ROWS

    @cached_property
    def by_key(self) -> dict[str, Field]:
        return {field.key: field for field in self.fields}

    @cached_property
    def required(self) -> frozenset[str]:
        return frozenset(field.key for field in self.fields if field.required)
