"""Shaftplan: least-penalty schedules for two-stage grinding on shafts.

The names in `__all__` are the public API, described in docs/python-api.md. Everything in the subpackages is internal.
They are imported on first use, so that the command line and the worker processes start quickly.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from scheduler.analysis import accept, compare, cost_of_on_time, offer_dates, quote, rank_remedies, sweep, why_late
    from scheduler.domain import (
        CalendarDay,
        ConflictError,
        Enquiry,
        InputError,
        Machine,
        Order,
        Outage,
        Plan,
        Problem,
        Result,
        Settings,
        SideProgress,
        Task,
        WorkCalendar,
        check,
    )
    from scheduler.intake import Choices, read_enquiries, read_orders
    from scheduler.solver import dispatch, export_model, solve

__all__ = [
    "CalendarDay",
    "Choices",
    "ConflictError",
    "Enquiry",
    "InputError",
    "Machine",
    "Order",
    "Outage",
    "Plan",
    "Problem",
    "Result",
    "Settings",
    "SideProgress",
    "Task",
    "WorkCalendar",
    "accept",
    "check",
    "compare",
    "cost_of_on_time",
    "dispatch",
    "export_model",
    "offer_dates",
    "quote",
    "rank_remedies",
    "read_enquiries",
    "read_orders",
    "solve",
    "sweep",
    "why_late",
]

_HOMES = {
    "analysis": ("accept", "compare", "cost_of_on_time", "offer_dates", "quote", "rank_remedies", "sweep", "why_late"),
    "intake": ("Choices", "read_enquiries", "read_orders"),
    "solver": ("dispatch", "export_model", "solve"),
}


def __getattr__(name: str) -> object:
    if name not in __all__:
        raise AttributeError(f"module 'scheduler' has no attribute {name!r}")
    home = next((home for home, names in _HOMES.items() if name in names), "domain")
    return getattr(import_module(f"scheduler.{home}"), name)


def __dir__() -> list[str]:
    return __all__
