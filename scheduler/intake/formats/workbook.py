"""Reads the sheets of an .xlsx, .xls or .ods workbook."""

import io
import json
import subprocess
import sys
import zipfile
import zlib
from functools import lru_cache
from pathlib import Path
from typing import Any

from scheduler.intake import limits
from scheduler.intake.findings import Unreadable
from scheduler.intake.formats.table import Merged, Stored, Table, filled_row, too_far, too_many_rows, trim
from scheduler.intake.formats.xlsx_survey import Survey, survey_sheets

_DAMAGED = (
    "This is not a workbook that can be read: it is damaged, of another kind, or has values far outside its table. "
    "Copy the table into a new workbook, or save it as CSV."
)
_ZIP_ERRORS = (zipfile.BadZipFile, zlib.error, ValueError, OSError, EOFError, RuntimeError, OverflowError)
_PATIENCE_SECONDS = 120


@lru_cache(maxsize=1)  # the preview reads the same file again with each choice
def workbook_tables(data: bytes, max_rows: int) -> tuple[Table, ...]:
    """Every worksheet. One that is past a limit carries a refusal instead of rows."""
    surveys = _survey_archive(data, max_rows) if data.startswith(b"PK") else {}
    answer = _ask_worker(data, max_rows, leave=[name for name, survey in surveys.items() if survey.refusal])
    if answer.get("locked"):
        raise Unreadable("This workbook is locked with a password. Save a copy without one.")
    return tuple(_table(sheet, surveys.get(sheet["name"], Survey()), max_rows) for sheet in answer["sheets"])


def _survey_archive(data: bytes, max_rows: int) -> dict[str, Survey]:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            unpacked = sum(member.file_size for member in archive.infolist())
            if unpacked > limits.MAX_UNPACKED_BYTES:
                raise Unreadable(
                    f"This workbook unpacks to {unpacked / limits.MEGABYTE:,.1f} MB; the limit is "
                    f"{limits.MAX_UNPACKED_BYTES // limits.MEGABYTE} MB. Save the one sheet alone, or as CSV."
                )
            if any(member.compress_type > zipfile.ZIP_DEFLATED for member in archive.infolist()):
                raise Unreadable(_DAMAGED)
            return survey_sheets(archive, max_rows)
    except _ZIP_ERRORS:
        raise Unreadable(_DAMAGED) from None


def _ask_worker(data: bytes, max_rows: int, leave: list[str]) -> dict[str, Any]:
    request = json.dumps({"max_rows": max_rows, "max_area": limits.MAX_SHEET_AREA, "leave": leave}).encode()
    command = [sys.executable, "-P", str(Path(__file__).with_name("workbook_worker.py"))]
    try:
        worker = subprocess.run(
            command, input=request + b"\n" + data, capture_output=True, check=True, timeout=_PATIENCE_SECONDS
        )
    except subprocess.SubprocessError:
        raise Unreadable(_DAMAGED) from None
    answer: dict[str, Any] = json.loads(worker.stdout)
    return answer


def _table(sheet: dict[str, Any], survey: Survey, max_rows: int) -> Table:
    if "rows" not in sheet:
        refusal = too_far(**sheet["too_far"]) if "too_far" in sheet else survey.refusal or too_many_rows(max_rows)
        return Table((), sheet["name"], sheet["hidden"], refusal=refusal)
    grid = {
        number: [trim(cell) if isinstance(cell, str) else Stored(cell[0]) for cell in cells]
        for number, cells in sheet["rows"]
    }
    for (number, column), digits in survey.digits.items():
        if column < len(cells := grid.get(number, [])) and isinstance(cells[column], Stored):
            cells[column] = Stored(cells[column].zfill(digits))
    for (number, column), error in survey.errors.items():
        if column < len(cells := grid.get(number, [])):
            cells[column] = error
    try:
        rows = [row for number, cells in grid.items() if (row := filled_row(number, cells))]
    except Unreadable as too_wide:
        return Table((), sheet["name"], sheet["hidden"], refusal=str(too_wide))
    return Table(
        rows, sheet["name"], sheet["hidden"], frozenset(survey.hidden_rows), list(map(Merged._make, sheet["merged"]))
    )
