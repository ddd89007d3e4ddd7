"""The workbook's two lists: a row for each order, and a row for each shaft-day."""

from bisect import bisect_left
from collections.abc import Iterable, Sequence
from functools import cache, partial

from xlsxwriter import Workbook

from scheduler import wording
from scheduler.domain import Result, Task
from scheduler.reports.colours import LATE
from scheduler.reports.tables import COLUMN_TITLES, LatenessRow, lateness_rows, lateness_totals
from scheduler.reports.workbook.sheet import BOLD, DATE, HEADER, MAX_ROWS, MONEY, TEXT, WHOLE, Sheet, Style, width_for

_STYLES: dict[str, Style] = {
    "order_id": TEXT,
    "customer": TEXT,
    "date": DATE,
    "due_date": DATE,
    "completion_date": DATE,
    "revenue": MONEY,
    "penalty": MONEY,
}


def add_lateness(book: Workbook, result: Result) -> None:
    sheet, orders = Sheet(book, "Lateness"), result.problem.orders
    columns = [*LatenessRow._fields, *(["customer"] if any(order.customer for order in orders) else [])]
    _add_header(sheet, columns, len(orders))
    on_time = [_style(column) for column in columns]
    late = [{**style, "font_color": LATE} for style in on_time]
    for row, order in zip(lateness_rows(result), orders, strict=True):
        values = row._asdict() | {"customer": order.customer}
        sheet.add_row(map(sheet.cell, map(values.get, columns), late if row.days_late else on_time))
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
    _add_header(sheet, Task._fields, len(tasks))
    days, shafts, ids, sides, stages, quantities = (
        cache(partial(sheet.cell, style=_style(column))) for column in Task._fields
    )
    for day, shaft, order_id, side, stage, quantity in tasks:
        sheet.add_row((days(day), shafts(shaft), ids(order_id), sides(side), stages(stage), quantities(quantity)))
    sheet.finish(_widths(result, Task._fields))
    return cut


def _style(column: str) -> Style:
    style = _STYLES.get(column, WHOLE)
    return {**style, "align": "left", "indent": 1} if style is TEXT else {**style, "align": "right"}


def _add_header(sheet: Sheet, columns: Sequence[str], rows: int) -> None:
    # Two lines high, so that the filter buttons lie under the titles and not over them.
    titles = (sheet.cell(COLUMN_TITLES[each], {**_style(each), **HEADER, "valign": "top"}) for each in columns)
    sheet.add_row(titles, height=31)
    sheet.layout.freeze_panes(1, 0)
    sheet.layout.repeat_rows(0)
    sheet.layout.autofilter(0, 0, rows, len(columns) - 1)


def _widths(result: Result, columns: Iterable[str]) -> list[int]:
    orders, totals = result.problem.orders, lateness_totals(result)
    widths = {
        "order_id": width_for((order.order_id for order in orders), 12, 40),
        "customer": width_for((order.customer for order in orders), 16, 40),
        **{column: width_for([f"{total:,.2f}"], 14, 30) for column, total in totals.items()},
        **dict.fromkeys(("shaft", "side", "stage"), 9),
    }
    return [widths.get(column, 18) for column in columns]
