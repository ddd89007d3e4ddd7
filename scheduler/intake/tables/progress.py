"""Progress: a row for each side, or the shop-floor list with the made quantities filled in."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date
from typing import NamedTuple

from scheduler.domain import Side
from scheduler.domain.limits import MAX_QUANTITY, MAX_WORKING_DAYS
from scheduler.intake.columns.entries import Entries
from scheduler.intake.columns.kind import Kind
from scheduler.intake.columns.layout import Layout
from scheduler.intake.columns.schema import Holds, TableField, Vocabulary
from scheduler.intake.findings import Unreadable, quoted
from scheduler.intake.tables.shared_fields import MACHINE, ORDER, SHAFT, SIDE, STAGE

_FIGURES = ("stage1_days_done", "shaft", "quantity_made", "stage1_finished", "finished_on")
_OF_A_LIST = ("first_day", "last_day", "stage", "quantity")
_DAYS_DONE = Vocabulary(("stage 1 days, days done, days of stage 1 done",))
_MADE = Vocabulary(("qty made, made, produced, quantity produced, qty done, quantity done, 完成数量, 完成數量",))


class ListedRun(NamedTuple):
    """One row of a shop-floor list: what was `planned`, and what the floor wrote under `made`, if anything."""

    row: int
    shaft: int
    first_day: date
    last_day: date
    stage: int
    planned: int
    made: int | None


@dataclass(frozen=True)
class ProgressRow:
    """What a progress file says of one side. None stands for a blank cell; `row` is the number that Excel shows.

    A shop-floor list gives only `runs`, which cover the days of that list and not the side's whole past.
    """

    order_id: str
    side: Side
    stage1_days_done: int | None = None
    shaft: int | None = None
    quantity_made: int | None = None
    stage1_finished: bool | None = None
    finished_on: date | None = None
    row: int = 0
    runs: tuple[ListedRun, ...] = ()

    @property
    def ran_as_listed(self) -> bool:
        """Whether this is a side of a shop-floor list for which nothing is filled in."""
        return bool(self.runs) and all(run.made is None for run in self.runs)


def _arrange(layout: Layout) -> None:
    """Only all of a list's columns together make a list. One of them alone is no concern of a progress file."""
    if not layout.columns.keys() >= set(_OF_A_LIST):
        for key in _OF_A_LIST:
            layout.columns.pop(key, None)


def _screen(entries: Entries) -> None:
    if "stage" in entries.cells and not any(entries.cells.get("quantity_made", ())):
        raise Unreadable('This is a shop-floor list with nothing under "made". Fill in the quantities really made.')
    if not entries.cells.keys() & set(_FIGURES):
        raise Unreadable("No column is headed as the stage-1 days done, the shaft or the quantity made.", "columns")


def _progress(entries: Entries) -> Iterator[ProgressRow]:
    return _listed_sides(entries) if "stage" in entries.cells else _sides(entries)


def _sides(entries: Entries) -> Iterator[ProgressRow]:
    seen: dict[tuple[str, Side], int] = {}
    for index, order_id, side, *figures in entries.sound_values("order_id", "side", *_FIGURES):
        row = entries.rows[index].number
        if (first := seen.setdefault((order_id, side), row)) == row:
            yield replace(ProgressRow(order_id, side, *figures), row=row)
        else:
            entries.fault(index, "side", f"Side {side} of {quoted(order_id)} is also in row {first}. Keep one of them.")


def _listed_sides(entries: Entries) -> Iterator[ProgressRow]:
    runs: dict[tuple[str, Side], list[ListedRun]] = defaultdict(list)
    seen: dict[tuple[int, date], int] = {}
    keys = ("shaft", *_OF_A_LIST)
    for index, order_id, side, made, *values in entries.sound_values("order_id", "side", "quantity_made", *keys):
        run = ListedRun._make([entries.rows[index].number, *values, made])
        if None in values:
            entries.fault(index, keys[values.index(None)], "The cell is blank. Fill it in as the list had it.")
        elif run.last_day < run.first_day:
            entries.fault(index, "last_day", f"{run.last_day} is before the first day, {run.first_day}. Correct it.")
        elif (first := seen.setdefault((run.shaft, run.first_day), run.row)) != run.row:
            told = f"Shaft {run.shaft} on {run.first_day} is also in row {first}. Keep one of them."
            entries.fault(index, "shaft", told)
        else:
            runs[order_id, side].append(run)
    return (ProgressRow(*key, row=listed[0].row, runs=tuple(listed)) for key, listed in runs.items())


PROGRESS = Kind(
    "progress",
    (
        ORDER,
        SIDE,
        TableField("stage1_days_done", "Stage-1 days done", Holds.WHOLE, _DAYS_DONE, most=MAX_WORKING_DAYS),
        replace(SHAFT, required=False),
        TableField("quantity_made", "Quantity made", Holds.WHOLE, _MADE, most=MAX_QUANTITY),
        TableField("stage1_finished", "Stage 1 finished", Holds.YES_NO),
        TableField("finished_on", "Finished on", Holds.DATE, Vocabulary(("finish date, completion date, 完成日期",))),
        TableField("first_day", "First day", Holds.DATE, aside=True),
        TableField("last_day", "Last day", Holds.DATE, aside=True),
        replace(STAGE, required=False, aside=True),
        TableField("quantity", "Quantity planned", Holds.WHOLE, most=MAX_QUANTITY, aside=True),
        MACHINE,
    ),
    _progress,
    arrange=_arrange,
    screen=_screen,
)
