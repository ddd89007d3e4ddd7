"""Frozen, validated values, their price and the checker. Imports nothing else of Shaftplan's."""

from scheduler.domain.checker import Violation, check
from scheduler.domain.decisions import Decision
from scheduler.domain.enquiry import Enquiry
from scheduler.domain.errors import ConflictError, InputError, UndecidedError
from scheduler.domain.fields import Field
from scheduler.domain.machines import Machine
from scheduler.domain.order import ORDER_FIELDS, SIDES, Order, Side
from scheduler.domain.plan import Plan, Task
from scheduler.domain.plant import Outage, ShaftSetup, SideProgress
from scheduler.domain.pricing import Lateness
from scheduler.domain.problem import Problem
from scheduler.domain.result import BrokenPlanError, Result
from scheduler.domain.settings import SETTING_FIELDS, Settings
from scheduler.domain.work_calendar import CalendarDay, WorkCalendar

__all__ = [
    "ORDER_FIELDS",
    "SETTING_FIELDS",
    "SIDES",
    "BrokenPlanError",
    "CalendarDay",
    "ConflictError",
    "Decision",
    "Enquiry",
    "Field",
    "InputError",
    "Lateness",
    "Machine",
    "Order",
    "Outage",
    "Plan",
    "Problem",
    "Result",
    "Settings",
    "ShaftSetup",
    "Side",
    "SideProgress",
    "Task",
    "UndecidedError",
    "Violation",
    "WorkCalendar",
    "check",
]
