"""The outcome of reading a file."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Generic

from scheduler.intake.columns.kind import T
from scheduler.intake.columns.layout import NO_COLUMN
from scheduler.intake.findings import Finding, ReadingError
from scheduler.intake.formats.table import COLUMN_LETTERS, Row
from scheduler.intake.order_line import OrderLine


@dataclass(frozen=True)
class Understood:
    """How the file was taken, as far as the reading came.

    `columns` and `formats` are by field; a column counts from 0. `first_rows` are those below the headings.
    """

    sheets: tuple[str, ...] = ()
    sheet: str | None = None
    encoding: str | None = None
    separator: str | None = None
    header_row: int | None = None
    headings: tuple[str, ...] = ()
    first_rows: tuple[Row, ...] = ()
    columns: Mapping[str, int] = field(default_factory=dict)
    formats: Mapping[str, str] = field(default_factory=dict)
    clean: bool = False

    def column_name(self, column: int) -> str:
        """What `Choices.columns` can call a column: its heading, or its letter where that would not do."""
        heading = self.headings[column]
        usable = heading.casefold() not in NO_COLUMN and self.headings.count(heading) == 1
        return str(heading) if usable else f"Column {COLUMN_LETTERS[column]}"

    def column_title(self, column: int) -> str:
        """A column's name, with its heading or first cell where the name is only a letter."""
        name = self.column_name(column)
        hint = self.headings[column] or (self.first_rows[0].cell(column) if self.first_rows else "")
        return name if name == hint or not hint else f"{COLUMN_LETTERS[column]}: {hint}"


@dataclass(frozen=True)
class Reading(Generic[T]):
    """What a file holds, and what stands in the way of taking it.

    `questions` concern the whole file, and `faults` single rows. `records` holds the sound rows, for a preview, and is
    empty while there are questions. `skipped` has the rows that are no records and those left out on purpose.
    `faulty_cells` gives the text of each faulty row, by row number and field.

    An order book also has `lines`, in step with `records`. Its `closed_lines` are left out because nothing of them is
    to be made, and its `unread_lines` because they are faulty or the planner left them out. `given_fields` are the
    fields of an Order that the file has a column for.
    """

    name: str
    understood: Understood
    records: tuple[T, ...] = ()
    questions: tuple[Finding, ...] = ()
    faults: tuple[Finding, ...] = ()
    warnings: tuple[Finding, ...] = ()
    skipped: tuple[Finding, ...] = ()
    faulty_cells: Mapping[int, Mapping[str, str]] = field(default_factory=dict)
    lines: tuple[OrderLine, ...] = ()
    closed_lines: tuple[OrderLine, ...] = ()
    unread_lines: tuple[OrderLine, ...] = ()
    given_fields: frozenset[str] = frozenset()

    @property
    def is_complete(self) -> bool:
        return not self.questions and not self.faults

    def accepted(self, describe: Callable[[Finding], str] = str) -> tuple[T, ...]:
        """The records. Raises ReadingError, with a line for each question and fault, unless there are none."""
        if self.is_complete:
            return self.records
        findings = self.questions + self.faults
        lines = "".join(f"\n  {describe(finding)}" for finding in findings)
        raise ReadingError(f"{self.name or 'The file'} cannot be read as it is:{lines}", findings)
