"""The coloured shaft-by-day grid that is pinned on the wall."""

from datetime import date, timedelta
from functools import cache
from itertools import cycle

from xlsxwriter import Workbook

from scheduler import wording
from scheduler.domain import Problem, Result
from scheduler.reports.colours import DAY_OFF, INK, LATE, order_colours, pale
from scheduler.reports.workbook.sheet import A3, HEADER, MAX_COLUMNS, Cell, Sheet, Style, width_for

MAX_CELLS = 2_000_000  # more make the workbook too slow to open
MAX_COLOURS = 120  # each has a pale twin, and Excel documents a limit of 256 fills
SHAFTS_PER_PAGE = 60
LEGEND = (
    "Each cell: order, side and stage. Pale and italic: stage 1. Red line and !: after the due date. Grey: no work."
)

_SMALL_PRINT = 9 / 11  # widths are counted in letters of the usual size
_BOX: Style = {"align": "center", "valign": "vcenter", "font_size": 9, "bottom": 1, "bottom_color": "#ffffff"}
_HEADING: Style = {**HEADER, **_BOX}
_CLOSED: Style = {**_BOX, "bg_color": DAY_OFF}


def add_grid(book: Workbook, result: Result) -> str | None:
    """Returns a sentence if the sheet cannot hold the whole plan."""
    sheet, problem = Sheet(book, "Shafts by day"), result.problem
    start, capacity = problem.settings.start, problem.settings.capacity
    length = ((result.plan.last_date or start) - start).days + 1
    days = [start + timedelta(offset) for offset in range(min(length, MAX_COLUMNS - 1, MAX_CELLS // capacity))]
    working = [problem.calendar.is_working(day) for day in days]

    sheet.add_row([sheet.cell(LEGEND, {"italic": True, "font_size": 9})])
    day_heading = {**_HEADING, "num_format": "ddd d mmm yy", "shrink": True}
    day_off_heading = {**_CLOSED, "num_format": "d"}
    headings = (
        sheet.cell(day, day_heading if works else day_off_heading) for day, works in zip(days, working, strict=True)
    )
    sheet.add_row([sheet.cell("Shaft", _HEADING), *headings], height=21)

    idle, closed = sheet.cell(None), sheet.cell(None, _CLOSED)
    empty_row = [idle if works else closed for works in working]
    rows = [empty_row.copy() for _ in range(capacity)]
    _mark_outages(sheet, problem, working, rows)
    _place_tasks(sheet, result, days, rows)
    for shaft, cells in enumerate(rows, start=1):
        sheet.add_row([sheet.cell(shaft, _HEADING), *cells])

    width = width_for((f"{order.order_id} A2" for order in problem.orders), 13, 22) * _SMALL_PRINT
    sheet.finish([6, *(width if works else 2.7 for works in working)])
    _set_up_printing(sheet, capacity, len(days))
    if len(days) == length:
        return None
    return f"The plan is too long for one grid, so the Shafts by day sheet ends on {wording.day(days[-1])}."


def _mark_outages(sheet: Sheet, problem: Problem, working: list[bool], rows: list[list[Cell]]) -> None:
    out, start = sheet.cell("out", _CLOSED), problem.settings.start
    for outage in problem.outages:
        if outage.shaft <= len(rows):
            first, last = (outage.first_day - start).days, (outage.last_day - start).days
            for column in range(max(first, 0), min(last + 1, len(working))):
                if working[column]:
                    rows[outage.shaft - 1][column] = out


def _place_tasks(sheet: Sheet, result: Result, days: list[date], rows: list[list[Cell]]) -> None:
    orders = result.problem.orders
    colours = dict(zip(result.problem.orders_by_id, cycle(order_colours(orders[:MAX_COLOURS]).values()), strict=False))
    due_dates = {order.order_id: order.due_date for order in orders}
    columns = {day: column for column, day in enumerate(days)}

    @cache
    def cell(order_id: str, side: str, stage: int, late: bool) -> Cell:
        colour = colours[order_id]
        style = {**_BOX, "font_color": INK, "shrink": True, "num_format": "@"}
        style |= {"bg_color": pale(colour), "italic": True} if stage == 1 else {"bg_color": colour, "bold": True}
        if late:
            style |= {"bottom": 2, "bottom_color": LATE}
        return sheet.cell(f"{order_id} {side}{stage}{'!' if late else ''}", style)

    for day, shaft, order_id, side, stage, _ in result.plan.tasks:
        if day not in columns:
            break
        rows[shaft - 1][columns[day]] = cell(order_id, side, stage, day > due_dates[order_id])


def _set_up_printing(sheet: Sheet, capacity: int, days: int) -> None:
    layout = sheet.layout
    layout.print_area(1, 0, capacity + 1, days)  # the footer has the legend
    layout.freeze_panes(2, 1)
    layout.repeat_rows(1)
    layout.repeat_columns(0)
    layout.set_landscape()
    layout.set_paper(A3)
    layout.fit_to_pages(0, -(-capacity // SHAFTS_PER_PAGE))
    layout.set_footer(f"&LShaftplan. {LEGEND}&RPage &P of &N")
