"""Prints a workbook's cells as JSON. Run as a script, with the request and the workbook on standard input.

calamine ends its whole process when a damaged file makes it ask for too much memory. It therefore runs in a process
of its own, which imports nothing of Shaftplan's so that it starts quickly.
"""

import io
import json
import struct
import sys
from contextlib import suppress
from datetime import date, datetime, time
from decimal import Decimal
from typing import Any

from python_calamine import CalamineSheet, CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

_MAX_MEMORY = 2**30
_SHEET_BEGINS, _FORMULA = 0x0809, 0x0006  # records of an .xls
_EMPTY_RESULT, _EMPTY_TEXT = b"\x03\x00\x00\x00\x00\x00\xff\xff", b"\x17\x00"


def main() -> None:
    _limit_memory()
    request = json.loads(sys.stdin.buffer.readline())
    data = sys.stdin.buffer.read()
    try:
        surveys = {} if data.startswith(b"PK") else _survey_xls(data)
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
    except PasswordError:
        print(json.dumps({"locked": True}))
        return
    sheets = [
        {
            "name": sheet.name,
            "hidden": sheet.visible != SheetVisibleEnum.Visible,
            "survey": surveys.get(sheet.name, {}),
            **({} if sheet.name in request["leave"] else _contents(workbook.get_sheet_by_name(sheet.name), request)),
        }
        for sheet in workbook.sheets_metadata
        if sheet.typ == SheetTypeEnum.WorkSheet
    ]
    print(json.dumps({"sheets": sheets}))


def _limit_memory() -> None:
    """Where the system can, it stops a workbook that asks for too much before any of it is filled."""
    if sys.platform != "win32":
        import resource

        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_DATA, (_MAX_MEMORY, _MAX_MEMORY))


def _contents(sheet: CalamineSheet, request: dict[str, int]) -> dict[str, object]:
    """The number and cells of each row that holds something. A sheet that is past a limit has no rows."""
    if sheet.start is None or sheet.end is None:
        return {"rows": [], "merged": []}
    end = {"last_row": sheet.end[0] + 1, "last_column": sheet.end[1]}
    if end["last_row"] * (end["last_column"] + 1) > request["max_area"]:
        return {"too_far": end}
    margin: list[str | list[str]] = [""] * sheet.start[1]  # iter_rows begins at row 1, but at the first column in use
    rows = []
    for number, cells in enumerate(sheet.iter_rows(), start=1):
        if cells.count("") < len(cells):
            rows.append((number, cells))
            if len(rows) > request["max_rows"]:
                return {}
    return {
        "rows": [(number, margin + [_text(cell) for cell in cells]) for number, cells in rows],
        "merged": [(left, top + 1, end + 1, right) for (top, left), (end, right) in sheet.merged_cell_ranges or ()],
    }


def _survey_xls(data: bytes) -> dict[str, dict[str, Any]]:
    """What calamine does not tell about each sheet of an .xls, by name."""
    import xlrd  # here, so that other workbooks do not wait for it

    try:
        book = xlrd.open_workbook(file_contents=data, formatting_info=True, ragged_rows=True, logfile=sys.stderr)
        stream = xlrd.compdoc.CompDoc(data, logfile=sys.stderr).get_named_stream("Workbook") or b""
        codes = [book.format_map[style.format_key].format_str or "General" for style in book.xf_list]
    except Exception as error:  # xlrd raises all kinds on a file that calamine may still read
        if "encrypted" in str(error):
            raise PasswordError from error
        return {}
    uncalculated = _uncalculated(stream)
    surveys = {}
    for number, sheet in enumerate(book.sheets()):
        cells = [(row + 1, column, cell) for row in range(sheet.nrows) for column, cell in enumerate(sheet.row(row))]
        surveys[sheet.name] = {
            "from_1904": bool(book.datemode),
            "hidden_rows": [row + 1 for row, shown in sheet.rowinfo_map.items() if shown.hidden],
            "uncalculated": uncalculated[number] if len(uncalculated) == book.nsheets else [],
            "errors": [
                (row, column, xlrd.error_text_from_code.get(cell.value, "#ERROR"))
                for row, column, cell in cells
                if cell.ctype == xlrd.XL_CELL_ERROR
            ],
            "formats": [
                (row, column, codes[cell.xf_index])
                for row, column, cell in cells
                if cell.ctype == xlrd.XL_CELL_NUMBER and codes[cell.xf_index] != "General"
            ],
        }
    return surveys


def _uncalculated(stream: bytes) -> list[list[tuple[int, int, str]]]:
    """For each sheet, its formulas if the workbook has never been calculated.

    A program that cannot calculate saves empty text for every formula, even for one that has no "" in it.
    """
    sheets: list[list[tuple[int, int, str]]] = []
    position = 0
    while position + 4 <= len(stream):
        kind, size = struct.unpack_from("<HH", stream, position)
        record, position = stream[position + 4 : position + 4 + size], position + 4 + size
        if kind == _SHEET_BEGINS and record[2:4] == b"\x10\x00":
            sheets.append([])
        elif kind == _FORMULA and sheets:
            if record[6:14] != _EMPTY_RESULT:
                return []
            if _EMPTY_TEXT not in record[22:]:
                row, column = struct.unpack_from("<HH", record)
                sheets[-1].append((row + 1, column, "…"))
    return sheets


def _text(cell: object) -> str | list[str]:
    """A number or a date goes into a list, to tell it from a cell of text."""
    match cell:
        case str():
            return cell
        case bool():
            return [str(cell).upper()]
        case float() if cell.is_integer() and abs(cell) < 1e15:
            return [str(int(cell))]
        case float():
            return [f"{Decimal(f'{cell:.15g}'):f}"]  # Excel shows 15 digits; the rest is noise from binary fractions
        case datetime() if cell.time() == time():
            return [cell.date().isoformat()]
        case date():
            return [cell.isoformat()]
        case _:
            return [str(cell)]


if __name__ == "__main__":
    main()
