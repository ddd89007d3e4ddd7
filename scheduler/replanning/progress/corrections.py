"""The planner's exceptions: completes each from what was assumed, and refuses what cannot be."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from datetime import date, timedelta
from functools import cached_property
from typing import NamedTuple

from scheduler.domain import ConflictError, InputError, Plan, Settings, Side, SideProgress, Task
from scheduler.intake import ListedRun, ProgressRow
from scheduler.replanning.progress.baseline import SideKey, key_of
from scheduler.replanning.progress.following import shaft_day_of
from scheduler.replanning.state import Correction

FAULTS_SHOWN = 20


class Ordered(NamedTuple):
    """What an order comes to. `delivered` is the part of `quantity` that exports have shown as delivered."""

    quantity: int
    stage1_days: int
    sides: tuple[Side, ...]
    delivered: int = 0


class _ImpossibleError(Exception):
    def __init__(self, message: str, row: int = 0) -> None:
        super().__init__(message)
        self.row = row


class Report:
    """Takes what the planner reports of this morning, on top of the `earlier` corrections.

    `shown` is the progress with those, and `assumed` the progress without them.
    """

    def __init__(
        self,
        settings: Settings,
        ordered: Mapping[str, Ordered],
        plan: Plan,
        shown: Mapping[SideKey, SideProgress],
        assumed: Mapping[SideKey, SideProgress],
        earlier: Iterable[Correction],
    ) -> None:
        self._settings, self._ordered, self._plan, self._shown, self._assumed = settings, ordered, plan, shown, assumed
        self._by_side: dict[SideKey, list[Correction]] = defaultdict(list)
        for correction in earlier:
            self._by_side[key_of(correction.progress)].append(correction)

    def take(self, rows: Iterable[ProgressRow]) -> list[Correction]:
        """All corrections, with those of `rows`. Raises one InputError that names every faulty row."""
        seen: set[SideKey] = set()
        faults = []
        for row in rows:
            key = (row.order_id, row.side)
            if row.stage1_finished and row.finished_on and row.order_id not in self._ordered:
                continue  # as `replan` records a finished order that has left the book
            try:
                if row.ran_as_listed:
                    continue
                if key in seen:
                    raise _ImpossibleError("its progress is given twice. Keep one of the two rows")
                if row.order_id not in self._ordered:
                    raise _ImpossibleError("the order book has no such order. Check the id")
                if row.side not in self._ordered[row.order_id].sides:
                    raise _ImpossibleError("the order has only side A. Delete this row, or give the order two sides")
                seen.add(key)
                self._by_side[key] = self._with_runs(row) if row.runs else self._with_total(row)
            except _ImpossibleError as fault:
                where = f"Row {number}, order" if (number := fault.row or row.row) else "Order"
                faults.append(f"{where} {row.order_id} side {row.side}: {fault}.")
        if faults:
            more = [f"And {len(faults) - FAULTS_SHOWN:,} more."] if len(faults) > FAULTS_SHOWN else []
            raise InputError("\n".join(faults[:FAULTS_SHOWN] + more))
        return [correction for corrections in self._by_side.values() for correction in corrections]

    def _with_total(self, row: ProgressRow) -> list[Correction]:
        """The side's corrections, once `row` has said how far it has come in all."""
        key, today, ordered = (row.order_id, row.side), self._settings.start, self._ordered[row.order_id]
        before, assumed = (known.get(key) or SideProgress(*key) for known in (self._shown, self._assumed))
        _refuse_out_of_range(row, ordered, self._settings, before)
        earlier = self._by_side[key]
        if row.quantity_made == 0 and _only_quantity_ended_stage1(before, assumed, ordered):
            days = max(before.stage1_days_done, assumed.stage1_days_done if _is_older(earlier, today) else 0)
            before = SideProgress(*key, days, before.shaft, stage1_finished=days >= max(1, ordered.stage1_days))
        elif not before.stage1_finished:  # too few days took the parts away, so enough days bring them back
            before = replace(before, quantity_made=assumed.quantity_made)
        first_task = next(iter(self._tasks_by_side.get(key, ())), None)
        planned_shaft = first_task.shaft if first_task and first_task.stage == 1 else None
        done = _complete(row, ordered, before, assumed.shaft or planned_shaft)
        if done.quantity_made < ordered.delivered:
            raise _ImpossibleError(
                f"{done.quantity_made:,} are made, but the order book showed {ordered.delivered:,} as delivered. Write "
                "at least that; or, if the order was cut instead, lower its quantity"
            )
        kept = [old for old in earlier if old.as_of < today or old.one_shaft_day]
        if (earlier or not row.row) and not kept and done == assumed and not row.finished_on:
            return []  # an entry that is taken back, or typed as it stood
        return [*kept, Correction(today, done, row.finished_on)]

    def _with_runs(self, row: ProgressRow) -> list[Correction]:
        """The side's corrections, once a shop-floor list has said what some of its runs made.

        Each day of a run gets a count of its own, so lists can come in any order, overlap, or come twice.
        """
        key = (row.order_id, row.side)
        counts = {shaft_day_of(count): count for run in row.runs for count in self._counts(key, run)}
        first = min((count.as_of for count in counts.values()), default=date.max)
        # A total that was entered for a later morning would hide these counts, and the newer word holds.
        kept = [
            old
            for old in self._by_side[key]
            if (shaft_day_of(old) not in counts if old.one_shaft_day else old.as_of < first)
        ]
        return [*kept, *counts.values()]

    def _counts(self, key: SideKey, run: ListedRun) -> list[Correction]:
        if run.made is None or (run.stage == 1 and not run.made):
            return []
        if run.stage == 1:
            raise _ImpossibleError(f"stage 1 makes no parts, so {run.made:,} cannot be made. Clear that cell", run.row)
        if not 0 <= run.made <= (quantity := self._ordered[key[0]].quantity):
            raise _ImpossibleError(f"{run.made:,} cannot be made, as the order is for {quantity:,}", run.row)
        if run.first_day >= self._settings.start:
            raise _ImpossibleError(
                f"its run begins on {run.first_day}, but progress counts up to the morning of {self._settings.start}. "
                "Plan from a later day, or clear that cell",
                run.row,
            )
        last_day = min(run.last_day, self._settings.start - timedelta(1))
        tasks = [
            task
            for task in self._tasks_by_side.get(key, ())
            if (task.stage, task.shaft) == (2, run.shaft) and run.first_day <= task.date <= last_day
        ]
        if not tasks or tasks[0].date != run.first_day:
            raise _ImpossibleError(
                f"the plan in force has no such run on shaft {run.shaft} from {run.first_day}. Use the list of that "
                "plan, or report the side's whole quantity made",
                run.row,
            )
        counts, left = [], run.made
        for task in tasks:
            # A run that fell short is taken to have stopped early, and its last day makes any surplus.
            made = left if task is tasks[-1] else min(left, task.quantity)
            left -= made
            done = SideProgress(*key, shaft=run.shaft, quantity_made=made)
            counts.append(Correction(task.date + timedelta(1), done, one_shaft_day=True))
        return counts

    @cached_property
    def _tasks_by_side(self) -> dict[SideKey, list[Task]]:
        tasks = defaultdict(list)
        for task in self._plan.tasks:
            tasks[key_of(task)].append(task)
        return dict(tasks)


