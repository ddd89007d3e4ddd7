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
            "rows": None
            if sheet.name in request["leave"]
            else _rows(workbook.get_sheet_by_name(sheet.name), request["max_rows"]),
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


def _rows(sheet: CalamineSheet, max_rows: int) -> list[tuple[int, list[str | list[str]]]] | None:
    """The number and cells of each row that holds something; None if there are too many."""
    if sheet.start is None:
        return []
    margin: list[str | list[str]] = [""] * sheet.start[1]  # iter_rows begins at row 1, but at the first column in use
    rows = []
    for number, cells in enumerate(sheet.iter_rows(), start=1):
        if cells.count("") < len(cells):
            rows.append((number, margin + [cell if isinstance(cell, str) else _stored(cell) for cell in cells]))
            if len(rows) > max_rows:
                return None
    return rows


def _stored(cell: object) -> list[str]:
    """A number or a date as text, in a list to tell it from a cell of text."""
    match cell:
        case bool():
            return [str(cell).upper()]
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
