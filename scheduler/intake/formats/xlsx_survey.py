"""A quick look through an .xlsx sheet's XML, which also tells its size before it is loaded.

A workbook that is laid out in an unusual way is simply not surveyed.
"""

import re
from collections.abc import Iterator, Mapping
from html import unescape
from zipfile import ZipFile

from scheduler.intake import limits
from scheduler.intake.formats.survey import BUILT_IN_FORMATS, Place, Survey, changes_the_meaning
from scheduler.intake.formats.table import COLUMN_LETTERS, too_far, too_many_rows

_COLUMNS = {letters.encode(): column for column, letters in enumerate(COLUMN_LETTERS)}
_PLACE = rb'<c(?: [^<>]*?)?? r="([A-Z]{1,3})(\d{1,9})"'
_CELL = rb'<c(?=(?: [^<>]*?)?? r="([A-Z]{1,3})(\d{1,9})")'
_FILLED_CELL = re.compile(_PLACE + rb"[^<>]*(?<!/)>(?!</c>)")
_ERROR_CELL = re.compile(_CELL + rb'[^<>]* t="e"[^<>]*>\s*(?:<f[^<]*(?:</f>)?)?\s*<v>([^<]*)')
_FORMULA_CELL = re.compile(_CELL + rb"([^<>]*)>\s*<f\b[^<>]*>([^<]*)(?:</f>)?\s*(<v\b[^<>]*>|<is>)?([^<]*)")
_HIDDEN_ROW = re.compile(rb'<row(?=(?: [^<>]*?)?? r="(\d{1,9})")[^<>]* hidden="(?:1|true)"')
_TAG_PREFIX = re.compile(rb"(</?)\w{1,20}:")
_ROW_END = re.compile(rb"(?s).*</(?:\w{1,20}:)?row>")
_CHUNK = 2**18


def survey_xlsx(archive: ZipFile, max_rows: int) -> dict[str, Survey]:
    """The survey of each sheet, by name."""
    links = _tags(_part(archive, "xl/_rels/workbook.xml.rels"), "Relationship")
    paths = {link.get("Id"): "xl/" + link.get("Target", "").removeprefix("/xl/") for link in links}
    styles, book = _telling_styles(_part(archive, "xl/styles.xml")), _part(archive, "xl/workbook.xml")
    # Programs that write formulas without calculating them save 0 for each, and ask Excel to calculate on opening.
    zero_is_unsure = bool(re.search(r' fullCalcOnLoad="(1|true)"', book))
    surveys = {
        sheet.get("name", ""): _survey(_whole_rows(archive, path), styles, zero_is_unsure, max_rows)
        for sheet in _tags(book, "sheet")
        if (path := paths.get(sheet.get("id"), "")) in archive.namelist()
    }
    for survey in surveys.values():
        survey.from_1904 = bool(re.search(r' date1904="(1|true)"', book))
    return surveys


def _survey(chunks: Iterator[bytes], styles: Mapping[bytes, str], zero_is_unsure: bool, max_rows: int) -> Survey:
    survey = Survey()
    styled_cell = re.compile(_CELL + rb'[^<>]* s="(%b)"[^<>]*(?<!/)>' % b"|".join(styles))
    zeros: dict[Place, str] = {}
    calculated_columns = set()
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
        for column, row, style in styled_cell.findall(chunk) if styles else ():
            survey.formats[int(row), _COLUMNS[column]] = styles[style]
        for place, formula, value in _formulas(chunk):
            if value is None:
                survey.uncalculated[place] = formula
            elif value != b"0":
                calculated_columns.add(place[1])
            elif zero_is_unsure:
                zeros[place] = formula
    survey.uncalculated |= {place: formula for place, formula in zeros.items() if place[1] not in calculated_columns}
    return survey


def _formulas(chunk: bytes) -> Iterator[tuple[Place, str, bytes | None]]:
    """Each formula with its saved value. A formula that gives text may rightly have saved an empty one."""
    for column, row, attributes, formula, tag, value in _FORMULA_CELL.findall(chunk) if b"<f" in chunk else ():
        is_saved = value.strip() or tag == b"<is>" or (tag and b't="str"' in attributes)
        text = unescape(formula.decode(errors="replace")) or "…"
        yield (int(row), _COLUMNS[column]), text, value if is_saved else None


def _whole_rows(archive: ZipFile, path: str) -> Iterator[bytes]:
    with archive.open(path) as stream:
        rest = b""
        while chunk := stream.read(_CHUNK):
            text = rest[-_CHUNK:] + chunk
            end = rows.end() if (rows := _ROW_END.match(text)) else 0
            rest = text[end:]
            yield _without_prefixes(text[:end])
        yield _without_prefixes(rest)


def _without_prefixes(xml: bytes) -> bytes:
    """Some programs write <x:c> for <c>."""
    return xml if b"</row>" in xml else _TAG_PREFIX.sub(rb"\1", xml)


def _telling_styles(styles: str) -> dict[bytes, str]:
    """The format's code, by the index of each cell style whose format changes what a number means."""
    codes = {str(number): code for number, code in BUILT_IN_FORMATS.items()}
    codes |= {each.get("numFmtId", ""): each.get("formatCode", "") for each in _tags(styles, "numFmt")}
    cell_styles = _tags(styles.partition("<cellXfs")[2].partition("</cellXfs>")[0], "xf")
    used = {b"%d" % index: codes.get(xf.get("numFmtId", ""), "") for index, xf in enumerate(cell_styles)}
    return {index: code for index, code in used.items() if changes_the_meaning(code)}


def _part(archive: ZipFile, path: str) -> str:
    return _without_prefixes(archive.read(path)).decode(errors="replace") if path in archive.namelist() else ""


def _tags(xml: str, name: str) -> Iterator[dict[str, str]]:
    """The attributes of each tag called `name`, without their prefixes."""
    for attributes in re.findall(rf"<{name}\b([^<]*)", xml):
        yield {key: unescape(value) for key, value in re.findall(r'\s(?:\w+:)?(\w+)="([^"]*)"', attributes)}
