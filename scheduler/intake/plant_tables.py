"""The other kinds of table: the calendar, outages, progress and a schedule."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date

from scheduler.domain import CalendarDay, Outage, Side, Task
from scheduler.domain.limits import MAX_QUANTITY, MAX_SHAFT_DAYS, MAX_SHAFTS, MAX_WORKING_DAYS
from scheduler.intake import limits
from scheduler.intake.entries import Entries
from scheduler.intake.findings import Unreadable, quoted
from scheduler.intake.kind import Field, Holds, Kind, Vocabulary
from scheduler.intake.order_headings import ORDER_ID, QUANTITY


@dataclass(frozen=True)
class ProgressRow:
    """What a progress file says of one side. None stands for a blank cell; `row` is the number that Excel shows."""

    order_id: str
    side: Side
    stage1_days_done: int | None = None
    shaft: int | None = None
    quantity_made: int | None = None
    stage1_finished: bool | None = None
    finished_on: date | None = None
    row: int = 0


def _calendar_days(entries: Entries) -> Iterator[CalendarDay]:
    seen: dict[date, tuple[int, CalendarDay]] = {}
    for index, day, working, capacity, name in entries.sound_values("date", "working", "capacity", "name"):
        if capacity and not working:
            entries.fault(index, "capacity", f"A day off cannot have {capacity} shafts. Clear it, or work that day.")
            continue
        single = CalendarDay(day, bool(working), capacity, name or "")
        row, first = seen.setdefault(day, (entries.rows[index].number, single))
        if first is single:
            yield single
        elif replace(first, name="") == replace(single, name=""):
            entries.warn("date", f"{day} is in rows {row} and {entries.rows[index].number}. The first was taken.")
        else:
            entries.fault(index, "date", f"{day} is also in row {row}, which says otherwise. Keep one of the two.")


def _outages(entries: Entries) -> Iterator[Outage]:
    for index, shaft, first_day, last_day in entries.sound_values("shaft", "first_day", "last_day"):
        if last_day < first_day:
            entries.fault(index, "last_day", f"{last_day} is before the first day, {first_day}. Correct one of them.")
        else:
            yield Outage(shaft, first_day, last_day)


def _needs_a_figure(entries: Entries) -> None:
    if entries.cells.keys() <= PROGRESS.required:
        raise Unreadable("No column is headed as the stage-1 days done, the shaft or the quantity made.", "columns")


def _progress(entries: Entries) -> Iterator[ProgressRow]:
    seen: dict[tuple[str, Side], int] = {}
    for index, order_id, side, *rest in entries.sound_values(*PROGRESS.by_key):
        row = entries.rows[index].number
        if (first := seen.setdefault((order_id, side), row)) == row:
            yield replace(ProgressRow(order_id, side, *rest), row=row)
        else:
            entries.fault(index, "side", f"Side {side} of {quoted(order_id)} is also in row {first}. Keep one of them.")


def _tasks(entries: Entries) -> Iterator[Task]:
    return (Task._make(values[1:]) for values in entries.sound_values(*Task._fields))


_DATE = Field(
    "date", "Date", Holds.DATE, Vocabulary(("day, work date, calendar date, 日期, 日付, datum",)), required=True
)
_ORDER = Field("order_id", "Order id", Holds.TEXT, ORDER_ID, required=True)
_SIDE = Field("side", "Side", Holds.SIDE, Vocabulary(("face, 面, 面别, 面別",)), required=True)
_SHAFT_NAMES = Vocabulary(("shaft no, shaft number, shaft id, machine, machine no, 轴, 軸, 轴号, 軸號, 机台, 機台",))
_SHAFT = Field("shaft", "Shaft", Holds.WHOLE, _SHAFT_NAMES, required=True, least=1, most=MAX_SHAFTS)
_WORKING = Vocabulary(("working day, work day, is working, is working day, open, 上班, 是否上班, 工作日, 稼働",))
_CAPACITY = Vocabulary(("shafts, capacity in shafts, 产能, 產能",))
_NAME = Vocabulary(("holiday name, 名称, 名稱", "holiday, description, note, reason, remark, 节日, 節日, 备注, 備註"))
_FIRST_DAY = Vocabulary(("first date, from, from date, date from, start, start date, 开始日期, 開始日期, 開始日",))
_LAST_DAY = Vocabulary(("last date, to, to date, date to, until, end, end date, 结束日期, 結束日期, 終了日",))
_DAYS_DONE = Vocabulary(("stage 1 days, days done, days of stage 1 done",))
_MADE = Vocabulary(("qty made, made, produced, quantity produced, qty done, quantity done, 完成数量, 完成數量",))

CALENDAR = Kind(
    "calendar",
    (
        _DATE,
        Field("working", "Working day", Holds.YES_NO, _WORKING, required=True, without="every date is a day off"),
        Field("capacity", "Capacity", Holds.WHOLE, _CAPACITY, most=MAX_SHAFTS),
        Field("name", "Name", Holds.TEXT, _NAME),
    ),
    _calendar_days,
)

OUTAGES = Kind(
    "outages",
    (
        _SHAFT,
        Field("first_day", "First day", Holds.DATE, _FIRST_DAY, required=True),
        Field("last_day", "Last day", Holds.DATE, _LAST_DAY, required=True),
    ),
    _outages,
)

PROGRESS = Kind(
    "progress",
    (
        _ORDER,
        _SIDE,
        Field("stage1_days_done", "Stage-1 days done", Holds.WHOLE, _DAYS_DONE, most=MAX_WORKING_DAYS),
        replace(_SHAFT, required=False),
        Field("quantity_made", "Quantity made", Holds.WHOLE, _MADE, most=MAX_QUANTITY),
        Field("stage1_finished", "Stage 1 finished", Holds.YES_NO),
        Field("finished_on", "Finished on", Holds.DATE, Vocabulary(("finish date, completion date, 完成日期",))),
    ),
    _progress,
    _needs_a_figure,
)

# Any whole number is read here: whether it keeps the rules is for the checker to say.
SCHEDULE = Kind(
    "schedule",
    (
        _DATE,
        replace(_SHAFT, least=-MAX_QUANTITY, most=MAX_QUANTITY),
        _ORDER,
        _SIDE,
        Field("stage", "Stage", Holds.WHOLE, Vocabulary(("阶段, 階段",)), required=True, least=-MAX_QUANTITY),
        Field("quantity", "Quantity", Holds.WHOLE, QUANTITY, required=True, least=-MAX_QUANTITY),
    ),
    _tasks,
    max_bytes=limits.MAX_SCHEDULE_BYTES,
    max_rows=MAX_SHAFT_DAYS + limits.HEADER_ROWS,
)
