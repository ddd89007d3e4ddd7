"""The one way from a file to records: bytes, table, columns, values, records."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from scheduler.intake.choices import ENCODINGS, Choices, Repairs
from scheduler.intake.columns.column_values import read_values
from scheduler.intake.columns.entries import Entries
from scheduler.intake.columns.filling import cells_by_field
from scheduler.intake.columns.headings import Headings
from scheduler.intake.columns.kind import Kind, T
from scheduler.intake.columns.layout import Layout, find_layout
from scheduler.intake.columns.rows import RowSorter, first_words, is_total_alone, shifted_rows, swallowed_rows
from scheduler.intake.columns.schema import Holds
from scheduler.intake.columns.sheets import choose_table
from scheduler.intake.findings import Finding, Unreadable, listed, quoted, rows_named
from scheduler.intake.formats.encoding import LOST
from scheduler.intake.formats.source import load_tables
from scheduler.intake.formats.table import Row, Table, trim
from scheduler.intake.reading import Reading, Understood

_FIRST_ROWS = 5


def read_table(
    kind: Kind[T], data: bytes, name: str = "", choices: Choices | None = None, repairs: Repairs | None = None
) -> Reading[T]:
    """Read `data` as a table of this kind. Whatever is wrong with it is in the reading, and is not raised."""
    choices, headings = choices or Choices(), Headings(kind.fields)
    understood = Understood()
    try:
        tables = load_tables(data, choices, headings, kind.max_bytes, kind.max_rows)
        understood = Understood(sheets=tuple(table.sheet for table in tables if table.sheet is not None))
        table = choose_table(tables, kind, choices.sheet, headings)
        understood = replace(understood, sheet=table.sheet, encoding=table.encoding, separator=table.separator)
        layout = find_layout(table, kind, choices, headings)
        if kind.arrange:
            kind.arrange(layout)
        understood = _with_layout(understood, layout, kind)
        if layout.questions:
            return Reading(name, understood, questions=tuple(layout.questions))
        entries = _entries(table, layout, kind, headings, choices, repairs or Repairs(), understood.clean)
        if kind.screen:
            kind.screen(entries)
        read_values(entries, kind.fields, table.separator)
        _check_encoding(entries, kind, table)
        if kind.prepare:
            kind.prepare(entries)
        _fault_blanks(entries, kind)
        records = () if entries.questions else tuple(kind.build(entries))
    except Unreadable as unreadable:
        return Reading(name, understood, questions=(unreadable.finding,))
    return _outcome(Reading(name, replace(understood, formats=entries.formats), records), entries, choices.skip_faulty)


def _with_layout(understood: Understood, layout: Layout, kind: Kind[Any]) -> Understood:
    own_headings = bool(layout.header.cells) and all(heading in kind.by_key for heading in layout.header.cells)
    return replace(
        understood,
        header_row=layout.header.number,
        headings=layout.headings,
        first_rows=tuple(layout.body[:_FIRST_ROWS]),
        columns=layout.columns,
        clean=own_headings and understood.separator == ",",
    )


def _entries(
    table: Table, layout: Layout, kind: Kind[Any], headings: Headings, choices: Choices, repairs: Repairs, clean: bool
) -> Entries:
    sorter = RowSorter(layout, kind, headings)
    rows = [_repaired(row, layout, repairs) for row in sorter.kept] if repairs.cells else sorter.kept
    cells = cells_by_field(rows, table, layout, kind, clean)
    entries = Entries(layout, rows, cells, clean, choices, warnings=layout.warnings, left_out=repairs.left_out)
    entries.totals += [*(row for row in layout.above if any(map(is_total_alone, row.cells))), *sorter.totals]
    entries.skipped += [Finding(f"Above the headings: {first_words(row)}.", row.number) for row in layout.above]
    entries.skipped += sorter.skipped
    untouched = [row for row in rows if row.number not in repairs.cells] if repairs.cells else rows
    entries.faults += [*shifted_rows(untouched, table, layout), *swallowed_rows(untouched, table, layout)]
    if table.hidden_rows and (hidden := [row.number for row in rows if row.number in table.hidden_rows]):
        entries.warn("", f"Rows that are hidden or filtered out in the workbook were read too: {listed(hidden)}.")
    return entries


def _repaired(row: Row, layout: Layout, repairs: Repairs) -> Row:
    if row.number not in repairs.cells:
        return row
    cells = [row.cell(column) for column in range(len(layout.headings))]
    for key, text in repairs.cells[row.number].items():
        # An unchanged cell stays the same object, which knows whether a workbook stored it as a number.
        if key in layout.columns and cells[layout.columns[key]] != text:
            cells[layout.columns[key]] = trim(text)
    return row._replace(cells=tuple(cells))


def _check_encoding(entries: Entries, kind: Kind[Any], table: Table) -> None:
    """A doubt about the encoding matters only if it touches text that is kept."""
    kept = [
        each.key for each in kind.fields if each.holds is Holds.TEXT and not each.aside and each.key in entries.cells
    ]
    foreign = {cell: key for key in kept for cell in dict.fromkeys(entries.cells[key]) if not cell.isascii()}
    if foreign and table.encoding and table.other_encodings:
        others = listed([ENCODINGS[other] for other in table.other_encodings], last_word="or")
        question = (
            f"The file does not say its encoding. As {ENCODINGS[table.encoding]} it has "
            f"{quoted(next(iter(foreign)))}, but it could be {others} or another."
        )
        entries.questions.append(Finding(question, choice="encoding", answers=(table.encoding, *table.other_encodings)))
    elif damaged := [cell for cell in foreign if LOST in cell]:
        entries.warn(foreign[damaged[0]], f"The file has damaged characters, in {listed([*map(quoted, damaged)])}.")


def _fault_blanks(entries: Entries, kind: Kind[Any]) -> None:
    skipped = {finding.row for finding in entries.skipped}
    for key, cells in entries.cells.items():
        if (key in kind.required or key == "unit_price") and not all(cells):
            field = kind.by_key[key]
            way_out = "Write yes or no." if field.holds is Holds.YES_NO else f"Fill in the {field.label.lower()}."
            for index, (cell, value) in enumerate(zip(cells, entries.values[key], strict=True)):
                if not cell and value is None and entries.rows[index].number not in skipped:
                    entries.fault(index, key, f"The cell is blank. {way_out}")


def _outcome(reading: Reading[T], entries: Entries, skip_faulty: bool) -> Reading[T]:
    no_records = {finding.row for finding in entries.skipped}
    faults = _by_row([fault for fault in entries.faults if fault.row not in no_records])
    faulty = {fault.row for fault in faults if fault.row}
    left_out = entries.left_out | faulty if skip_faulty else entries.left_out
    skipped = [replace(fault, message=f"{fault.message} Left out.") for fault in faults if fault.row in left_out]
    skipped += [Finding("Left out.", number) for number in left_out - faulty]
    if left_out:
        entries.warn("", f"Left out on purpose: {rows_named(sorted(left_out))}.")
    unread = (left_out | faulty) - no_records
    sound = set(entries.sound() if entries.lines and not entries.questions else ())
    return replace(
        reading,
        lines=tuple(line for index, line in entries.lines.items() if index in sound),
        closed_lines=tuple(entries.closed),
        unread_lines=tuple(line for line in entries.lines.values() if line.row in unread),
        given_fields=entries.given_fields,
        questions=tuple(entries.questions),
        faults=tuple(fault for fault in faults if fault.row not in left_out),
        warnings=tuple(entries.warnings),
        skipped=_by_row(entries.skipped + skipped),
        faulty_cells={
            row.number: {key: cells[index] for key, cells in entries.cells.items()}
            for index, row in enumerate(entries.rows if faulty else ())
            if row.number in faulty
        },
    )


def _by_row(findings: Sequence[Finding]) -> tuple[Finding, ...]:
    return tuple(sorted(findings, key=lambda finding: finding.row or 0))
