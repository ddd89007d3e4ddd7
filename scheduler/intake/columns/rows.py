"""Tells the rows that hold records from totals, notes and headings that a page break repeats."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence

from scheduler.intake.columns.headings import Headings
from scheduler.intake.columns.layout import Layout
from scheduler.intake.columns.schema import NUMERIC, Holds, Schema
from scheduler.intake.findings import Finding, Unreadable, quoted
from scheduler.intake.formats.table import COLUMN_LETTERS, Row, Table, Uncalculated
from scheduler.intake.values.dates import read_date
from scheduler.intake.values.numerals import read_numeral
from scheduler.intake.values.words import spaced

_TOTAL = (
    r"(grand |sub-? ?|report |page |overall )?totals?|sum|average|(overall )?result|(gesamt|zwischen)?summe"
    r"|gesamt(ergebnis)?|total general|total geral|sous-total|totale|totaal|somme|suma"
    r"|(本页|本頁|总|總|総)?[合总總総小] ?[计計]|汇总|\*{1,4}"
)
_TOTAL_ALONE = re.compile(rf"({_TOTAL}) ?(\(.*\))?:?")
_TOTAL_AMONG_WORDS = re.compile(rf"({_TOTAL})[ :].*|.* ({_TOTAL}):?")
_NOTE = re.compile(
    r"^(#|//|\*|--)|:( |$)|[^\x00-\x7f]:|^\S+ \S+ \S|\d ?(rows?|records?|orders?|items?|lines?|entries|[条筆笔件])"
    r"|^(printed|generated|exported|created|page|report|source|notes?|end)\b|制表|製表|打印|列印|[页頁]"
)
_NO_ID = re.compile(r"-?|\(.*\)|\[.*\]")
_RULED = re.compile(r"[-=_+:|`─━═ ]*")
_HALVES_OF_NUMBER = re.compile(r"(^|\t)\D{0,3}\d{1,3}\t\d{3}(\.\d+)?(\t|$)")


def is_total(cell: str) -> bool:
    """Whether `cell` labels a total, as "Subtotal" and "Acme total" do."""
    text = spaced(cell)
    return bool(_TOTAL_ALONE.fullmatch(text) or _TOTAL_AMONG_WORDS.fullmatch(text))


def is_total_alone(cell: str) -> bool:
    return bool(_TOTAL_ALONE.fullmatch(spaced(cell)))


class RowSorter:
    """Splits the rows below the headings into `kept` and `skipped`. A row in doubt is kept, and so becomes a fault."""

    def __init__(self, layout: Layout, kind: Schema, headings: Headings) -> None:
        self._layout, self._headings = layout, headings
        self._id_column = layout.columns.get("order_id")
        self._values = [
            (layout.columns[each.key], each.holds)
            for each in kind.fields
            if each.key in layout.columns and each.key != "order_id" and (each.required or each.key == "unit_price")
        ]
        self._figures = [column for key, column in layout.columns.items() if kind.by_key[key].holds is not Holds.TEXT]
        self.kept: list[Row] = []
        self.skipped: list[Finding] = []
        self.totals: list[Row] = []
        anchors = [column for column, holds in self._values if holds is Holds.DATE]
        dates = {cell for column in anchors for cell in set(layout.cells(column)) if read_date(cell)}
        for row in layout.body:
            dated = anchors and row.cell(anchors[0]) in dates and row.cell(self._values[0][0])
            if not dated and (reason := self._reason_to_skip(row)):
                self.skipped.append(Finding(f"{reason}: {first_words(row)}.", row.number))
            else:
                self.kept.append(row)

    def _reason_to_skip(self, row: Row) -> str:
        if _RULED.fullmatch("".join(row.cells)):
            return "A ruled line"
        sound = [_could_be(row.cell(column), holds) for column, holds in self._values]
        if all(sound):
            return ""
        if not any(sound) and (row.cells == self._layout.header.cells or self._headings.count(row.cells) > 2):
            self._refuse_other_headings(row)
            return "Headings"
        first = next(filter(None, row.cells))
        order_id = row.cell(self._id_column) if self._id_column is not None else first
        if is_total(order_id) or (not order_id and any(map(is_total_alone, row.cells))):
            self.totals.append(row)
            return "A total"
        if not order_id and all(isinstance(cell, Uncalculated) for cell in row.cells if cell):
            return "Only formulas"
        is_labelled_value = first.endswith((":", "："))  # such as "Printed:" and a date
        if any(sound) and not is_labelled_value:
            return ""
        if row is self._layout.body[0] and _NO_ID.fullmatch(order_id) and not re.search(r"\d", "".join(row.cells)):
            return "Units or a note"
        is_only_text = not order_id and not any(row.cell(column) for column in self._figures)
        leads_the_row = first == row.cells[0] or (self._id_column is not None and first == order_id)
        return "A note" if is_only_text or (leads_the_row and _NOTE.search(spaced(first))) else ""

    def _refuse_other_headings(self, row: Row) -> None:
        """Rows under headings in another order would be read as if they stood under the first."""
        for column, _ in self._values:
            here, above = (self._headings.match(each.cell(column)) for each in (row, self._layout.header))
            if here and above and here.key != above.key:
                raise Unreadable(
                    f"Row {row.number} begins a second table, with {quoted(row.cell(column))} under "
                    f"{quoted(self._layout.title(column))}. Give both the same columns, or keep only one."
                )


def first_words(row: Row) -> str:
    return quoted(" ".join(filter(None, row.cells)))


def _could_be(cell: str, holds: Holds) -> bool:
    if holds in NUMERIC:
        return bool(read_numeral(cell).values)
    if holds is Holds.DATE:
        return bool(read_date(cell))
    return 0 < len(cell) <= len("false") and cell.casefold() != "side"


def shifted_rows(rows: Sequence[Row], table: Table, layout: Layout) -> Iterator[Finding]:
    """A fault for each row whose cells cannot be trusted to stand under their headings."""
    header = layout.header
    if not (table.separator and header.number and rows):
        return
    usual_width = Counter(row.width for row in rows).most_common(1)[0][0]
    last_read = max(layout.columns.values())
    for row in rows:
        if table.separator == " " and len(row.cells) != len(header.cells):
            told = (
                f"It has {len(row.cells)} cells under {len(header.cells)} headings. Separate them with commas or tabs."
            )
        elif row.width <= header.width:
            continue
        elif len(row.cells) > len(header.cells) or (
            row.width > usual_width
            and table.separator == ","
            and len(row.cells) > last_read + 1
            and _HALVES_OF_NUMBER.search("\t".join(row.cells))
        ):
            told = (
                f"It has more cells than there are headings, and ends with {quoted(row.cells[-1])} in column "
                f"{COLUMN_LETTERS[len(row.cells) - 1]}. Put quotation marks around a value with "
                f"{quoted(table.separator)} in it, or give the column a heading."
            )
        else:
            continue
        yield Finding(told, row.number)


def swallowed_rows(rows: Sequence[Row], table: Table, layout: Layout) -> Iterator[Finding]:
    """A fault for each row in which two stray quotation marks have joined whole lines into one cell."""
    if not table.separator or layout.header.width < 3:
        return
    for row in rows:
        joined = "".join(row.cells)
        if "\n" in joined or "\r" in joined:
            for cell in row.cells:
                if len(cell.splitlines()) > 1 and cell.count(table.separator) >= len(layout.header.cells) - 1:
                    parts = re.split(f"[\r\n{re.escape(table.separator)}]", cell)
                    if any(read_date(part) for part in parts):
                        yield Finding(
                            f"{quoted(cell)} runs over other rows. Remove the stray quotation mark.", row.number
                        )
