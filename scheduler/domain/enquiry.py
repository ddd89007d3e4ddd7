"""An order that the plant may still decline."""

from dataclasses import dataclass
from decimal import Decimal

from scheduler.domain import limits
from scheduler.domain.order import Order
from scheduler.domain.values import assign, exact_number


@dataclass(frozen=True)
class Enquiry:
    """The order's due date is the date asked, and `margin` is in money, where it is known.

    `forced` is True where the planner insists on taking it, and False where the planner rules it out.
    """

    order: Order
    margin: Decimal | None = None
    forced: bool | None = None

    def __post_init__(self) -> None:
        if self.margin is not None:
            what = f"Enquiry {self.order.order_id}: the margin"
            assign(self, margin=exact_number(what, self.margin, limits.MAX_REVENUE))
