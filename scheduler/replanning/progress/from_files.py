"""The baseline of a plan that comes from files, not from the workspace."""

from collections import Counter
from collections.abc import Iterable, Sequence
from datetime import date

from scheduler.domain import SIDES, Order, Plan, SideProgress
from scheduler.intake import ProgressRow
from scheduler.replanning.progress.baseline import Baseline, key_of


def recorded_baseline(start: date, plan: Plan, at_start: Sequence[ProgressRow]) -> Baseline:
    """A schedule, with the rows that `progress_csv` wrote beside it."""
    progress = tuple(
        SideProgress(
            row.order_id,
            row.side,
            row.stage1_days_done or 0,
            row.shaft,
            row.quantity_made or 0,
            bool(row.stage1_finished),
        )
        for row in at_start
    )
    last_made = {(row.order_id, row.side): row.finished_on for row in at_start if row.finished_on}
    return Baseline(start, plan, progress, last_made)


def inferred_baseline(start: date, plan: Plan, orders: Iterable[Order], stage1_days: int) -> Baseline:
    """A schedule on its own. Where it takes up work under way, what it leaves out of an order must have been done."""
    stage1 = {key_of(task): task for task in reversed(plan.tasks) if task.stage == 1}
    days = Counter(key_of(task) for task in plan.tasks if task.stage == 1)
    planned: Counter[tuple[str, str]] = Counter()
    for task in plan.tasks:
        planned[key_of(task)] += task.quantity
    book = {order.order_id: order for order in orders}
    own_days = {order_id: order.stage1_days for order_id, order in book.items() if order.stage1_days is not None}
    # Only a stage 1 on the first day can be the rest of one, so any later one shows how long they were.
    later = (key for key, task in stage1.items() if task.date > plan.tasks[0].date and key[0] not in own_days)
    usual_days = next(map(days.get, later), None) or stage1_days
    progress = []
    for order_id in plan.completion_dates:
        order, whole = book.get(order_id), own_days.get(order_id, usual_days)
        sides = {side: planned[order_id, side] for side in (order.side_names if order else SIDES)}
        was_past_stage1 = all((order_id, side) not in days for side in sides) and (whole or len({*sides.values()}) > 1)
        quantity = max(*sides.values(), order.quantity if order and was_past_stage1 else 0)
        for side, left in sides.items():
            if (order_id, side) not in days and (whole or left < quantity):
                progress.append(SideProgress(order_id, side, whole, None, quantity - left, stage1_finished=True))
            elif days[order_id, side] < whole:
                progress.append(
                    SideProgress(order_id, side, whole - days[order_id, side], stage1[order_id, side].shaft)
                )
    return Baseline(start, plan, tuple(progress))
