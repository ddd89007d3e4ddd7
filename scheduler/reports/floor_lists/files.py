"""The lists as tables. The work list has an empty column `made`; filled in, it can be uploaded as progress."""

from collections.abc import Mapping, Sequence
from io import BytesIO
from typing import NamedTuple

from xlsxwriter import Workbook

from scheduler.domain.fields import Kind
from scheduler.replanning.shop_floor import WorkList
from scheduler.reports.csv_files import table_csv
from scheduler.reports.workbook.sheet import Sheet, Value, add_header, style_of, width_for

WORK_COLUMNS: dict[str, Kind] = {
    "shaft": "whole",
    "first_day": "date",
    "last_day": "date",
    "order_id": "text",
    "customer": "text",
    "side": "text",
    "stage": "whole",
    "quantity": "whole",
    "changeover": "flag",
    "machine": "text",
    "part": "text",
    "made": "whole",
}
CHANGEOVER_COLUMNS: dict[str, Kind] = {
    "date": "date",
    "shaft": "whole",
    "machine": "text",
    "from_order_id": "text",
    "from_side": "text",
    "order_id": "text",
    "side": "text",
    "stage": "whole",
    "part": "text",
}


class Table(NamedTuple):
    title: str
    columns: Mapping[str, Kind]
    rows: Sequence[Sequence[Value]]


def work_table(work: WorkList) -> Table:
    """A row for each run. `changeover` is yes wherever the shaft has to be set up, for its first work too."""
    rows = [
        (
            *(run.shaft, run.first_day, run.last_day, run.order.order_id, run.order.customer, run.side, run.stage),
            *(
                run.quantity,
                "no" if run.start == "goes on" else "yes",
                work.machine_of[run.shaft],
                run.order.part,
                None,
            ),
        )
        for run in work.runs
    ]
    return Table("Shop-floor list", WORK_COLUMNS, rows)


def changeover_table(work: WorkList) -> Table:
    rows: list[Sequence[Value]] = [
        (
            *(run.first_day, run.shaft, work.machine_of[run.shaft]),
            *(run.after or ("", "")),
            *(run.order.order_id, run.side, run.stage, run.order.part),
        )
        for run in work.changeovers
    ]
    return Table("Changeovers", CHANGEOVER_COLUMNS, rows)


def list_csv(table: Table) -> bytes:
    return table_csv(list(table.columns), table.rows)


def list_xlsx(table: Table) -> bytes:
    """The CSV file's rows and headings. Unlike that file, it keeps an id such as 004170 when Excel saves it."""
    file = BytesIO()
    with Workbook(file, {"in_memory": True}) as book:
        sheet = Sheet(book, table.title)
        styles = [style_of(kind) for kind in table.columns.values()]
        add_header(sheet, list(table.columns), styles, len(table.rows))
        for row in table.rows:
            sheet.add_row(map(sheet.cell, row, styles))
        sheet.layout.set_landscape()
        sheet.finish(
            18 if kind == "date" else width_for([name, *(str(row[at]) for row in table.rows)], 10, 40) + 1
            for at, (name, kind) in enumerate(table.columns.items())
        )
    return file.getvalue()
