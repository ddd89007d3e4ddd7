"""The coloured shaft-by-day grid that is pinned on the wall."""

from datetime import date, timedelta
from functools import cache
from itertools import cycle

from xlsxwriter import Workbook

from scheduler import wording
from scheduler.domain import Problem, Result, Settings
from scheduler.reports.colours import DAY_OFF, INK, LATE, order_colours, pale
from scheduler.reports.workbook.sheet import A3, HEADER, MAX_COLUMNS, TEXT, Cell, Sheet, Style, width_for

MAX_CELLS = 2_000_000  # more make the workbook too slow to open
MAX_COLOURS = 120  # each has a pale twin, and Excel documents a limit of 256 fills
SHAFTS_PER_PAGE = 60
LEGEND = "Each cell: order, side and stage. Pale and italic: stage 1. Red line and !: makes it late. Grey: no work."

_SMALL_PRINT = 9 / 11  # widths are counted in letters of the usual size
_BOX: Style = {"align": "center", "valign": "vcenter", "font_size": 9, "bottom": 1, "bottom_color": "#ffffff"}
_HEADING: Style = {**HEADER, **_BOX}
_CLOSED: Style = {**_BOX, "bg_color": DAY_OFF}


def add_grid(book: Workbook, result: Result) -> str | None:
    """Returns a sentence if the sheet cannot hold the whole plan."""
    sheet, problem = Sheet(book, "Shafts by day"), result.problem
    start, capacity = problem.settings.start, problem.settings.capacity
    titles = ["Machine", "Shaft"] if problem.settings.machines else ["Shaft"]
    length = ((result.plan.last_date or start) - start).days + 1
    days = [
        start + timedelta(offset) for offset in range(min(length, MAX_COLUMNS - len(titles), MAX_CELLS // capacity))
    ]
    working = [problem.calendar.is_working(day) for day in days]

    sheet.add_row([sheet.cell(LEGEND, {"italic": True, "font_size": 9})])
    day_heading = {**_HEADING, "num_format": "ddd d mmm yy", "shrink": True}
    day_off_heading = {**_CLOSED, "num_format": "d"}
    headings = (
        sheet.cell(day, day_heading if works else day_off_heading) for day, works in zip(days, working, strict=True)
    )
    sheet.add_row([*(sheet.cell(title, _HEADING) for title in titles), *headings], height=21)

    idle, closed = sheet.cell(None), sheet.cell(None, _CLOSED)
    empty_row = [idle if works else closed for works in working]
    rows = [empty_row.copy() for _ in range(capacity)]
    _mark_outages(sheet, problem, working, rows)
    _place_tasks(sheet, result, days, rows)
    for shaft, cells in enumerate(rows, start=1):
        sheet.add_row([*_row_headings(sheet, problem.settings, shaft), *cells])

    width = width_for((f"{order.order_id} A2" for order in problem.orders), 13, 22) * _SMALL_PRINT
    names = [machine.name for machine in problem.settings.machines]
    machine_width = [width_for(names, 9, 30)] if names else []
    sheet.finish([*machine_width, 6, *(width if works else 2.7 for works in working)])
    _rule_off_machines(sheet, problem.settings, len(titles) + len(days))
    _set_up_printing(sheet, capacity, len(titles), len(days))
    if len(days) == length:
        return None
    return f"The plan is too long for one grid, so the Shafts by day sheet ends on {wording.day(days[-1])}."


def _row_headings(sheet: Sheet, settings: Settings, shaft: int) -> list[Cell]:
    number = sheet.cell(shaft, _HEADING)
    if not settings.machines:
        return [number]
    # The name is in every row, so that a page or a filter that begins within a machine still shows it.
    is_first = shaft == 1 or settings.machine_of(shaft - 1) != settings.machine_of(shaft)
    style = {**_HEADING, **TEXT, "align": "left", **({} if is_first else {"bold": False, "font_color": DAY_OFF})}
    return [sheet.cell(settings.machine_of(shaft), style), number]


def _rule_off_machines(sheet: Sheet, settings: Settings, columns: int) -> None:
    """A line above each machine's first shaft. As a conditional format, it needs no second set of cell styles."""
    if settings.machines and settings.capacity > 1:
        rule = {"type": "formula", "criteria": "=NOT(EXACT($A4,$A3))", "format": sheet.book.add_format({"top": 1})}
        sheet.layout.conditional_format(3, 0, settings.capacity + 1, columns - 1, rule)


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
    last_on_time = {order.order_id: result.problem.last_day_within(order, 0) for order in orders}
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
        rows[shaft - 1][columns[day]] = cell(order_id, side, stage, day > last_on_time[order_id])


def _set_up_printing(sheet: Sheet, capacity: int, titles: int, days: int) -> None:
    layout = sheet.layout
    layout.print_area(1, 0, capacity + 1, titles + days - 1)  # the footer has the legend
    layout.freeze_panes(2, titles)
    layout.repeat_rows(1)
    layout.repeat_columns(0, titles - 1)
    layout.set_landscape()
    layout.set_paper(A3)
    layout.fit_to_pages(0, -(-capacity // SHAFTS_PER_PAGE))
    layout.set_footer(f"&LShaftplan. {LEGEND}&RPage &P of &N")
