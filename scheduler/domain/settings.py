"""The plant's figures and the penalty's terms."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from scheduler.domain import limits
from scheduler.domain.errors import InputError
from scheduler.domain.values import assign, exact_number, plain_date, whole_number


@dataclass(frozen=True)
class Settings:
    """What the planner sets. The docs call `stage1_days` a, `daily_output` b and `penalty_rate` r."""

    start: date
    stage1_days: int = 8
    daily_output: int = 100
    penalty_rate: Decimal = Decimal("0.01")
    penalty_period: int = 7
    capacity: int = 50

    def __post_init__(self) -> None:
        assign(
            self,
            start=plain_date("The start", self.start),
            stage1_days=whole_number("The days of stage 1", self.stage1_days, 0, limits.MAX_WORKING_DAYS),
            daily_output=whole_number("The daily output", self.daily_output, 1, limits.MAX_QUANTITY),
            penalty_rate=exact_number("The penalty rate", self.penalty_rate, limits.MAX_PENALTY_RATE),
            penalty_period=whole_number("The penalty period", self.penalty_period, 1, limits.MAX_PENALTY_PERIOD),
            capacity=whole_number("The capacity in shafts", self.capacity, 1, limits.MAX_SHAFTS),
        )
        if not limits.FIRST_YEAR <= self.start.year <= limits.LAST_YEAR:
            raise InputError(f"The start must lie from {limits.FIRST_YEAR} to {limits.LAST_YEAR}, not {self.start}.")
