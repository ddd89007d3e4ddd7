"""The planner's exceptions: completes each from what was assumed, and refuses what cannot be."""

from collections.abc import Iterable, Mapping, Sequence

from scheduler.domain import ConflictError, InputError, Settings, SideProgress
from scheduler.intake import ProgressRow
from scheduler.replanning.baseline import SideKey, key_of
from scheduler.replanning.state import Correction

FAULTS_SHOWN = 20


class _ImpossibleError(Exception):
    pass


def corrections_from(
    rows: Iterable[ProgressRow],
    quantities: Mapping[str, int],
    settings: Settings,
    assumed: Mapping[SideKey, SideProgress],
    planned_shafts: Mapping[SideKey, int],
) -> list[Correction]:
    """One correction a row. Raises one InputError that names every faulty row."""
    corrections: dict[SideKey, Correction] = {}
    faults = []
    for row in rows:
        key = (row.order_id, row.side)
        if row.stage1_finished and row.finished_on and row.order_id not in quantities:
            continue  # as `replan` records a finished order that has left the book
        try:
            if key in corrections:
                raise _ImpossibleError("its progress is given twice. Keep one of the two rows")
            if row.order_id not in quantities:
                raise _ImpossibleError("the order book has no such order. Check the id")
            before = assumed.get(key) or SideProgress(*key)
            done = _complete(row, quantities[row.order_id], settings, before, planned_shafts.get(key))
            corrections[key] = Correction(settings.start, done, row.finished_on)
        except _ImpossibleError as fault:
            where = f"Row {row.row}, order" if row.row else "Order"
            faults.append(f"{where} {row.order_id} side {row.side}: {fault}.")
    if faults:
        more = [f"And {len(faults) - FAULTS_SHOWN:,} more."] if len(faults) > FAULTS_SHOWN else []
        raise InputError("\n".join(faults[:FAULTS_SHOWN] + more))
    return list(corrections.values())


def refuse_shared_shafts(progress: Sequence[SideProgress], stage1_days: int) -> None:
    holders: dict[int, SideProgress] = {}
    for done in progress:
        if done.shaft is not None and done.stage1_days_done and done.stage1_days_left(stage1_days):
            other = holders.setdefault(done.shaft, done)
            if key_of(other) != key_of(done):
                raise ConflictError(
                    f"Order {other.order_id} side {other.side} and order {done.order_id} side {done.side} cannot both "
                    f"be in stage 1 on shaft {done.shaft}. Give one of them its real shaft, or 0 days done if it has "
                    "not started.",
                    dict.fromkeys([other.order_id, done.order_id]),
                )


def _complete(
    row: ProgressRow, quantity: int, settings: Settings, before: SideProgress, planned_shaft: int | None
) -> SideProgress:
    _refuse_out_of_range(row, quantity, settings, before)
    made = quantity if row.quantity_made is None and row.finished_on else row.quantity_made
    days = before.stage1_days_done if row.stage1_days_done is None else row.stage1_days_done
    is_past = _is_past_stage1(row, made, settings.stage1_days, before)
    if row.stage1_finished and not is_past:
        raise _ImpossibleError(
            f"stage 1 cannot be finished after {days} of its {settings.stage1_days} days. Correct one of the two"
        )
    if made is None:
        made = before.quantity_made if is_past else 0
    if made and not is_past:
        raise _ImpossibleError(
            f"{made:,} cannot be made after only {days} of the {settings.stage1_days} days of stage 1. "
            "Correct the days or the quantity"
        )
    if row.finished_on and made < quantity:
        raise _ImpossibleError(
            f"it cannot have been finished on {row.finished_on} with {made:,} of {quantity:,} made. "
            "Clear the date, or correct the quantity"
        )
    shaft = row.shaft or before.shaft or planned_shaft
    if is_past:
        return SideProgress(row.order_id, row.side, days, row.shaft or before.shaft, made, stage1_finished=True)
    if days and shaft is None:
        raise _ImpossibleError("stage 1 is under way, so say which shaft it is on")
    return SideProgress(row.order_id, row.side, days, shaft if days else None)


def _is_past_stage1(row: ProgressRow, made: int | None, stage1_days: int, before: SideProgress) -> bool:
    if row.stage1_days_done is None:
        return (before.stage1_finished or bool(made)) if row.stage1_finished is None else row.stage1_finished
    if before.stage1_finished and 0 < before.stage1_days_done == row.stage1_days_done:
        return True  # it was finished when stage 1 was shorter
    return row.stage1_days_done >= stage1_days and bool(row.stage1_days_done or made or row.stage1_finished)


def _refuse_out_of_range(row: ProgressRow, quantity: int, settings: Settings, before: SideProgress) -> None:
    most_days = max(settings.stage1_days, before.stage1_days_done)
    if row.stage1_days_done is not None and not 0 <= row.stage1_days_done <= most_days:
        raise _ImpossibleError(
            f"{row.stage1_days_done:,} days of stage 1 cannot be done, as it takes {settings.stage1_days}. "
            f"Write 0 to {settings.stage1_days}"
        )
    if row.quantity_made is not None and not 0 <= row.quantity_made <= quantity:
        raise _ImpossibleError(
            f"{row.quantity_made:,} cannot be made, as the order is for {quantity:,}. Write 0 to {quantity:,}"
        )
    if row.shaft is not None and row.shaft != before.shaft and not 1 <= row.shaft <= settings.capacity:
        raise _ImpossibleError(f"there is no shaft {row.shaft}. The shafts are numbered 1 to {settings.capacity}")
    if row.finished_on and row.finished_on >= settings.start:
        raise _ImpossibleError(
            f"it cannot have been finished on {row.finished_on}, as progress counts up to the morning of "
            f"{settings.start}. Write an earlier date"
        )
