"""The plant's figures and the penalty's terms."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cached_property
from typing import Annotated

from scheduler.domain import limits
from scheduler.domain.errors import InputError
from scheduler.domain.fields import Field, check_fields, fields_of
from scheduler.domain.machines import Machine, refuse_repeated_names, shafts_by_machine
from scheduler.domain.order import DAILY_OUTPUT, MAX_SHAFTS, PENALTY_RATE, SHIPPING_DAYS, STAGE1_DAYS, Order

FEWEST_CHANGEOVERS, EARLIEST_FINISH = "fewest-changeovers", "earliest-finish"

_PERIOD = Field(
    "whole", "Penalty period", "penalty period", "The calendar days in one period late.", 1, limits.MAX_PENALTY_PERIOD
)
_CAPACITY = Field("whole", "Capacity", "capacity in shafts", "The shafts in the plant.", 1, limits.MAX_SHAFTS)
_LATENESS_LIMIT = Field(
    "whole", "Lateness limit", "lateness limit", "No order is delivered more days late than this.", 0, limits.MAX_DAYS
)
_PREFERENCE = Field(
    "choice",
    "Prefer",
    "preference",
    "Which plan is taken among those of equal penalty.",
    choices=(FEWEST_CHANGEOVERS, EARLIEST_FINISH),
)


@dataclass(frozen=True)
class Settings:
    """What the planner sets. The docs call `stage1_days` a, `daily_output` b and `penalty_rate` r.

    `machines` only names the shafts: `capacity` says how many there are.
    """

    start: Annotated[date, Field("date", "Start date", "start", "The first day of the plan.")]
    stage1_days: Annotated[int, STAGE1_DAYS] = 8
    daily_output: Annotated[int, DAILY_OUTPUT] = 100
    penalty_rate: Annotated[Decimal, PENALTY_RATE] = Decimal("0.01")
    penalty_period: Annotated[int, _PERIOD] = 7
    capacity: Annotated[int, _CAPACITY] = 50
    max_shafts: Annotated[int | None, MAX_SHAFTS] = None
    shipping_days: Annotated[int, SHIPPING_DAYS] = 0
    max_days_late: Annotated[int | None, _LATENESS_LIMIT] = None
    prefer: Annotated[str, _PREFERENCE] = FEWEST_CHANGEOVERS
    machines: Annotated[tuple[Machine, ...], Field("machines", "Machines", "machines")] = ()

    def __post_init__(self) -> None:
        check_fields(self, "The")
        refuse_repeated_names(self.machines)
        if not limits.FIRST_YEAR <= self.start.year <= limits.LAST_YEAR:
            raise InputError(f"The start must lie from {limits.FIRST_YEAR} to {limits.LAST_YEAR}, not {self.start}.")

    def stage1_days_of(self, order: Order) -> int:
        return self.stage1_days if order.stage1_days is None else order.stage1_days

    def max_shafts_of(self, order: Order) -> int | None:
        """The order's jig limit, or None if it has none."""
        return order.max_shafts or self.max_shafts

    def shipping_days_of(self, order: Order) -> int:
        return self.shipping_days if order.shipping_days is None else order.shipping_days

    def machine_of(self, shaft: int) -> str:
        """The name of the shaft's machine; blank for a shaft that belongs to none."""
        return self._machine_by_shaft.get(shaft, "")

    @cached_property
    def _machine_by_shaft(self) -> dict[int, str]:
        return {shaft: name for name, shafts in shafts_by_machine(self.machines).items() for shaft in shafts}


SETTING_FIELDS = fields_of(Settings)
