"""From bytes to tables. A file's kind is told by its content, because ERPs give the name .xls to anything."""

from collections.abc import Sequence
from dataclasses import replace

from scheduler.intake import limits
from scheduler.intake.choices import Choices
from scheduler.intake.findings import Unreadable
from scheduler.intake.formats import delimited
from scheduler.intake.formats.encoding import decode
from scheduler.intake.formats.markup import is_markup, markup_tables
from scheduler.intake.formats.table import KnownHeadings, Table

_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_OTHER_FILES = {b"%PDF-": "a PDF", b"\x89PNG": "a picture", b"\xff\xd8\xff": "a picture", b"\x1f\x8b": "compressed"}


def load_tables(data: bytes, choices: Choices, known: KnownHeadings, max_bytes: int, max_rows: int) -> Sequence[Table]:
    """The sheets of a workbook, or the one table of a text file."""
    if len(data) > max_bytes:
        raise Unreadable(
            f"The file is larger than {max_bytes // limits.MEGABYTE} MB, which is the limit. "
            "Leave out the rows and columns that are not needed."
        )
    for start, what in _OTHER_FILES.items():
        if data.startswith(start):
            raise Unreadable(f"This file is {what}. Export the table as CSV or .xlsx.")
    if data.startswith(_WORKBOOKS):
        from scheduler.intake.formats.workbook import workbook_tables  # here, so that a plain CSV does not wait for it

        return workbook_tables(data, max_rows)
    text, encoding, rivals = decode(data, choices.encoding, known.names)
    if is_markup(text):
        tables = markup_tables(text, max_rows)
    else:
        rows, separator = delimited.split(text, choices.separator, known.count, max_rows)
        tables = [Table(rows, separator=separator)]
    return [replace(table, encoding=encoding, other_encodings=rivals) for table in tables]
