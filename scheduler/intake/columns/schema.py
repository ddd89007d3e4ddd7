"""Describes the fields of a kind of table, and the headings that they go by."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import Enum, auto
from functools import cached_property

from scheduler.intake import limits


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
    """The headings that a field goes by, and the words that its cells may hold in place of a value.

    Each of `tiers` lists names between commas, and a column of an earlier tier is preferred. Below them all ranks a
    heading made of one of the `core` words and otherwise only of `fillers`. A heading with one of the `doubts` between
    brackets is not taken for the name before the brackets. The `unsure` names often mean something else, so such a
    column is only pointed out.
    """

    tiers: tuple[str, ...] = ()
    core: str = ""
    fillers: str = ""
    doubts: str = ""
    unsure: str = ""
    words: Mapping[str, object] = field(default_factory=dict, hash=False)


@dataclass(frozen=True)
class TableField:
    """One value of a row. `key` is its heading in a clean file.

    `without` says what happens if the planner decides that a required field has no column. Where no heading names the
    field, it takes the column of its `stand_in`, which is another field. An `aside` is only looked at, to warn of
    something or to tell lines apart: it is never asked for. A date before 1971 is a fault, unless `any_year` will do.
    A number that is `never_a_sum`, such as a rate, holds for each row that its cell is merged over.
    """

    key: str
    label: str
    holds: Holds
    vocabulary: Vocabulary = field(default_factory=Vocabulary)
    required: bool = False
    least: int = 0
    most: int = 10**15
    without: str = ""
    stand_in: str = ""
    aside: bool = False
    any_year: bool = False
    never_a_sum: bool = False


@dataclass(frozen=True)
class Schema:
    """The fields of a kind of table. Messages call the table `name`."""

    name: str
    fields: tuple[TableField, ...]
    max_bytes: int = field(default=limits.MAX_FILE_BYTES, kw_only=True)
    max_rows: int = field(default=limits.MAX_ROWS, kw_only=True)

    @cached_property
    def by_key(self) -> dict[str, TableField]:
        return {each.key: each for each in self.fields}

    @cached_property
    def required(self) -> frozenset[str]:
        return frozenset(each.key for each in self.fields if each.required)
