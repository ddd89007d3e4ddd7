"""The calendar: single days and ranges of days, in Shaftplan's own columns or as governments publish them."""

import re
from collections.abc import Iterator
from dataclasses import replace
from datetime import date, timedelta

from scheduler.domain import CalendarDay
from scheduler.domain.limits import MAX_DAYS, MAX_SHAFTS
from scheduler.intake import limits
from scheduler.intake.columns.entries import Entries
from scheduler.intake.columns.kind import Kind
from scheduler.intake.columns.layout import Layout
from scheduler.intake.columns.schema import Holds, TableField, Vocabulary
from scheduler.intake.findings import Finding, Unreadable, rows_named
from scheduler.intake.tables.shared_fields import DATE, FIRST_DAY, LAST_DAY
from scheduler.intake.values.dates import read_date
from scheduler.intake.values.words import YES_NO, meaning, spaced

# These say the same whichever way the column's heading puts the question.
_WORKED = "working, work, open, working day, workday, 上班, 工作, 工作日, 班, 补班, 補班, 補行上班, 稼働"
_OFF = "off, closed, holiday, day off, weekend, 休, 休息, 休息日, 放假, 假, 假日, 节假日, 節假日, 休日"
_DAY_WORDS = meaning(True, _WORKED) | meaning(False, _OFF)
# Taiwan's office calendar has 2 for a day off and 0 for a working day.
_DAY_OFF_WORDS = {word: not yes for word, yes in YES_NO.items()} | {"2": False} | _DAY_WORDS

_HOLIDAY = re.compile(r"holiday|feiertag|ferie|festivo|feriado|祝日|假日|节日|節日|放假")
_MAKE_UP_DAY = re.compile(r"make-? ?up|\bwork(ing)? ?day|上班|补班|補班|\b班\b")
_RANGE_MARK = re.compile(r" +(?:-|to|until|bis|au) +| *[–—~～至到] *")
_TIME_OF_DAY = re.compile(r"\d\d?:\d\d.{0,6}")

_HOLIDAY_DATE = "holiday date, date of holiday, 国民の祝日・休日月日, 国民の祝日月日, 放假日期"
_DATE = Vocabulary((f"{DATE.vocabulary.tiers[0]}, {_HOLIDAY_DATE}", *DATE.vocabulary.tiers[1:]))
_WORKING = Vocabulary(
    ("working day, work day, is working, is working day, is workday, open, 上班, 是否上班, 工作日, 是否工作日, 稼働",),
    words=_DAY_WORDS,
)
_DAY_OFF = Vocabulary(
    (
        """is day off, off day, is off day, off, is holiday, closed, is closed, non-working, non-working day, 是否放假,
        放假, 是否休息, 是否假日, 是否节假日, 是否節假日, 休息日, arbeitsfrei""",
    )
)
_DAYS = Vocabulary(("number of days, no of days, duration days, 天数, 天數, 放假天数, 放假天數, 日数",))
_CAPACITY = Vocabulary(("shafts, capacity in shafts, 产能, 產能",))
_NAME = Vocabulary(
    (
        "holiday name, 名称, 名稱, 国民の祝日・休日名称, 节日名称, 節日名稱, nom_jour_ferie",
        """holiday, public holiday, bank holiday, title, subject, description, note, reason, remark, 节日, 節日, 假日,
        备注, 備註, feiertag, bezeichnung, jour férié, festivo, feriado""",
    )
)


def _arrange(layout: Layout) -> None:
    _drop_columns_without_dates(layout)
    if not any(question.field == "working" for question in layout.questions):
        return
    about_holidays = [column for column, heading in enumerate(layout.headings) if _HOLIDAY.search(spaced(heading))]
    for column in about_holidays:
        if (words := {spaced(cell) for cell in layout.cells(column) if cell}) and words <= _DAY_OFF_WORDS.keys():
            if layout.columns.get("name") == column:
                del layout.columns["name"]
            layout.columns["working"] = column
    if "working" not in layout.columns:
        is_holiday_list = set(about_holidays) & set(layout.columns.values())
        if not is_holiday_list or any(_MAKE_UP_DAY.search(spaced(" ".join(row.cells))) for row in layout.body):
            return
        layout.warnings.append(Finding("This is a list of holidays, so every date was taken as a day off."))
    layout.questions[:] = [question for question in layout.questions if question.field != "working"]


