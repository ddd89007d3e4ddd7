"""The workbook's first sheet: the headline figures, and the settings that the plan was made for."""

from collections.abc import Sequence

from scheduler import wording
from scheduler.domain import SETTING_FIELDS, Problem, Result
from scheduler.domain.machines import shafts_by_machine
from scheduler.reports.shafts import downtimes, machine_title, shafts_in_words
from scheduler.reports.summary import plan_notes, weekend
from scheduler.reports.tables import headline
from scheduler.reports.workbook.sheet import DATE, HEADER, MONEY, PLAIN, TEXT, WHOLE, Sheet, Style, Value, style_of

Line = tuple[str, Value, Style]

# The sheet has no tooltips, so these say more than the settings' own labels.
_LABELS = {
    "stage1_days": "Days of stage 1 (a)",
    "daily_output": "Daily output of a shaft (b)",
    "penalty_rate": "Penalty rate per period (r)",
    "penalty_period": "Calendar days in a penalty period",
    "capacity": "Capacity in shafts",
    "max_days_late": "Lateness limit in days",
}
_WIDTHS = (34, 60)
_LINE_HEIGHT, _LETTERS_PER_LINE = 16, 56


def fill_summary(sheet: Sheet, result: Result, cuts: Sequence[str], currency: str) -> None:
    """`cuts` are sentences on what the other sheets could not hold."""
    sheet.add_row([sheet.cell("Shaftplan schedule", {"bold": True, "font_size": 16})], height=26)
    notes = [("Note", note, TEXT) for note in (*cuts, *plan_notes(result))]
    _add_section(sheet, "The plan", [*_figures(result, currency), *notes])
    _add_section(sheet, "Settings", _settings(result.problem))
    _add_section(sheet, "Calendar and plant", _calendar(result))
    sheet.layout.hide_gridlines(2)
    sheet.finish(_WIDTHS)


def _figures(result: Result, currency: str) -> list[Line]:
    figures = headline(result)
    return [
        (wording.money_heading("Total penalty", currency), figures.total_penalty, {**MONEY, "bold": True}),
        ("How good it is", wording.quality(result), PLAIN),
        (wording.money_heading("No plan costs less than", currency), result.lower_bound, MONEY),
        ("Orders", figures.orders, WHOLE),
        ("Late orders", figures.late_orders, WHOLE),
        ("Last finish", figures.last_finish, DATE),
        ("Use of shafts", figures.shaft_use, {"num_format": "0%"}),
        ("Changeovers", result.changeovers, WHOLE),
    ]


def _settings(problem: Problem) -> list[Line]:
    lines: list[Line] = []
    for name, field in SETTING_FIELDS.items():
        label, value = _LABELS.get(name, field.label), getattr(problem.settings, name)
        if field.kind == "machines":
            shafts = shafts_by_machine(value).items()
            lines.extend((machine_title(machine), shafts_in_words(own).capitalize(), TEXT) for machine, own in shafts)
        elif field.kind == "choice":
            lines.append((label, wording.field_value(field, value).capitalize(), PLAIN))
        else:
            lines.append((label, "No limit" if value is None else value, style_of(field.kind)))
    return lines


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
    for out in downtimes(problem.outages, problem.settings.machines):
        if out.first_day <= last and first <= out.last_day:
            days = f"{wording.day(out.first_day)} to {wording.day(out.last_day)}"
            lines.append((f"{out.subject} is out", f"{days}: {out.reason}" if out.reason else days, TEXT))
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
