"""Reads the HTML and Excel 2003 XML that many ERPs export under the name .xls."""

import re
from collections import defaultdict
from collections.abc import Iterator
from html.parser import HTMLParser

from scheduler.intake import limits
from scheduler.intake.findings import Unreadable
from scheduler.intake.formats.table import Merged, Row, Stored, Table, Uncalculated, filled_row, too_many_rows, trim

_START = re.compile(r"\s*(<(\?xml|!doctype|html|head|meta|style|body|table|div|workbook)\b|MIME-Version:)", re.I)
_ROW = re.compile(r"<(?:tr|(?:ss:)?row)[\s>]", re.IGNORECASE)


def is_markup(text: str) -> bool:
    return bool(_START.match(text))


def markup_tables(text: str, max_rows: int) -> list[Table]:
    """Each worksheet of an XML workbook, or all rows of an HTML page as one table."""
    if len(_ROW.findall(text)) > max_rows:
        raise Unreadable(too_many_rows(max_rows))
    parser = _TableParser()
    try:
        parser.feed(text)
        parser.close()
    except AssertionError:  # how html.parser reports a declaration that it does not know
        raise Unreadable("This HTML or XML file is damaged. Export it again, as CSV or .xlsx.") from None
    if tables := list(parser.tables()):
        return tables
    raise Unreadable("This HTML or XML file holds no table. Export it as CSV or .xlsx.")


class _TableParser(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self._rows: defaultdict[str | None, list[Row]] = defaultdict(list)
        self._merged: defaultdict[str | None, list[Merged]] = defaultdict(list)
        self._sheet: str | None = None
        self._number = 0
        self._cells: list[str] = []
        self._text: list[str] | None = None
        self._stored = False
        self._formula = ""  # of the present cell, until its value is seen
        self._columns_spanned = 1
        self._spanned_until: dict[int, int] = {}  # the last row that a cell from above covers, by column

    def tables(self) -> Iterator[Table]:
        self._end_row()
        return (Table(rows, sheet, merged=self._merged[sheet]) for sheet, rows in self._rows.items())

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        given = {name.removeprefix("ss:"): value or "" for name, value in attrs}
        match tag.removeprefix("ss:"):
            case "worksheet":
                self._end_row()
                self._sheet, self._number, self._spanned_until = given.get("name"), 0, {}
            case "tr" | "row":
                self._end_row()
                self._number = _count(given.get("index"), self._number + 1)
            case "td" | "th" | "cell":
                self._begin_cell(given)
            case "data":
                self._stored = given.get("type") in ("Number", "DateTime")
                self._formula = ""
            case "br":
                self.handle_data(" ")
            case "comment":
                self._end_cell()

    def handle_endtag(self, tag: str) -> None:
        if tag.removeprefix("ss:") in ("td", "th", "cell", "tr", "table"):
            self._end_cell()

    def handle_data(self, data: str) -> None:
        if self._text is not None:
            self._text.append(data)

    def _begin_cell(self, given: dict[str, str]) -> None:
        self._end_cell()
        self._pad(_count(given.get("index"), 1) - 1 - len(self._cells))
        while self._spanned_until.get(len(self._cells), -1) >= self._number:
            self._cells.append("")
        self._text, self._stored = [], False
        self._columns_spanned = _count(given.get("colspan"), 1) + _count(given.get("mergeacross"), 0)
        self._formula = given.get("formula", "")
        rows = _count(given.get("rowspan"), 1) + _count(given.get("mergedown"), 0)
        if rows > 1 or self._columns_spanned > 1:
            columns = range(len(self._cells), min(len(self._cells) + self._columns_spanned, limits.MAX_COLUMNS))
            last_row = self._number + rows - 1
            self._spanned_until |= dict.fromkeys(columns if rows > 1 else (), last_row)
            self._merged[self._sheet].append(Merged(columns.start, self._number, last_row, columns.stop - 1))

    def _end_cell(self) -> None:
        if self._text is not None:
            text = trim(" ".join("".join(self._text).split()))
            self._cells.append(Stored(text) if self._stored else Uncalculated(self._formula) if self._formula else text)
            self._pad(self._columns_spanned - 1)
            self._text = None

    def _pad(self, cells: int) -> None:
        self._cells += [""] * min(cells, limits.MAX_COLUMNS - len(self._cells))

    def _end_row(self) -> None:
        self._end_cell()
        if row := filled_row(max(self._number, 1), self._cells):
            self._rows[self._sheet].append(row)
        self._cells = []


def _count(attribute: str | None, default: int) -> int:
    return int(attribute) if attribute and attribute.isdecimal() and len(attribute) < 8 else default