def _drop_columns_without_dates(layout: Layout) -> None:
    """Under "Day" may stand the weekday, and under "End" the end of the shift."""
    if "last_day" in layout.columns.keys() - layout.chosen:
        cells = list(filter(None, layout.cells(layout.columns["last_day"])))
        if all(_TIME_OF_DAY.fullmatch(cell) for cell in cells):
            del layout.columns["last_day"]
    if not any(read_date(cell) for _, column in layout.candidates["date"][1:] for cell in layout.cells(column)):
        layout.warnings[:] = [warning for warning in layout.warnings if warning.field != "date"]


def _screen(entries: Entries) -> None:
    if "working" in entries.layout.stood_in or _HOLIDAY.search(spaced(entries.title("working"))):
        entries.words["working"] = _DAY_OFF_WORDS
    for index, cell in enumerate(entries.cells["date"]):
        if len(ends := _RANGE_MARK.split(cell)) == 2 and all(map(read_date, ends)):
            entries.cells["date"][index] = ends[0]
            entries.cells.setdefault("last_day", [""] * len(entries.rows))[index] = ends[1]


def _calendar_days(entries: Entries) -> Iterator[CalendarDay]:
    seen: dict[date, tuple[int, CalendarDay]] = {}
    keys = ("date", "last_day", "working", "capacity", "name", "days")
    repeated = []
    for index, first_day, last_day, working, capacity, name, length in entries.sound_values(*keys):
        days = (last_day - first_day).days + 1 if last_day else min(length or 1, (date.max - first_day).days + 1)
        if capacity and not working:
            entries.fault(index, "capacity", f"A day off cannot have {capacity} shafts. Clear it, or work that day.")
        elif not 0 < days <= MAX_DAYS:
            when = "before" if days < 1 else f"more than {MAX_DAYS:,} days after"
            entries.fault(index, "last_day", f"{last_day} is {when} the first day, {first_day}. Correct one of them.")
        else:
            for offset in range(days):
                single = CalendarDay(first_day + timedelta(offset), bool(working), capacity, name or "")
                row, first = seen.setdefault(single.date, (entries.rows[index].number, single))
                if first is single:
                    yield single
                elif replace(first, name="") == replace(single, name=""):
                    repeated.append(entries.rows[index].number)
                else:
                    told = f"{single.date} is also in row {row}, which says otherwise. Keep one of the two."
                    entries.fault(index, "date", told)
                    break
            if len(seen) + len(repeated) > limits.MAX_ROWS:
                raise Unreadable(f"The calendar has more than {limits.MAX_ROWS:,} days, which is the limit.")
    if repeated:
        rows = rows_named(list(dict.fromkeys(repeated)))
        entries.warn("date", f"A date is listed again in {rows}. Its first row was taken.")


CALENDAR = Kind(
    "calendar",
    (
        # Official lists go back for decades, so an old year is no ERP's way of writing "no date" here.
        replace(DATE, vocabulary=_DATE, stand_in="first_day", any_year=True),
        TableField(
            "working",
            "Working day",
            Holds.YES_NO,
            _WORKING,
            required=True,
            without="every date is a day off",
            stand_in="day_off",
        ),
        TableField("capacity", "Capacity", Holds.WHOLE, _CAPACITY, most=MAX_SHAFTS),
        TableField("name", "Name", Holds.TEXT, _NAME),
        replace(LAST_DAY, required=False, any_year=True),
        TableField("days", "Number of days", Holds.WHOLE, _DAYS, least=1, most=MAX_DAYS),
        replace(FIRST_DAY, holds=Holds.TEXT, required=False, aside=True),
        TableField("day_off", "Day off", Holds.TEXT, _DAY_OFF, aside=True),
    ),
    _calendar_days,
    arrange=_arrange,
    screen=_screen,
)
