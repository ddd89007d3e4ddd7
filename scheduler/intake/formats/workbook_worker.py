"""Prints a workbook's cells as JSON. Run as a script, with the request and the workbook on standard input.

calamine ends its whole process when a damaged file makes it ask for too much memory. It therefore runs in a process
of its own, which imports nothing of Shaftplan's so that it starts quickly.
"""

import io
import json
import sys
from contextlib import suppress
from datetime import date, datetime, time
from decimal import Decimal

from python_calamine import CalamineSheet, CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

_MAX_MEMORY = 2**30


def main() -> None:
    _limit_memory()
    request = json.loads(sys.stdin.buffer.readline())
    try:
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(sys.stdin.buffer.read()))
    except PasswordError:
        print(json.dumps({"locked": True}))
        return
    sheets = [
        {
            "name": sheet.name,
            "hidden": sheet.visible != SheetVisibleEnum.Visible,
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
        "merged": [(left, top + 1, bottom + 1) for (top, left), (bottom, _) in sheet.merged_cell_ranges or ()],
    }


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
