"""The plan as one Excel workbook: summary, lateness, the shaft-by-day grid, and the schedule."""

from io import BytesIO

from xlsxwriter import Workbook

from scheduler.domain import Result
from scheduler.reports.workbook.grid import add_grid
from scheduler.reports.workbook.lists import add_lateness, add_schedule
from scheduler.reports.workbook.overview import fill_summary
from scheduler.reports.workbook.sheet import Sheet

__all__ = ["workbook_xlsx"]


def workbook_xlsx(result: Result, currency: str = "") -> bytes:
    """Where a plan is too large for a sheet, the sheet holds its first days, and the summary says so."""
    file = BytesIO()
    with Workbook(file, {"in_memory": True}) as book:
        book.set_properties({"title": "Shaftplan schedule"})
        summary = Sheet(book, "Summary")
        add_lateness(book, result, currency)
        cuts = [add_grid(book, result), add_schedule(book, result)]
        fill_summary(summary, result, [cut for cut in cuts if cut], currency)
    return file.getvalue()
