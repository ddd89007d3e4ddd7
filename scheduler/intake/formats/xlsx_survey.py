"""A quick look through an .xlsx sheet's XML, for what calamine does not tell.

That is the sheet's size before it is loaded, hidden rows, error cells (which calamine gives as blank) and numbers that
Excel shows with leading zeros. A workbook that is laid out in an unusual way is simply not surveyed.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from html import unescape
from zipfile import ZipFile

from scheduler.intake import limits
from scheduler.intake.formats.table import COLUMN_LETTERS, too_far, too_many_rows

_COLUMNS = {letters.encode(): column for column, letters in enumerate(COLUMN_LETTERS)}
_FILLED_CELL = re.compile(rb'<c r="([A-Z]{1,3})(\d{1,9})"[^<>]*(?<!/)>(?!</c>)')
_ERROR_CELL = re.compile(rb'<c r="([A-Z]{1,3})(\d{1,9})"[^<>]* t="e"[^<>]*>(?:<f[^<]*(?:</f>)?)?<v>([^<]*)')
_HIDDEN_ROW = re.compile(rb'<row r="(\d{1,9})"[^<>]* hidden="(?:1|true)"')
_CHUNK = 2**18


@dataclass
class Survey:
    """`errors` and `digits` are by row number and column; `digits` is how many Excel shows."""

    refusal: str = ""
    hidden_rows: set[int] = field(default_factory=set)
    errors: dict[tuple[int, int], str] = field(default_factory=dict)
    digits: dict[tuple[int, int], int] = field(default_factory=dict)


def survey_sheets(archive: ZipFile, max_rows: int) -> dict[str, Survey]:
    """The survey of each sheet, by name."""
    links = _tags(_part(archive, "xl/_rels/workbook.xml.rels"), "Relationship")
    paths = {link.get("Id"): "xl/" + link.get("Target", "").removeprefix("/xl/") for link in links}
    padded = _padded_styles(_part(archive, "xl/styles.xml"))
    return {
        sheet.get("name", ""): _survey(_whole_rows(archive, path), padded, max_rows)
        for sheet in _tags(_part(archive, "xl/workbook.xml"), "sheet")
        if (path := paths.get(sheet.get("r:id"), "")) in archive.namelist()
    }


def _survey(chunks: Iterator[bytes], padded: dict[bytes, int], max_rows: int) -> Survey:
    survey = Survey()
    padded_cell = re.compile(rb'<c r="([A-Z]{1,3})(\d{1,9})" s="(%b)"' % b"|".join(padded))
    rows = last_row = last_column = 0
    for chunk in chunks:
        if cells := _FILLED_CELL.findall(chunk):
            letters, numbers = map(set, zip(*cells, strict=True))
            rows += len(numbers)
            last_row = max(last_row, *map(int, numbers))
            last_column = max(last_column, *map(_COLUMNS.__getitem__, letters))
        if rows > max_rows:
            return Survey(too_many_rows(max_rows))
        if last_row * (last_column + 1) > limits.MAX_SHEET_AREA:
            return Survey(too_far(last_row, last_column))
        survey.hidden_rows.update(map(int, _HIDDEN_ROW.findall(chunk)))
        for column, row, error in _ERROR_CELL.findall(chunk) if b't="e"' in chunk else ():
            survey.errors[int(row), _COLUMNS[column]] = error.decode(errors="replace")
        for column, row, style in padded_cell.findall(chunk) if padded else ():
            survey.digits[int(row), _COLUMNS[column]] = padded[style]
    return survey


def _whole_rows(archive: ZipFile, path: str) -> Iterator[bytes]:
    with archive.open(path) as stream:
        rest = b""
        while chunk := stream.read(_CHUNK):
            rows, end, rest = (rest[-_CHUNK:] + chunk).rpartition(b"</row>")
            yield rows + end
        yield rest


def _padded_styles(styles: str) -> dict[bytes, int]:
    """The number of digits, by the index of each cell style with a number format such as 000000."""
    digits = {
        number_format.get("numFmtId"): len(code)
        for number_format in _tags(styles, "numFmt")
        if re.fullmatch("0{2,30}", code := number_format.get("formatCode", ""))
    }
    cell_styles = _tags(styles.partition("<cellXfs")[2].partition("</cellXfs>")[0], "xf") if digits else ()
    return {b"%d" % index: count for index, xf in enumerate(cell_styles) if (count := digits.get(xf.get("numFmtId")))}


def _part(archive: ZipFile, path: str) -> str:
    return archive.read(path).decode(errors="replace") if path in archive.namelist() else ""


def _tags(xml: str, name: str) -> Iterator[dict[str, str]]:
    """The attributes of each tag called `name`."""
    for attributes in re.findall(rf"<{name}\b([^<]*)", xml):
        yield {key: unescape(value) for key, value in re.findall(r'\s([\w:]+)="([^"]*)"', attributes)}
