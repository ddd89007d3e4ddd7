"""Gives shaft-days their quantities."""

from collections import Counter
from collections.abc import Iterable

from scheduler.domain import Plan, Problem, Side, Task


def with_quantities(problem: Problem, tasks: Iterable[Task]) -> Plan:
    """The plan of `tasks`, in which pins keep their quantities, and other days make all they can, soonest first."""
    pinned = {(task.date, task.shaft): task for task in problem.pinned}
    free = sorted(task for task in tasks if (task.date, task.shaft) not in pinned)
    days_left = Counter((task.order_id, task.side) for task in free if task.stage == 2)
    to_make: Counter[tuple[str, Side]] = Counter()
    for order_id, side in days_left:
        to_make[order_id, side] = problem.work_left(problem.orders_by_id[order_id], side).quantity
    for task in problem.pinned:
        to_make[task.order_id, task.side] -= task.quantity
    output = {order.order_id: problem.daily_output(order) for order in problem.orders}
    for index, (day, shaft, order_id, side, stage, _) in enumerate(free):
        if stage == 2:
            days_left[order_id, side] -= 1
            quantity = min(output[order_id], to_make[order_id, side] - days_left[order_id, side])
            to_make[order_id, side] -= quantity
            free[index] = Task(day, shaft, order_id, side, stage, quantity)
    return Plan((*problem.pinned, *free))
