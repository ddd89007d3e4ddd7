"""What an export states about one line of an order, beside the Order that is made of it."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Literal

Closed = Literal["", "closed", "cancelled", "delivered"]


@dataclass(frozen=True)
class OrderLine:
    """The facts by which a line is recognised in the next export. None stands for what the file does not say.

    `order_id` is the id that the reader gave the line. `order_number` and `line_number` are the file's own, so an id
    with a slash but no `line_number` only counts positions.

    Where `quantity_is_open`, the Order's quantity is what is left to deliver. If the file gives two of the three
    quantities, the third is worked out. `whole_revenue` is the amount before the open share was taken of it.

    `closed` says why nothing is left to plan. It is also set on a line that the planner keeps.
    """

    row: int
    order_id: str
    order_number: str | None = None
    line_number: str | None = None
    part: str = ""
    customer: str = ""
    due_date: date | None = None
    quantity_is_open: bool = False
    ordered_quantity: int | None = None
    open_quantity: int | None = None
    delivered_quantity: int | None = None
    whole_revenue: Decimal | None = None
    status: str = ""
    closed: Closed = ""
