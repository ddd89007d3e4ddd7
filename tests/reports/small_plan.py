"""A plan small enough to read, with a weekend, a holiday, a short day, an outage and a late order."""

from datetime import date
from decimal import Decimal

from scheduler.domain import CalendarDay, Order, Outage, Plan, Problem, Result, Settings, Task, WorkCalendar


def august(day):
    """1 August 2024 is a Thursday."""
    return date(2024, 8, day)


def small_plan(late_id="late", timely_id="timely", customer="", holiday="Founding day"):
    orders = (
        Order(late_id, 250, Decimal(1000), august(7), customer),
        Order(timely_id, 100, Decimal("500.50"), august(30)),
    )
    days = (CalendarDay(august(6), False, name=holiday), CalendarDay(august(14), True, 2))
    problem = Problem(
        orders,
        Settings(august(1), stage1_days=3, capacity=3),
        WorkCalendar(days=days),
        outages=(Outage(3, august(2), august(5)),),
    )
    work = [
        *((day, late_id, 1, 0) for day in (1, 2, 5)),
        *((day, late_id, 2, quantity) for day, quantity in ((7, 100), (8, 100), (9, 50))),
        *((day, timely_id, 1, 0) for day in (12, 13, 14)),
        (15, timely_id, 2, 100),
    ]
    tasks = [
        Task(august(day), shaft, order_id, side, stage, quantity)
        for day, order_id, stage, quantity in work
        for shaft, side in ((1, "A"), (2, "B"))
    ]
    return Result(problem, Plan(tuple(tasks)))
