"""Splits text into cells: CSV, TSV, printed lists and rows pasted from a spreadsheet."""

import csv
import re
from collections import Counter
from collections.abc import Iterator
from itertools import chain, islice

from scheduler.intake import limits
from scheduler.intake.findings import Unreadable
from scheduler.intake.formats.table import Recognise, Row, text_rows, too_many_rows

# On a tie the earlier wins: a comma is the likeliest to be a part of the cells.
_USUAL_SEPARATORS = "\t;|,"
_RARE_SEPARATORS = "，；~^\x1f: "
_DECLARED = re.compile(r'"?sep=([^"\r\n])"?[,;\t]*(?:\r\n|\r|\n)', re.IGNORECASE)
_LINE = re.compile(r"(?s:(?=.))[^\r\n]*(?:\r{0,2}\n|\r)?")
_WIDE_GAP = re.compile(r" {2,}")
_SAMPLE = 100_000
_LONGEST_LOOSE_LINE = 5_000


def split(text: str, chosen: str | None, recognise: Recognise, max_rows: int) -> tuple[list[Row], str]:
    """The rows of `text`, and the separator that they were split at."""
    if (text.count("\n") or text.count("\r")) > max_rows + limits.MAX_BLANK_LINES:
        raise Unreadable(too_many_rows(max_rows))
    if declared := _DECLARED.match(text):
        text = text[declared.end() :]  # Excel hides this line, so it has no row number
    separator = chosen or (declared[1] if declared else _likeliest_separator(text[:_SAMPLE], recognise))
    return text_rows(_records(text, separator), max_rows), separator


def _likeliest_separator(sample: str, recognise: Recognise) -> str:
    def fit(separator: str) -> tuple[int, int]:
        """The most headings found in one row, then how many rows are split alike."""
        if separator not in sample:
            return 0, 0
        records = list(islice(filter(any, _records(sample, separator)), limits.HEADER_ROWS))
        widths = Counter(len(record) for record in records if len(record) > 1)
        most = max((recognise(record[: limits.MAX_COLUMNS]) for record in records if len(record) > 1), default=0)
        return most if most > 1 else 0, max(widths.values(), default=0)

    fits = {separator: fit(separator) for separator in _USUAL_SEPARATORS}
    if not any(headings for headings, _ in fits.values()):
        fits |= {separator: rare for separator in _RARE_SEPARATORS if (rare := fit(separator))[0]}
    best = max(fits, key=fits.__getitem__)
    return best if any(fits[best]) else ","


def _records(text: str, separator: str) -> Iterator[list[str]]:
    lines = _lines(text)
    if separator == " " and _WIDE_GAP.search(text, 0, _SAMPLE) and '"' not in text:
        yield from (_WIDE_GAP.split(line.strip()) for line in lines)
        return
    taken: list[str] = []

    def noting(source: Iterator[str]) -> Iterator[str]:
        for line in source:
            taken.append(line)
            yield line

    again: Iterator[str] = iter(())
    width = 0  # of the last row that was split without trouble
    while True:
        try:
            for record in csv.reader(
                noting(chain(again, lines)), delimiter=separator, skipinitialspace=True, strict=True
            ):
                if '"' in taken[0] and _has_loose_marks(taken, record, separator, width):
                    raise csv.Error
                taken.clear()
                width = len(record) if len(record) > 1 else width
                # An Excel that expects another separator saves each line as a single cell, in quotation marks.
                is_whole_line = len(record) == 1 and record[0].count(separator) > 2 and record[0].isprintable()
                yield _split_leniently(record[0], separator) if is_whole_line else record
            return
        except csv.Error:
            # A stray quotation mark must not swallow the rows below, so its line is split alone.
            yield _split_at_loose_marks(taken[0], separator, width) or _split_leniently(taken[0], separator)
            again = iter([*taken[1:], *again])
            taken.clear()


def _has_loose_marks(lines: list[str], record: list[str], separator: str, width: int) -> bool:
    """Whether ditto or inch marks have joined cells or `lines` into `record`, though they pass for proper quoting."""
    if len(lines) == 1:
        return len(record) < width and bool(_split_at_loose_marks(lines[0], separator, width))
    cells = _split_at_loose_marks(lines[0], separator, width)
    return any(cell.endswith('"') for cell in cells) and lines[1].count(separator) >= width - 1


def _split_at_loose_marks(line: str, separator: str, width: int) -> list[str]:
    """The `width` cells of a line with ditto marks, or with inch marks within quotes. Empty if it has another size."""
    line = line.rstrip("\r\n")
    cells = line.split(separator)
    if any('"' in cell and cell.strip() != '"' for cell in cells) and len(line) <= _LONGEST_LOOSE_LINE:
        mark = re.escape(separator)
        found = re.findall(rf'(?:"(?!{mark})(.*?)"|([^{mark}]*))(?:{mark})', line + separator)
        cells = [quoted.replace('""', '"') or bare for quoted, bare in found]
    return cells if len(cells) == width else []


def _split_leniently(line: str, separator: str) -> list[str]:
    line = line.rstrip("\r\n")
    if line.count('"') % 2 or len(line) >= csv.field_size_limit():
        return line.split(separator)
    return next(csv.reader([line], delimiter=separator, skipinitialspace=True))


def _lines(text: str) -> Iterator[str]:
    for number, line in enumerate(_LINE.finditer(text), start=1):
        if len(line[0]) > limits.MAX_LINE_LENGTH:
            raise Unreadable(f"Line {number} has more than {limits.MAX_LINE_LENGTH:,} characters: this is no table.")
        yield line[0]
