"""A running plant in which every stored field has a value other than its default. formats/ holds it as files.

FORMAT_1 is the plant with the fields that format 1 had, and PARTS is the plant with them all.
"""

from dataclasses import replace
from datetime import date, datetime, timedelta, timezone
from decimal import Decimal

from scheduler.domain import (
    CalendarDay,
    Decision,
    Enquiry,
    Machine,
    Order,
    Outage,
    Plan,
    Problem,
    Result,
    Settings,
    ShaftSetup,
    SideProgress,
    Task,
    WorkCalendar,
)
from scheduler.replanning import Correction, FinishedOrder, Line, PlantState, Release


def august(day):
    return date(2024, 8, day)


LENS = Order("004170", 100, Decimal("1200.50"), august(5), "大立光 <b>", 40, Decimal("0.025"))
RUSH = Order("=1+1", 10, Decimal("80"), august(30), must_be_on_time=True)
DONE = Order("NA", 5, Decimal("300"), date(2024, 7, 25))
SETTINGS = Settings(august(1), 2, 90, Decimal("0.015"), 3, 4)
CALENDAR = WorkCalendar(
    "TW", frozenset({6}), (CalendarDay(august(2), False, name="Typhoon"), CalendarDay(august(5), True, 3, "Audit"))
)
OUTAGES = (Outage(4, august(1), august(9)),)

# The working days are 1, 3, 5, 6 and 7 August. LENS ends on the 7th: two days late, one period, 30.0125.
PLAN = Plan(
    (
        Task(august(1), 1, "004170", "A", 1, 0),
        *(Task(august(day), 1, "004170", "A", 2, made) for day, made in ((3, 40), (5, 40), (6, 20))),
        *(Task(august(day), 2, "004170", "B", 1, 0) for day in (1, 3)),
        *(Task(august(day), 2, "004170", "B", 2, made) for day, made in ((5, 40), (6, 40), (7, 20))),
    )
)
PROBLEM = Problem(
    (LENS,),
    SETTINGS,
    CALENDAR,
    OUTAGES,
    progress=(SideProgress("004170", "A", 1, 1),),
    pinned=tuple(task for task in PLAN.tasks if (task.side, task.stage) == ("B", 1)),
    frozen_until=august(1),
)
RESULT = Result(PROBLEM, PLAN, Decimal("12.00"), 1.5, ("A note.",))
RELEASE = Release(
    RESULT,
    datetime(2024, 7, 31, 17, 30, tzinfo=timezone(timedelta(hours=8))),
    (FinishedOrder(DONE, date(2024, 7, 30), date(2024, 7, 29), Decimal("9.00")),),
)
FORMAT_1 = {
    "orders": (LENS, RUSH, DONE),
    "settings": replace(SETTINGS, start=august(6)),
    "calendar": CALENDAR,
    "outages": OUTAGES,
    "columns": {"no|qty|交期": {"due_date": "交期"}},
    "plant": PlantState(
        RELEASE,
        (Correction(august(6), SideProgress("004170", "A", 2, 1, 100, True), august(5)),),
        freeze_days=1,
        pinned_orders=("004170",),
    ),
    "enquiries": (),
    "currency": "",
}

RULED = Order(
    "R",
    7,
    Decimal(5),
    august(28),
    max_shafts=1,
    stage1_days=0,
    shipping_days=0,
    material_date=august(12),
    finish_by=august(29),
    sides=1,
    part="L-7",
)
FULL_RESULT = replace(RESULT, problem=replace(PROBLEM, setups=(ShaftSetup(1, "004170", "A"),)))
PARTS = FORMAT_1 | {
    "orders": (*FORMAT_1["orders"], RULED),
    "settings": replace(
        FORMAT_1["settings"],
        max_shafts=3,
        shipping_days=2,
        max_days_late=0,
        prefer="earliest-finish",
        machines=(Machine("北 1", 3), Machine("M2", 1)),
    ),
    "outages": (replace(OUTAGES[0], reason="New bearing"),),
    "plant": replace(
        FORMAT_1["plant"],
        released=replace(
            RELEASE, result=FULL_RESULT, finished=(replace(RELEASE.finished[0], shipping_days=2),), note="Week 31"
        ),
        decisions=(Decision("pin", "R", august(12), (Task(august(12), 3, "R", "A", 2, 7),)),),
        corrections=(
            *FORMAT_1["plant"].corrections,
            Correction(august(6), SideProgress("004170", "B", 0, 2, 40), None, True),
        ),
        lines=(
            Line("NA", "na", "10", 0, 9, 5, august(6), open_revenue=Decimal("0.50")),
            Line("GONE", "GONE", departed=replace(DONE, order_id="GONE")),
        ),
    ),
    "enquiries": (Enquiry(replace(RUSH, order_id="E"), Decimal("7.50"), forced=False), Enquiry(RULED)),
    "currency": "NT$",
}


def parts_of(scenario):
    return {name: getattr(scenario, name) for name in PARTS}


def one_order_result(late_days=0, bound="0.00", capacity=2, **more):
    """Both sides of one order, made `late_days` after it is due, at 1.00 a day."""
    settings = Settings(august(1), 0, penalty_period=1, capacity=capacity)
    problem = Problem((Order("X", 1, Decimal(100), august(1)),), settings, WorkCalendar(weekend=frozenset()))
    day = august(1 + late_days)
    return Result(problem, Plan((Task(day, 1, "X", "A", 2, 1), Task(day, 2, "X", "B", 2, 1))), Decimal(bound), **more)
