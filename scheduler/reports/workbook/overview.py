"""The workbook's first sheet: the headline figures, and the settings that the plan was made for."""

from collections.abc import Sequence

from scheduler import wording
from scheduler.domain import Problem, Result
from scheduler.reports.summary import weekend
from scheduler.reports.tables import headline
from scheduler.reports.workbook.sheet import DATE, HEADER, MONEY, PLAIN, TEXT, WHOLE, Sheet, Style, Value

Line = tuple[str, Value, Style]

_WIDTHS = (34, 60)
_LINE_HEIGHT, _LETTERS_PER_LINE = 16, 56


def fill_summary(sheet: Sheet, result: Result, cuts: Sequence[str]) -> None:
    """`cuts` are sentences on what the other sheets could not hold."""
    sheet.add_row([sheet.cell("Shaftplan schedule", {"bold": True, "font_size": 16})], height=26)
    notes = [("Note", note, TEXT) for note in (*cuts, *result.notes)]
    _add_section(sheet, "The plan", [*_figures(result), *notes])
    _add_section(sheet, "Settings", _settings(result.problem))
    _add_section(sheet, "Calendar and plant", _calendar(result))
    sheet.layout.hide_gridlines(2)
    sheet.finish(_WIDTHS)


def _figures(result: Result) -> list[Line]:
    figures = headline(result)
    return [
        ("Total penalty", figures.total_penalty, {**MONEY, "bold": True}),
        ("How good it is", wording.quality(result), PLAIN),
        ("No plan costs less than", result.lower_bound, MONEY),
        ("Orders", figures.orders, WHOLE),
        ("Late orders", figures.late_orders, WHOLE),
        ("Last finish", figures.last_finish, DATE),
        ("Use of shafts", figures.shaft_use, {"num_format": "0%"}),
    ]


def _settings(problem: Problem) -> list[Line]:
    settings = problem.settings
    return [
        ("Start", settings.start, DATE),
        ("Days of stage 1 (a)", settings.stage1_days, WHOLE),
        ("Daily output of a shaft (b)", settings.daily_output, WHOLE),
        ("Penalty rate per period (r)", settings.penalty_rate, {"num_format": "0.0###%"}),
        ("Calendar days in a penalty period", settings.penalty_period, WHOLE),
        ("Capacity in shafts", settings.capacity, WHOLE),
    ]


def _calendar(result: Result) -> list[Line]:
    problem = result.problem
    first, last = problem.settings.start, result.plan.last_date or problem.settings.start
    lines: list[Line] = [
        ("Public holidays", problem.calendar.country or "None", PLAIN),
        ("Weekend", weekend(problem).title().replace(",", ", "), PLAIN),
    ]
    for day in problem.calendar.days:
        if first <= day.date <= last:
            kind = "Closed" if not day.working else wording.count(day.capacity, "shaft") if day.capacity else "Working"
            lines.append((wording.day(day.date), f"{kind}: {day.name}" if day.name else kind, TEXT))
    for outage in problem.outages:
        if outage.first_day <= last and first <= outage.last_day:
            days = f"{wording.day(outage.first_day)} to {wording.day(outage.last_day)}"
            lines.append((f"Shaft {outage.shaft} is out", days, PLAIN))
    if problem.frozen_until:
        lines.append(("Frozen up to", problem.frozen_until, DATE))
    return lines


def _add_section(sheet: Sheet, title: str, lines: Sequence[Line]) -> None:
    sheet.add_row()
    sheet.add_row([sheet.cell(title, HEADER), sheet.cell(None, HEADER)], height=21)
    for label, value, style in lines:
        cells = [
            sheet.cell(label, {"valign": "top"}),
            sheet.cell(value, {**style, "align": "left", "valign": "top", "text_wrap": True}),
        ]
        lines_of_text = -(-len(value) // _LETTERS_PER_LINE) if isinstance(value, str) else 1
        sheet.add_row(cells, height=_LINE_HEIGHT * min(lines_of_text, 25))
