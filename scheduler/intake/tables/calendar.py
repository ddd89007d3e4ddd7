"""The calendar: single days and ranges of days, in Shaftplan's own columns or as governments publish them."""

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
from scheduler.intake.findings import Unreadable
from scheduler.intake.tables.shared_fields import DATE, FIRST_DAY, LAST_DAY
from scheduler.intake.values.words import YES_NO, meaning, spaced

# These say the same whichever way the column's heading puts the question.
_WORKED = "working, work, open, working day, workday, 上班, 工作, 工作日, 班, 补班, 補班, 補行上班, 稼働"
_OFF = "off, closed, holiday, day off, weekend, 休, 休息, 休息日, 放假, 假, 假日, 节假日, 節假日, 休日"
_DAY_WORDS = meaning(True, _WORKED) | meaning(False, _OFF)
# Taiwan's office calendar has 2 for a day off and 0 for a working day.
_DAY_OFF_WORDS = {word: not yes for word, yes in YES_NO.items()} | {"2": False} | _DAY_WORDS

_HOLIDAY_DATE = "holiday date, date of holiday, 国民の祝日・休日月日, 国民の祝日月日, 放假日期"
_DATE = Vocabulary((f"{DATE.vocabulary.tiers[0]}, {_HOLIDAY_DATE}",))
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
_CAPACITY = Vocabulary(("shafts, capacity in shafts, 产能, 產能",))
_NAME = Vocabulary(
    (
        "holiday name, 名称, 名稱, 国民の祝日・休日名称, 节日名称, 節日名稱, nom_jour_ferie",
        """holiday, public holiday, bank holiday, title, subject, description, note, reason, remark, 节日, 節日, 假日,
        备注, 備註, feiertag, bezeichnung, jour férié, festivo, feriado""",
    )
)


def _arrange(layout: Layout) -> None:
    """Under "Holiday" may stand names, or yes and no. A list whose dates are headed as holidays needs neither."""
    if not any(question.field == "working" for question in layout.questions):
        return
    for _, column in layout.candidates["name"]:
        words = {spaced(cell) for cell in layout.cells(column) if cell}
        if spaced(layout.headings[column]).endswith(("holiday", "假日")) and words and words <= YES_NO.keys():
            if layout.columns.get("name") == column:
                del layout.columns["name"]
            layout.columns["working"] = column
            layout.stood_in.add("working")
    heading = spaced(layout.headings[layout.columns["date"]]) if "date" in layout.columns else ""
    if "working" in layout.columns or heading in map(spaced, _HOLIDAY_DATE.split(",")):
        layout.questions[:] = [question for question in layout.questions if question.field != "working"]


def _screen(entries: Entries) -> None:
    if "working" in entries.layout.stood_in:
        entries.words["working"] = _DAY_OFF_WORDS


def _calendar_days(entries: Entries) -> Iterator[CalendarDay]:
    seen: dict[date, tuple[int, CalendarDay]] = {}
    keys = ("date", "last_day", "working", "capacity", "name")
    for index, first_day, last_day, working, capacity, name in entries.sound_values(*keys):
        days = ((last_day or first_day) - first_day).days + 1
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
                elif not _repeats(entries, index, single, first, row):
                    break
            if len(seen) > limits.MAX_ROWS:
                raise Unreadable(f"The calendar has more than {limits.MAX_ROWS:,} days, which is the limit.")


def _repeats(entries: Entries, index: int, day: CalendarDay, first: CalendarDay, first_row: int) -> bool:
    """Whether a day that is listed again says the same. If it does not, its row is a fault."""
    if replace(first, name="") != replace(day, name=""):
        told = f"{day.date} is also in row {first_row}, which says otherwise. Keep one of the two."
        entries.fault(index, "date", told)
        return False
    if day.date == entries.values["date"][index]:
        entries.warn(
            "date", f"{day.date} is in rows {first_row} and {entries.rows[index].number}. The first was taken."
        )
    return True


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
        replace(FIRST_DAY, holds=Holds.TEXT, required=False, aside=True),
        TableField("day_off", "Day off", Holds.TEXT, _DAY_OFF, aside=True),
    ),
    _calendar_days,
    arrange=_arrange,
    screen=_screen,
)
