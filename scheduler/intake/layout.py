"""Finds a table's row of headings, and which column holds which field."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from math import inf
from typing import Any

from scheduler.intake import limits
from scheduler.intake.choices import Choices
from scheduler.intake.dates import read_date
from scheduler.intake.findings import Finding, Unreadable, listed, quoted
from scheduler.intake.headings import Headings, spaced
from scheduler.intake.kind import Field, Holds, Kind
from scheduler.intake.numerals import read_numeral
from scheduler.intake.table import COLUMN_LETTERS, Row, Table, column_of

NO_COLUMN = ("", "none")
_INTERNAL_KEY = re.compile(r"__export__\.|\{?[0-9a-f]{8}(-[0-9a-f]{4}){3}-", re.IGNORECASE)  # Odoo's, and Dynamics'
_PRICE_FIELDS = ("unit_price", "price_per")


@dataclass
class Layout:
    """`header` is row 0 where there are no headings. `columns` gives each field's column, counted from 0."""

    header: Row
    body: Sequence[Row]
    headings: tuple[str, ...]
    columns: dict[str, int] = field(default_factory=dict)
    questions: list[Finding] = field(default_factory=list)
    warnings: list[Finding] = field(default_factory=list)

    def title(self, column: int) -> str:
        """What messages call a column."""
        return quoted(self.headings[column])[1:-1] or f"Column {COLUMN_LETTERS[column]}"

    def cells(self, column: int) -> list[str]:
        return column_of(self.body, column)


def find_layout(table: Table, kind: Kind[Any], choices: Choices, headings: Headings) -> Layout:
    header = _header(table.rows, choices.header_row, kind, headings)
    body = [row for row in table.rows if row.number > header.number]
    width = max(len(row.cells) for row in (header, *body))
    if width == 1 and table.separator:
        raise Unreadable(f"No usual separator splits {quoted(table.rows[0].cells[0])} into columns.", "separator")
    layout = Layout(header, body, tuple(header.cell(column) for column in range(width)))
    _Columns(layout, kind, choices, headings).assign()
    return layout


def _header(rows: Sequence[Row], chosen: int | None, kind: Kind[Any], headings: Headings) -> Row:
    no_headings = Row(0, (), 0)
    if chosen == 0:
        return no_headings
    if chosen is not None:
        if row := next((row for row in rows if row.number == chosen), None):
            return row
        raise Unreadable(f"Row {chosen} is blank, so it does not hold the headings.", "header_row")
    top = rows[: limits.HEADER_ROWS]
    if complete := next((row for row in top if headings.count(row.cells, kind.required) == len(kind.required)), None):
        return complete
    best = max(top, key=lambda row: headings.count(row.cells))
    if headings.count(best.cells) > 1:
        return best
    usual = Counter(sum(map(bool, row.cells)) for row in top).most_common(1)[0][0]
    first = next(row for row in top if sum(map(bool, row.cells)) >= usual)
    return no_headings if any(read_numeral(cell).values or read_date(cell) for cell in first.cells) else first


class _Columns:
    """Gives each field the column that the planner chose, or else the one whose heading names it best."""

    def __init__(self, layout: Layout, kind: Kind[Any], choices: Choices, headings: Headings) -> None:
        self.layout, self.kind = layout, kind
        self.by_price = choices.price_times_quantity and "unit_price" in kind.by_key
        self.chosen = {key: self._chosen_column(key, name) for key, name in choices.columns}
        self.candidates: dict[str, list[tuple[float, int]]] = defaultdict(list)
        for column, heading in enumerate(layout.headings):
            if column not in self.chosen.values() and (match := headings.match(heading)):
                internal = match.key == "order_id" and layout.body and _INTERNAL_KEY.match(layout.body[0].cell(column))
                self.candidates[match.key].append((inf if internal else match.rank, column))

    def assign(self) -> None:
        unwanted = ("revenue",) if self.by_price else _PRICE_FIELDS
        for each in self.kind.fields:
            if each.key in unwanted:
                continue
            needed = each.required or each.key == "unit_price"
            if each.key not in self.chosen:
                self._by_heading(each, needed)
            elif (column := self.chosen[each.key]) is not None:
                self._take(each, column)
            elif needed and not each.without:
                self._ask(each, f"The {each.label.lower()} needs a column.")

    def _take(self, wanted: Field, column: int) -> None:
        for key, taken in self.layout.columns.items():
            if taken == column and Holds.DATE is not wanted.holds:
                both = f"the {self.kind.by_key[key].label.lower()} and the {wanted.label.lower()}"
                self._ask(wanted, f"The column {self._names([column])} cannot hold both {both}.")
        self.layout.columns[wanted.key] = column

    def _by_heading(self, wanted: Field, needed: bool) -> None:
        candidates = self._distinct(sorted(self.candidates[wanted.key]))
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

    def _ask_for_missing(self, wanted: Field) -> None:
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

    def _ask(self, wanted: Field, question: str) -> None:
        self.layout.questions.append(Finding(question, field=wanted.key, choice="columns"))

    def _chosen_column(self, key: str, name: str) -> int | None:
        if key not in self.kind.by_key:
            fields = listed([each.key for each in self.kind.fields if not each.aside], most=20)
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
