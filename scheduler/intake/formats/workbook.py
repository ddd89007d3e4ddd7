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
from scheduler.intake.formats.ods_survey import survey_ods
from scheduler.intake.formats.survey import Survey
from scheduler.intake.formats.table import Merged, Stored, Table, filled_row, too_far, too_many_rows, trim
from scheduler.intake.formats.xlsx_survey import survey_xlsx

_DAMAGED = (
    "This is not a workbook that can be read: it is damaged, of another kind, or has values far outside its table. "
    "Copy the table into a new workbook, or save it as CSV."
)
_LOCKED = "This workbook is protected by a password. Open it, and save a copy without the password."
# An .xlsx with a password is wrapped in the container of an .xls, as a stream of this name.
_ENCRYPTED_PACKAGE = "EncryptedPackage".encode("utf-16-le")
_ZIP_ERRORS = (zipfile.BadZipFile, zlib.error, ValueError, OSError, EOFError, RuntimeError, OverflowError)
_PATIENCE_SECONDS = 120


@lru_cache(maxsize=1)  # the preview reads the same file again with each choice
def workbook_tables(data: bytes, max_rows: int) -> tuple[Table, ...]:
    """Every worksheet. One that is past a limit carries a refusal instead of rows."""
    if not data.startswith(b"PK") and _ENCRYPTED_PACKAGE in data:
        raise Unreadable(_LOCKED)
    surveys = _survey_archive(data, max_rows) if data.startswith(b"PK") else {}
    answer = _ask_worker(data, max_rows, leave=[name for name, survey in surveys.items() if survey.refusal])
    if answer.get("locked"):
        raise Unreadable(_LOCKED)
    return tuple(
        _table(sheet, surveys.get(sheet["name"]) or _workers_survey(sheet), max_rows) for sheet in answer["sheets"]
    )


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
            names = archive.namelist()
            if "META-INF/manifest.xml" in names and b"encryption-data" in archive.read("META-INF/manifest.xml"):
                raise Unreadable(_LOCKED)
            return (survey_ods if "content.xml" in names else survey_xlsx)(archive, max_rows)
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


def _workers_survey(sheet: dict[str, Any]) -> Survey:
    """An .xls can only be surveyed by loading it, which is left to the worker."""
    found = sheet.get("survey", {})
    errors, uncalculated, formats = (
        {(row, column): text for row, column, text in found.get(name, ())}
        for name in ("errors", "uncalculated", "formats")
    )
    return Survey("", found.get("from_1904", False), set(found.get("hidden_rows", ())), errors, uncalculated, formats)


def _table(sheet: dict[str, Any], survey: Survey, max_rows: int) -> Table:
    if "rows" not in sheet:
        refusal = too_far(**sheet["too_far"]) if "too_far" in sheet else survey.refusal or too_many_rows(max_rows)
        return Table((), sheet["name"], sheet["hidden"], refusal=refusal)
    grid = {
        number: [trim(cell) if isinstance(cell, str) else Stored(cell[0]) for cell in cells]
        for number, cells in sheet["rows"]
    }
    survey.correct(grid)
    try:
        rows = [row for number, cells in sorted(grid.items()) if (row := filled_row(number, cells))]
    except Unreadable as too_wide:
        return Table((), sheet["name"], sheet["hidden"], refusal=str(too_wide))
    merged = list(map(Merged._make, sheet["merged"]))
    return Table(rows, sheet["name"], sheet["hidden"], frozenset(survey.hidden_rows), merged, survey.from_1904)
