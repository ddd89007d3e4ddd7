"""A kind of table: its fields, and its own steps of the reading."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Generic, TypeVar

from scheduler.intake.columns.entries import Entries
from scheduler.intake.columns.layout import Layout
from scheduler.intake.columns.schema import Schema

T = TypeVar("T")


@dataclass(frozen=True)
class Kind(Schema, Generic[T]):
    """The steps run in this order, and `build` last.

    `arrange` may change the columns that the headings gave, going by what stands in them. `screen` sees the cells
    before any value is read, and may refuse them. `prepare` sees the values before blanks count as faults. `build`
    makes the records of the sound rows.
    """

    build: Callable[[Entries], Iterable[T]]
    arrange: Callable[[Layout], None] | None = None
    screen: Callable[[Entries], None] | None = None
    prepare: Callable[[Entries], None] | None = None
