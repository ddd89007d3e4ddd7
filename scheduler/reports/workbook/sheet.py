"""A worksheet that takes millions of cells in seconds.

XlsxWriter builds the workbook: styles, strings, panes and print set-up. Its own cell writer is too slow for a large
plan, so each distinct cell becomes XML once, here, and rows are joined from those. This is the only file that relies
on XlsxWriter's private methods.
"""

from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from decimal import Decimal
from typing import NewType
from unicodedata import east_asian_width

from xlsxwriter import Workbook
from xlsxwriter.worksheet import Worksheet

from scheduler.domain.fields import Kind
from scheduler.reports.colours import INK

Cell = NewType("Cell", str)
Style = Mapping[str, object]
Value = str | int | float | Decimal | date | None

MAX_ROWS, MAX_COLUMNS = 1_048_576, 16_384
MAX_CHARACTERS = 16_000  # Excel allows 32,767 UTF-16 units, and a character takes up to two
A4, A3 = 9, 8  # Excel's codes for paper

PLAIN: Style = {}
BOLD: Style = {"bold": True}
HEADER: Style = {"bold": True, "font_color": "#ffffff", "bg_color": INK, "valign": "vcenter"}
TEXT: Style = {"num_format": "@"}  # so that it stays text even when the cell is edited
WHOLE: Style = {"num_format": "#,##0"}
MONEY: Style = {"num_format": "#,##0.00"}
DATE: Style = {"num_format": "ddd d mmm yyyy"}
RATE: Style = {"num_format": "0.0###%"}
_BY_KIND: dict[Kind, Style] = {"whole": WHOLE, "money": MONEY, "rate": RATE, "date": DATE}

_DAY_ZERO = date(1899, 12, 30)
_FIRST_DATE = date(1900, 3, 1)  # Excel has no earlier dates, or counts them wrongly


class _JoinedRows(Worksheet):  # type: ignore[misc]
    joined_rows: list[str]

    def _write_rows(self) -> None:
        self.fh.writelines(self.joined_rows)


class Sheet:
    """Rows are added from the top. `layout` is XlsxWriter's worksheet, for everything but cells."""

    def __init__(self, book: Workbook, name: str) -> None:
        self.layout = book.add_worksheet(name, _JoinedRows)
        self.layout.set_paper(A4)
        self.layout.set_margins(left=0.4, right=0.4, top=0.6, bottom=0.6)
        self.layout.set_footer("&LShaftplan: &A&RPage &P of &N")
        self.layout.fit_to_pages(1, 0)
        self.rows: list[str] = []
        self.layout.joined_rows = self.rows
        self.book = book
        self._style_numbers: dict[tuple[tuple[str, object], ...], int] = {}

    def cell(self, value: Value, style: Style = PLAIN) -> Cell:
        """A cell that can be used any number of times. Text is never taken for a formula or a link."""
        opening = f'<c s="{self._style_number(style)}"'
        if isinstance(value, bool):
            value = "yes" if value else "no"
        if isinstance(value, date):
            value = (value - _DAY_ZERO).days if value >= _FIRST_DATE else value.isoformat()
        if value is None or value == "":
            return Cell(f"{opening}/>")
        if isinstance(value, str):
            index = self.layout.str_table._get_shared_string_index(value[:MAX_CHARACTERS])
            return Cell(f'{opening} t="s"><v>{index}</v></c>')
        return Cell(f"{opening}><v>{value}</v></c>")

    def add_row(self, cells: Iterable[Cell] = (), height: float | None = None) -> None:
        size = f' ht="{height}" customHeight="1"' if height else ""
        self.rows.append(f'<row r="{len(self.rows) + 1}"{size}>{"".join(cells)}</row>')

    def finish(self, widths: Iterable[float]) -> None:
        """Set the columns' widths, and declare the range in use, beyond which some readers do not look."""
        column = 0
        for column, width in enumerate(widths):
            self.layout.set_column(column, column, width)
        self.layout._check_dimensions(0, 0)
        self.layout._check_dimensions(len(self.rows) - 1, column)

    def _style_number(self, style: Style) -> int:
        key = tuple(style.items())
        if key not in self._style_numbers:
            self._style_numbers[key] = self.book.add_format(dict(style))._get_xf_index()
        return self._style_numbers[key]


def style_of(kind: Kind) -> Style:
    """The style of a list's column that holds this kind of value."""
    return {**_BY_KIND[kind], "align": "right"} if kind in _BY_KIND else {**TEXT, "align": "left", "indent": 1}


def add_header(sheet: Sheet, titles: Sequence[str], styles: Sequence[Style], rows: int) -> None:
    """The first row of a list of that many rows: frozen, repeated on every page, and with filters."""
    # Two lines high, so that the filter buttons lie under the titles and not over them.
    sheet.add_row(map(sheet.cell, titles, ({**style, **HEADER, "valign": "top"} for style in styles)), height=31)
    sheet.layout.freeze_panes(1, 0)
    sheet.layout.repeat_rows(0)
    sheet.layout.autofilter(0, 0, rows, len(titles) - 1)


def width_for(texts: Iterable[str], least: int, most: int) -> int:
    """The width of a column that shows `texts`. Chinese and Japanese characters take two places."""
    longest = max((sum(1 + (east_asian_width(letter) in "WF") for letter in text[:most]) for text in texts), default=0)
    return max(least, min(most, longest + 2))
