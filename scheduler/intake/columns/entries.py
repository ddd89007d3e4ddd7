"""A table's values, field by field, and everything that has been found about them."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from scheduler.intake.choices import Choices
from scheduler.intake.columns.layout import Layout
from scheduler.intake.findings import Finding
from scheduler.intake.formats.table import Row
from scheduler.intake.order_line import OrderLine


@dataclass
class Entries:
    """`cells` and `values` have a list for each field that has a column, in step with `rows`.

    A value is None where its cell is blank or faulty. `clean` says that the file has Shaftplan's own headings.
    `words` replaces a field's usual words for this file. `totals` are the skipped rows that add up others. An order
    book has `lines`, by index, and those among them that are left out as `closed`.
    """

    layout: Layout
    rows: Sequence[Row]
    cells: dict[str, list[str]]
    clean: bool
    choices: Choices
    values: dict[str, list[Any]] = field(default_factory=dict)
    formats: dict[str, str] = field(default_factory=dict)
    questions: list[Finding] = field(default_factory=list)
    faults: list[Finding] = field(default_factory=list)
    warnings: list[Finding] = field(default_factory=list)
    skipped: list[Finding] = field(default_factory=list)
    left_out: frozenset[int] = frozenset()
    totals: list[Row] = field(default_factory=list)
    words: dict[str, Mapping[str, object]] = field(default_factory=dict)
    lines: dict[int, OrderLine] = field(default_factory=dict)
    closed: list[OrderLine] = field(default_factory=list)
    given_fields: frozenset[str] = frozenset()

    def title(self, key: str) -> str:
        return self.layout.title(self.layout.columns[key]) if key in self.layout.columns else ""

    def fault(self, index: int, key: str, message: str) -> None:
        self.faults.append(Finding(message, self.rows[index].number, self.title(key), key))

    def warn(self, key: str, message: str, choice: str = "") -> None:
        self.warnings.append(Finding(message, column=self.title(key), field=key, choice=choice))

    def column(self, key: str) -> list[Any]:
        """The values of a field, all None if it has no column."""
        if key not in self.values:
            self.values[key] = [None] * len(self.rows)
        return self.values[key]

    def not_skipped(self) -> list[int]:
        """The indexes of the rows that are meant as records, faulty or not."""
        skipped = {finding.row for finding in self.skipped}
        return [index for index, row in enumerate(self.rows) if row.number not in skipped]

    def sound(self) -> list[int]:
        """The indexes of the rows that have no fault so far, and are not left out."""
        unsound = self.left_out.union(finding.row for finding in (*self.faults, *self.skipped))
        return [index for index, row in enumerate(self.rows) if row.number not in unsound]

    def sound_values(self, *keys: str) -> Iterator[tuple[Any, ...]]:
        """For each sound row, its index and then the values of these fields."""
        sound = self.sound()
        return zip(sound, *(map(self.column(key).__getitem__, sound) for key in keys), strict=True)

    def rows_where(self, key: str, holds: Callable[[Any], object]) -> list[int]:
        """The numbers of the sound rows with a value for which `holds` is true."""
        return [
            self.rows[index].number for index, value in self.sound_values(key) if value is not None and holds(value)
        ]