def refuse_shared_shafts(progress: Sequence[SideProgress], ordered: Mapping[str, Ordered]) -> None:
    holders: dict[int, SideProgress] = {}
    for done in progress:
        days_left = done.stage1_days_left(ordered[done.order_id].stage1_days)
        if done.shaft is not None and done.stage1_days_done and days_left:
            other = holders.setdefault(done.shaft, done)
            if key_of(other) != key_of(done):
                raise ConflictError(
                    f"Order {other.order_id} side {other.side} and order {done.order_id} side {done.side} cannot both "
                    f"be in stage 1 on shaft {done.shaft}. Give one of them its real shaft, or 0 days done if it has "
                    "not started.",
                    dict.fromkeys([other.order_id, done.order_id]),
                )


def _only_quantity_ended_stage1(shown: SideProgress, assumed: SideProgress, ordered: Ordered) -> bool:
    """Whether the side is past stage 1 only because a quantity was entered for it."""
    is_short = shown.stage1_days_done < max(1, ordered.stage1_days)
    was_past = assumed.stage1_finished and assumed.stage1_days_done <= shown.stage1_days_done
    return shown.quantity_made > 0 and is_short and not was_past


def _is_older(corrections: Sequence[Correction], today: date) -> bool:
    """Whether the days of stage 1 were last set on an earlier morning, so that the plan has added more since."""
    return all(correction.as_of < today for correction in corrections)


