"""A small problem and a valid plan for it, worked out by hand.

          Thu 1   Fri 2   Mon 5   Tue 6   Wed 7   Thu 8    (August 2024)
shaft 1   X A1    X A1    X A2    Y A1    Y A1    Y A2
shaft 2   X B1    X B1    X B2    X B2
shaft 3                   X A2    Y B1    Y B1    Y B2
"""

from dataclasses import replace
from datetime import date
from decimal import Decimal

from scheduler.domain import Order, Plan, Problem, Result, Settings, Task


def aug(day):
    return date(2024, 8, day)


X = Order("X", 150, Decimal(1000), aug(6))
Y = Order("Y", 40, Decimal("2345.50"), aug(7))
SETTINGS = Settings(aug(1), stage1_days=2, capacity=3)
PROBLEM = Problem((X, Y), SETTINGS)
PLAN = Plan(
    (
        Task(aug(1), 1, "X", "A", 1, 0),
        Task(aug(2), 1, "X", "A", 1, 0),
        Task(aug(5), 1, "X", "A", 2, 100),
        Task(aug(5), 3, "X", "A", 2, 50),
        Task(aug(1), 2, "X", "B", 1, 0),
        Task(aug(2), 2, "X", "B", 1, 0),
        Task(aug(5), 2, "X", "B", 2, 100),
        Task(aug(6), 2, "X", "B", 2, 50),
        Task(aug(6), 1, "Y", "A", 1, 0),
        Task(aug(7), 1, "Y", "A", 1, 0),
        Task(aug(8), 1, "Y", "A", 2, 40),
        Task(aug(6), 3, "Y", "B", 1, 0),
        Task(aug(7), 3, "Y", "B", 1, 0),
        Task(aug(8), 3, "Y", "B", 2, 40),
    )
)


def at(day, shaft):
    """The plan's task on that day of August and that shaft."""
    return next(task for task in PLAN.tasks if (task.date, task.shaft) == (aug(day), shaft))


def result_with_y_named(name):
    tasks = (task._replace(order_id=name) if task.order_id == "Y" else task for task in PLAN.tasks)
    return Result(Problem((X, replace(Y, order_id=name)), SETTINGS), Plan(tuple(tasks)))
