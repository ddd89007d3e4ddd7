"""The workbook's two lists: a row for each order, and a row for each shaft-day."""

from bisect import bisect_left
from collections.abc import Iterable, Sequence
from functools import cache, partial

from xlsxwriter import Workbook

from scheduler import wording
from scheduler.domain import ORDER_FIELDS, Result
from scheduler.reports.colours import LATE
from scheduler.reports.tables import (
    COLUMNS,
    column_title,
    lateness_columns,
    lateness_rows,
    lateness_totals,
    order_columns,
    schedule_columns,
)
from scheduler.reports.workbook.sheet import BOLD, MAX_ROWS, Sheet, Style, add_header, style_of, width_for

_LAST_COLUMNS = ("part", "delivery_date")  # so that the customer keeps its place after the penalty


def add_lateness(book: Workbook, result: Result, currency: str) -> None:
    """The columns of lateness.csv, and every other field that some order fills."""
    sheet, orders = Sheet(book, "Lateness"), result.problem.orders
    in_use = dict.fromkeys([*lateness_columns(result.problem), *order_columns(orders)])
    columns = sorted(in_use, key=lambda column: column in _LAST_COLUMNS)
    on_time = _add_header(sheet, result, columns, len(orders), currency)
    late = [{**style, "font_color": LATE} for style in on_time]
    for row, order in zip(lateness_rows(result), orders, strict=True):
        values = (getattr(row if column in row._fields else order, column) for column in columns)
        sheet.add_row(map(sheet.cell, values, late if row.days_late else on_time))
    sheet.add_row()  # so that sorting and filtering leave the totals alone
    totals = {"order_id": "Total", **lateness_totals(result)}
    sheet.add_row(
        sheet.cell(totals.get(column), {**style, **BOLD, "top": 1})
        for column, style in zip(columns, on_time, strict=True)
    )
    sheet.layout.set_landscape()
    sheet.finish(_widths(result, columns))


def add_schedule(book: Workbook, result: Result) -> str | None:
    """Returns a sentence if the sheet cannot hold the whole plan."""
    sheet, tasks, cut = Sheet(book, "Schedule"), result.plan.tasks, None
    if len(tasks) >= MAX_ROWS:
        tasks = tasks[: bisect_left(tasks, tasks[MAX_ROWS - 1].date, key=lambda task: task.date)]
        cut = (
            f"The plan has more rows than an Excel sheet, so the Schedule sheet ends on {wording.day(tasks[-1].date)}. "
            "The schedule's CSV file has them all."
        )
    settings, columns = result.problem.settings, schedule_columns(result.problem.settings)
    styles = _add_header(sheet, result, columns, len(tasks))
    days, shafts, ids, sides, stages, quantities, *more = (cache(partial(sheet.cell, style=style)) for style in styles)
    endings = [[machines(settings.machine_of(shaft)) for machines in more] for shaft in range(settings.capacity + 1)]
    for day, shaft, order_id, side, stage, quantity in tasks:
        cells = days(day), shafts(shaft), ids(order_id), sides(side), stages(stage), quantities(quantity)
        sheet.add_row((*cells, *endings[shaft]))
    sheet.finish(_widths(result, columns))
    return cut


def _add_header(sheet: Sheet, result: Result, columns: Sequence[str], rows: int, currency: str = "") -> list[Style]:
    """Returns the style of each column."""
    styles = [style_of(COLUMNS[column].kind) for column in columns]
    add_header(sheet, [column_title(column, result.problem.settings, currency) for column in columns], styles, rows)
    return styles


def _widths(result: Result, columns: Iterable[str]) -> list[int]:
    orders, totals = result.problem.orders, lateness_totals(result)
    texts = [name for name, field in ORDER_FIELDS.items() if field.kind == "text"]
    widths = {
        **{name: width_for((getattr(order, name) for order in orders), 14, 40) for name in texts},
        **{column: width_for([f"{total:,.2f}"], 14, 30) for column, total in totals.items()},
        **dict.fromkeys(("shaft", "side", "stage", "sides", "max_shafts"), 9),
        "machine": width_for((machine.name for machine in result.problem.settings.machines), 14, 40),
    }
    return [widths.get(column, 18) for column in columns]
