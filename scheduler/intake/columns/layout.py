"""Finds a table's row of headings, and which column holds which field."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from math import inf

from scheduler.intake.choices import Choices
from scheduler.intake.columns.header import find_header
from scheduler.intake.columns.headings import Headings
from scheduler.intake.columns.schema import Holds, Schema, TableField
from scheduler.intake.findings import Finding, Unreadable, listed, quoted
from scheduler.intake.formats.table import COLUMN_LETTERS, Row, Table, column_of
from scheduler.intake.values.words import spaced

NO_COLUMN = ("", "none")
_INTERNAL_KEY = re.compile(r"__export__\.|\{?[0-9a-f]{8}(-[0-9a-f]{4}){3}-", re.IGNORECASE)  # Odoo's, and Dynamics'
_PRICE_FIELDS = ("unit_price", "price_per")


@dataclass
class Layout:
    """`header` is row 0 where there are no headings. `columns` gives each field's column, counted from 0.

    `chosen` are the fields that the planner decided on, and `stood_in` those whose column is headed as their stand-in.
    `candidates` has the rank and column of each heading that names a field, best first. The headings of the columns in
    `pieced_together` come from two rows.
    """

    header: Row
    body: Sequence[Row]
    headings: tuple[str, ...]
    columns: dict[str, int] = field(default_factory=dict)
    above: Sequence[Row] = ()
    chosen: frozenset[str] = frozenset()
    stood_in: set[str] = field(default_factory=set)
    candidates: dict[str, list[tuple[float, int]]] = field(default_factory=lambda: defaultdict(list))
    pieced_together: frozenset[int] = frozenset()
    questions: list[Finding] = field(default_factory=list)
    warnings: list[Finding] = field(default_factory=list)

    def title(self, column: int) -> str:
        """What messages call a column."""
        return quoted(self.headings[column])[1:-1] or f"Column {COLUMN_LETTERS[column]}"

    def cells(self, column: int) -> list[str]:
        return column_of(self.body, column)


def find_layout(table: Table, kind: Schema, choices: Choices, headings: Headings) -> Layout:
    header, header_rows, pieced_together = find_header(table, choices.header_row, kind, headings)
    body = [row for row in table.rows if row.number >= header_rows.stop]
    width = max(len(row.cells) for row in (header, *body))
    if width == 1 and table.separator:
        raise Unreadable(f"No usual separator splits {quoted(table.rows[0].cells[0])} into columns.", "separator")
    layout = Layout(header, body, tuple(header.cell(column) for column in range(width)))
    layout.pieced_together = pieced_together
    layout.above = [row for row in table.rows[: header_rows.start] if row.number < header_rows.start]
    _Columns(layout, kind, choices, headings).assign()
    return layout


class _Columns:
    """Gives each field the column that the planner chose, or else the one whose heading names it best."""

    def __init__(self, layout: Layout, kind: Schema, choices: Choices, headings: Headings) -> None:
        self.layout, self.kind, self.headings = layout, kind, headings
        self.by_price = choices.price_times_quantity and "unit_price" in kind.by_key
        self.chosen = {key: self._chosen_column(key, name) for key, name in choices.columns}
        layout.chosen = frozenset(self.chosen)
        self.candidates = layout.candidates
        for column, heading in enumerate(layout.headings):
            if column not in self.chosen.values() and (match := headings.match(heading)):
                internal = match.key == "order_id" and layout.body and _INTERNAL_KEY.match(layout.body[0].cell(column))
                self.candidates[match.key].append((inf if internal else match.rank, column))
        for candidates in self.candidates.values():
            candidates.sort()

    def assign(self) -> None:
        unwanted = ("revenue",) if self.by_price else _PRICE_FIELDS
        fields = [each for each in self.kind.fields if each.key not in unwanted]
        for each in fields:
            self._let_stand_in(each)
        for each in fields:
            needed = each.required or each.key == "unit_price"
            if each.key not in self.chosen:
                self._by_heading(each, needed)
            elif (column := self.chosen[each.key]) is not None:
                self._take(each, column)
            elif needed and not each.without:
                self._ask(each, f"The {each.label.lower()} needs a column.")
        self._note_stand_ins()
        self._point_out_unsure()

    def _let_stand_in(self, wanted: TableField) -> None:
        if not wanted.stand_in or wanted.key in self.chosen or self.candidates[wanted.key]:
            return
        if (column := self.chosen.get(wanted.stand_in)) is not None:
            self.chosen |= {wanted.key: column, wanted.stand_in: None}
            self.layout.stood_in.add(wanted.key)
        elif wanted.stand_in not in self.chosen:
            self.candidates[wanted.key] = self.candidates.pop(wanted.stand_in, [])

    def _note_stand_ins(self) -> None:
        """A column means what its heading says, also where the planner chose it."""
        for key, column in self.layout.columns.items():
            match = self.headings.match(self.layout.headings[column])
            if match and match.key == self.kind.by_key[key].stand_in:
                self.layout.stood_in.add(key)

    def _point_out_unsure(self) -> None:
        for column, heading in enumerate(self.layout.headings):
            key = self.headings.unsure(heading)
            if key and key not in (*self.layout.columns, *self.chosen) and column not in self.layout.columns.values():
                label = self.kind.by_key[key].label
                told = f'{self._names([column])} was not read as "{label}", since exports also use it for other things.'
                if any(self.layout.cells(column)):
                    self.layout.warnings.append(Finding(told, field=key, choice="columns"))

    def _take(self, wanted: TableField, column: int) -> None:
        for key, taken in self.layout.columns.items():
            if taken == column and Holds.DATE is not wanted.holds:
                both = f"the {self.kind.by_key[key].label.lower()} and the {wanted.label.lower()}"
                self._ask(wanted, f"The column {self._names([column])} cannot hold both {both}.")
        self.layout.columns[wanted.key] = column

    def _by_heading(self, wanted: TableField, needed: bool) -> None:
        candidates = self._distinct(self.candidates[wanted.key])
        if not candidates:
            if needed:
                self._ask_for_missing(wanted)
            return
        best = [column for rank, column in candidates if rank == candidates[0][0]]
        if len(best) > 1 and needed:
            self._ask(wanted, f"The {wanted.label.lower()} could be in the column {self._names(best, 'or')}.")
            return
        self.layout.columns[wanted.key] = best[0]
        rivals = [column for _, column in candidates[1:]]
        if rivals and not wanted.aside and (wanted.holds is not Holds.TEXT or len(best) > 1):
            told = (
                f"The {wanted.label.lower()} was taken from {self._names(best[:1])}, not {self._names(rivals, 'or')}."
            )
            self.layout.warnings.append(Finding(told, field=wanted.key, choice="columns"))

    def _distinct(self, candidates: list[tuple[float, int]]) -> list[tuple[float, int]]:
        """Without columns that are empty or say the same as a better one."""
        if len(candidates) < 2:
            return candidates
        by_cells: dict[tuple[str, ...], tuple[float, int]] = {}
        for rank, column in candidates:
            by_cells.setdefault(tuple(self.layout.cells(column)), (rank, column))
        return [candidate for cells, candidate in by_cells.items() if any(cells)] or candidates[:1]

    def _ask_for_missing(self, wanted: TableField) -> None:
        if wanted.key == "revenue" and (prices := self.candidates["unit_price"]):
            told = (
                f"No column holds the revenue: {self._names([min(prices)[1]])} is the price of one piece. "
                "The revenue can be taken as price times quantity."
            )
            self.layout.questions.append(Finding(told, field=wanted.key, choice="price_times_quantity"))
        elif self.layout.header.number:
            self._ask(wanted, f"No column is headed as the {wanted.label.lower()}. {self._available()}")
        else:
            self._ask(wanted, f"No row of headings says which column holds the {wanted.label.lower()}.")

    def _ask(self, wanted: TableField, question: str) -> None:
        self.layout.questions.append(Finding(question, field=wanted.key, choice="columns"))

    def _chosen_column(self, key: str, name: str) -> int | None:
        if key not in self.kind.by_key:
            fields = listed([each.key for each in self.kind.fields if not each.aside], most=30)
            raise Unreadable(f"{quoted(key)} is not a field of the {self.kind.name}. They are {fields}.", "columns")
        if name.casefold() in NO_COLUMN:
            return None
        headings, letters = self.layout.headings, COLUMN_LETTERS[: len(self.layout.headings)]
        for wanted, among in (
            (name, headings),
            (spaced(name), [spaced(heading) for heading in headings]),
            (name.upper().removeprefix("COLUMN "), letters),
            (name, [str(number) for number in range(1, len(headings) + 1)]),
        ):
            if among.count(wanted) > 1:
                raise Unreadable(f"Several columns are headed {quoted(name)}. Give the column's letter.", "columns")
            if wanted in among:
                return among.index(wanted)
        raise Unreadable(f"There is no column {quoted(name)}. {self._available()}", "columns")

    def _available(self) -> str:
        named = [quoted(heading) for heading in self.layout.headings if heading]
        last = COLUMN_LETTERS[len(self.layout.headings) - 1]
        return f"The columns are {listed(named, most=12) or f'A to {last}'}."

    def _names(self, columns: Sequence[int], last_word: str = "and") -> str:
        titles = [self.layout.title(column) for column in columns]
        if len(set(titles)) < len(titles):
            titles = [f"{title} ({COLUMN_LETTERS[column]})" for title, column in zip(titles, columns, strict=True)]
        return listed([f'"{title}"' for title in titles], last_word=last_word)
