"""One line of the order book."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Literal

from scheduler.domain import limits
from scheduler.domain.errors import InputError
from scheduler.domain.values import assign, exact_number, plain_date, whole_number

Side = Literal["A", "B"]
SIDES: tuple[Side, Side] = ("A", "B")


@dataclass(frozen=True)
class Order:
    """An order for two-sided parts. `daily_output` and `penalty_rate` override the settings where given."""

    order_id: str
    quantity: int
    revenue: Decimal
    due_date: date
    customer: str = ""
    daily_output: int | None = None
    penalty_rate: Decimal | None = None
    must_be_on_time: bool = False

    def __post_init__(self) -> None:
        if not isinstance(self.order_id, str) or not self.order_id.strip():
            raise InputError(f"An order's id must be text that is not blank, not {self.order_id!r}.")
        of = f"Order {self.order_id}: the"
        assign(
            self,
            quantity=whole_number(f"{of} quantity", self.quantity, 1, limits.MAX_QUANTITY),
            revenue=exact_number(f"{of} revenue", self.revenue, limits.MAX_REVENUE),
            due_date=plain_date(f"{of} due date", self.due_date),
        )
        if self.daily_output is not None:
            assign(self, daily_output=whole_number(f"{of} daily output", self.daily_output, 1, limits.MAX_QUANTITY))
        if self.penalty_rate is not None:
            assign(self, penalty_rate=exact_number(f"{of} penalty rate", self.penalty_rate, limits.MAX_PENALTY_RATE))
