"""Frozen, validated values, their price and the checker. Imports nothing else of Shaftplan's."""

from scheduler.domain.checker import Violation, check
from scheduler.domain.errors import ConflictError, InputError, UndecidedError
from scheduler.domain.order import SIDES, Order, Side
from scheduler.domain.plan import Plan, Task
from scheduler.domain.plant import Outage, SideProgress
from scheduler.domain.pricing import Lateness
from scheduler.domain.problem import Problem
from scheduler.domain.result import BrokenPlanError, Result
from scheduler.domain.settings import Settings
from scheduler.domain.work_calendar import CalendarDay, WorkCalendar

__all__ = [
    "SIDES",
    "BrokenPlanError",
    "CalendarDay",
    "ConflictError",
    "InputError",
    "Lateness",
    "Order",
    "Outage",
    "Plan",
    "Problem",
    "Result",
    "Settings",
    "Side",
    "SideProgress",
    "Task",
    "UndecidedError",
    "Violation",
    "WorkCalendar",
    "check",
]
