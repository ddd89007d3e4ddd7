"""A released plan small enough to follow by eye, with stage 1 of 3 days, 100 parts a day and 2 shafts.

         Mon 5  Tue 6  Wed 7  Thu 8  Fri 9  Mon 12  Tue 13  Wed 14  Thu 15
shaft 1  X A: stage 1 ------  100    50     Y A: stage 1 ---------  100
shaft 2  X B: stage 1 ------  100    50     Y B: stage 1 ---------  100
"""

from dataclasses import replace
from datetime import UTC, date, datetime
from decimal import Decimal

from scheduler.domain import Order, Plan, Result, Settings, Task
from scheduler.replanning import Situation
from scheduler.solver import dispatch

NOW = datetime(2024, 8, 5, 7, 30, tzinfo=UTC)


def aug(day):
    return date(2024, 8, day)


X = Order("X", 150, Decimal(1000), aug(9))
Y = Order("Y", 100, Decimal(5000), aug(14))
SETTINGS = Settings(aug(5), stage1_days=3, capacity=2)
WORK = [
    ("X", 1, 0, (5, 6, 7)),
    ("X", 2, 100, (8,)),
    ("X", 2, 50, (9,)),
    ("Y", 1, 0, (12, 13, 14)),
    ("Y", 2, 100, (15,)),
]
PLAN = Plan(
    tuple(
        Task(aug(day), shaft, order_id, side, stage, quantity)
        for shaft, side in ((1, "A"), (2, "B"))
        for order_id, stage, quantity, days in WORK
        for day in days
    )
)
EMPTY_PLANT = Situation((X, Y), SETTINGS)
RELEASED = replace(EMPTY_PLANT, state=EMPTY_PLANT.release(Result(EMPTY_PLANT.problem, PLAN), NOW))


def on(day, situation=RELEASED, **settings):
    """`situation` on the morning of that day in August."""
    return replace(situation, settings=replace(situation.settings, start=aug(day), **settings))


def holding(situation, **holds):
    return replace(situation, state=replace(situation.state, **holds))


def replanned(situation):
    """`situation` once a new plan for it is released."""
    return replace(situation, state=situation.release(dispatch(situation.problem, "earliest-due"), NOW))


def left(situation, order_id, side):
    """Days of stage 1, the shaft that it must go on on, and the quantity."""
    work = situation.problem.work_left(situation.problem.orders_by_id[order_id], side)
    return work.stage1_days, work.shaft, work.quantity
