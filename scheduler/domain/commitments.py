"""Validation of a problem's work under way and pinned work, so that a plan for it always exists."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from datetime import date
from itertools import islice

from scheduler.domain.errors import ConflictError, InputError
from scheduler.domain.facts import Facts
from scheduler.domain.order import Side
from scheduler.domain.plan import Task
from scheduler.domain.plant import SideProgress


def refuse_impossible_progress(problem: Facts) -> None:
    seen: set[tuple[str, Side]] = set()
    finished_sides: Counter[str] = Counter()
    for done in problem.progress:
        fault = "its progress is given twice" if (done.order_id, done.side) in seen else _progress_fault(problem, done)
        if fault:
            raise InputError(f"Order {done.order_id} side {done.side}: {fault}.")
        seen.add((done.order_id, done.side))
        order = problem.orders_by_id[done.order_id]
        finished_sides[done.order_id] += done.quantity_made == order.quantity
        if finished_sides[done.order_id] == order.sides:
            where = "on both sides" if order.sides == 2 else "on its one side"
            raise InputError(f"Order {done.order_id} is finished {where}. Leave it out of the orders to plan.")


def refuse_impossible_commitments(problem: Facts) -> None:
    for task in problem.pinned:
        if fault := _pin_fault(problem, task):
            where = f"Order {task.order_id} side {task.side} is pinned to shaft {task.shaft} on {task.date}"
            raise ConflictError(f"{where}, but {fault}. Unpin it, or free that day.", [task.order_id])
    by_day: dict[date, list[Task]] = defaultdict(list)
    by_side: dict[tuple[str, Side], list[Task]] = defaultdict(list)
    for task in problem.committed:
        by_day[task.date].append(task)
        by_side[task.order_id, task.side].append(task)
    for day, tasks in by_day.items():
        _refuse_crowded_day(problem, day, tasks)
    for (order_id, side), tasks in by_side.items():
        if fault := _side_fault(problem, tasks):
            raise ConflictError(f"The pinned work of order {order_id} side {side} {fault}. Unpin it.", [order_id])


def _progress_fault(problem: Facts, done: SideProgress) -> str | None:
    order = problem.orders_by_id.get(done.order_id)
    if order is None:
        return "it has progress, but is not in the order book"
    if done.side not in order.side_names:
        return "it has progress, but the order has only side A"
    stage1_days = problem.settings.stage1_days_of(order)
    if done.quantity_made > order.quantity:
        return f"{done.quantity_made:,} are made, but the order is for {order.quantity:,}"
    if done.stage1_days_left(stage1_days):
        if done.quantity_made:
            return f"{done.quantity_made:,} are made, but stage 1 has had {done.stage1_days_done} of {stage1_days} days"
        if done.stage1_days_done and done.shaft is None:
            return "stage 1 is under way, so say which shaft it is on"
    return None


def _pin_fault(problem: Facts, task: Task) -> str | None:
    order = problem.orders_by_id.get(task.order_id)
    if order is None or task.side not in order.side_names or task.stage not in (1, 2):
        return "the order book has no such work"
    if task.date < problem.settings.start or not problem.calendar.is_working(task.date):
        return "that is not a working day of this plan"
    goes_on = task.stage == 1 and problem.work_left(order, task.side).shaft is not None
    if task.date < problem.first_day(order) and not goes_on:
        return f"the order cannot begin before {order.material_date}"
    if not 1 <= task.shaft <= problem.settings.capacity:
        return f"the plant has {problem.settings.capacity} shafts"
    return "that shaft is out then" if problem.is_out(task.shaft, task.date) else None


def _refuse_crowded_day(problem: Facts, day: date, tasks: Sequence[Task]) -> None:
    holders: dict[int, Task] = {}
    for task in tasks:
        other = holders.setdefault(task.shaft, task)
        if other is not task:
            raise ConflictError(
                f"Order {other.order_id} side {other.side} and order {task.order_id} side {task.side} both hold "
                f"shaft {task.shaft} on {day}. Correct the progress, or unpin one.",
                dict.fromkeys([other.order_id, task.order_id]),
            )
    if len(tasks) > (shafts := problem.shafts_on(day)):
        order_ids = dict.fromkeys(task.order_id for task in tasks)
        raise ConflictError(
            f"Work under way or pinned needs {len(tasks)} shafts on {day}, a short day with {shafts}. Close that day "
            f"or give it more shafts, or restart or unpin some of these orders: {', '.join(order_ids)}.",
            order_ids,
        )


def _side_fault(problem: Facts, tasks: Sequence[Task]) -> str | None:
    order = problem.orders_by_id[tasks[0].order_id]
    left, output = problem.work_left(order, tasks[0].side), problem.daily_output(order)
    first = [task for task in tasks if task.stage == 1]
    second = [task for task in tasks if task.stage == 2]
    days = islice(problem.calendar.working_days(tasks[0].date), left.stage1_days)
    if [(task.date, task.shaft, task.quantity) for task in first] != [(day, tasks[0].shaft, 0) for day in days]:
        return f"does not begin with the {left.stage1_days} working days in a row of stage 1 that it needs"
    if first and second and second[0].date <= first[-1].date:
        return "starts stage 2 before stage 1 has ended"
    jigs = problem.settings.max_shafts_of(order)
    for day, shafts in Counter(task.date for task in second).items():
        if jigs and shafts > jigs:
            return f"runs on {shafts} shafts on {day}, where its jigs allow {jigs}"
    free_days = left.stage2_days - len(second)
    free_quantity = left.quantity - sum(task.quantity for task in second)
    if not all(0 < task.quantity <= output for task in second) or not 0 <= free_days <= free_quantity:
        return f"does not fit the {left.quantity:,} still to make at {output:,} a day"
    if free_quantity > free_days * output:
        return f"makes too little for the {left.quantity:,} still to make at {output:,} a day"
    return None