def _complete(row: ProgressRow, ordered: Ordered, before: SideProgress, usual_shaft: int | None) -> SideProgress:
    quantity, stage1_days = ordered.quantity, ordered.stage1_days
    made = quantity if row.quantity_made is None and row.finished_on else row.quantity_made
    days = before.stage1_days_done if row.stage1_days_done is None else row.stage1_days_done
    is_past = _is_past_stage1(row, made, stage1_days, before)
    if row.stage1_finished and not is_past:
        raise _ImpossibleError(
            f"stage 1 cannot be finished after {days} of its {stage1_days} days. Correct one of the two"
        )
    if made is None:
        made = before.quantity_made if is_past else 0
    if made and not is_past:
        raise _ImpossibleError(
            f"{made:,} cannot be made after only {days} of the {stage1_days} days of stage 1. "
            "Correct the days or the quantity"
        )
    if row.finished_on and made < quantity:
        raise _ImpossibleError(
            f"it cannot have been finished on {row.finished_on} with {made:,} of {quantity:,} made. "
            "Clear the date, or correct the quantity"
        )
    if is_past:
        # Fewer days than stage 1 takes mark an end that only the quantity implies, and that goes with the quantity.
        days = stage1_days if row.stage1_finished and not before.stage1_finished else days
        return SideProgress(row.order_id, row.side, days, row.shaft or before.shaft, made, stage1_finished=True)
    shaft = row.shaft or before.shaft or usual_shaft
    if days and shaft is None:
        raise _ImpossibleError("stage 1 is under way, so say which shaft it is on")
    return SideProgress(row.order_id, row.side, days, shaft if days else None)


def _is_past_stage1(row: ProgressRow, made: int | None, stage1_days: int, before: SideProgress) -> bool:
    if row.stage1_days_done is None:
        return (before.stage1_finished or bool(made)) if row.stage1_finished is None else row.stage1_finished
    if before.stage1_finished and 0 < before.stage1_days_done == row.stage1_days_done:
        return True  # it was finished when stage 1 was shorter
    return row.stage1_days_done >= stage1_days and bool(row.stage1_days_done or made or row.stage1_finished)


def _refuse_out_of_range(row: ProgressRow, ordered: Ordered, settings: Settings, before: SideProgress) -> None:
    most_days = max(ordered.stage1_days, before.stage1_days_done)
    if row.stage1_days_done is not None and not 0 <= row.stage1_days_done <= most_days:
        raise _ImpossibleError(
            f"{row.stage1_days_done:,} days of stage 1 cannot be done, as it takes {ordered.stage1_days}. "
            f"Write 0 to {ordered.stage1_days}"
        )
    if row.quantity_made is not None and not 0 <= row.quantity_made <= ordered.quantity:
        raise _ImpossibleError(
            f"{row.quantity_made:,} cannot be made, as the order is for {ordered.quantity:,}. "
            f"Write 0 to {ordered.quantity:,}"
        )
    if row.shaft is not None and row.shaft != before.shaft and not 1 <= row.shaft <= settings.capacity:
        raise _ImpossibleError(f"there is no shaft {row.shaft}. The shafts are numbered 1 to {settings.capacity}")
    if row.finished_on and row.finished_on >= settings.start:
        raise _ImpossibleError(
            f"it cannot have been finished on {row.finished_on}, as progress counts up to the morning of "
            f"{settings.start}. Write an earlier date"
        )
