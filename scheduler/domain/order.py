"""One line of the order book."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Annotated, Literal

from scheduler.domain import limits
from scheduler.domain.errors import InputError
from scheduler.domain.fields import Field, check_fields, fields_of

Side = Literal["A", "B"]
SIDES: tuple[Side, Side] = ("A", "B")

# An order may have its own value for each of these settings.
DAILY_OUTPUT = Field(
    "whole", "Daily output", "daily output", "The parts that one shaft makes in a day.", 1, limits.MAX_QUANTITY
)
PENALTY_RATE = Field(
    "rate",
    "Penalty rate",
    "penalty rate",
    "The share of revenue paid for each period late.",
    0,
    limits.MAX_PENALTY_RATE,
)
STAGE1_DAYS = Field(
    "whole", "Stage 1 days", "days of stage 1", "The working days of set-up for a side.", 0, limits.MAX_WORKING_DAYS
)
MAX_SHAFTS = Field(
    "whole", "Jigs", "number of jigs", "The most shafts that one side can run on in a day.", 1, limits.MAX_SHAFTS
)
SHIPPING_DAYS = Field(
    "whole", "Shipping days", "shipping days", "The calendar days from completion to delivery.", 0, limits.MAX_DAYS
)


@dataclass(frozen=True)
class Order:
    """An order for lenses. A field that shares its name with a setting overrides that setting, unless it is None."""

    order_id: Annotated[str, Field("text", "Order", "id")]
    quantity: Annotated[int, Field("whole", "Quantity", "quantity", least=1, most=limits.MAX_QUANTITY)]
    revenue: Annotated[Decimal, Field("money", "Revenue", "revenue", most=limits.MAX_REVENUE)]
    due_date: Annotated[date, Field("date", "Due date", "due date")]
    customer: Annotated[str, Field("text", "Customer", "customer")] = ""
    daily_output: Annotated[int | None, DAILY_OUTPUT] = None
    penalty_rate: Annotated[Decimal | None, PENALTY_RATE] = None
    must_be_on_time: Annotated[
        bool, Field("flag", "Must be on time", '"must be on time" mark', "It may not be late, whatever that costs.")
    ] = False
    max_shafts: Annotated[int | None, MAX_SHAFTS] = None
    stage1_days: Annotated[int | None, STAGE1_DAYS] = None
    shipping_days: Annotated[int | None, SHIPPING_DAYS] = None
    material_date: Annotated[
        date | None, Field("date", "Material date", "material date", "No work on the order begins before this day.")
    ] = None
    finish_by: Annotated[
        date | None, Field("date", "Finish by", '"finish by" date', "It is complete by this day, whatever that costs.")
    ] = None
    sides: Annotated[int, Field("whole", "Sides", "number of sides", "1 if only side A is ground.", 1, 2)] = 2
    part: Annotated[str, Field("text", "Part", "part", "It tells the lines of an order apart.")] = ""

    def __post_init__(self) -> None:
        if not isinstance(self.order_id, str) or not self.order_id.strip():
            raise InputError(f"An order's id must be text that is not blank, not {self.order_id!r}.")
        check_fields(self, f"Order {self.order_id}: the")

    @property
    def side_names(self) -> tuple[Side, ...]:
        return SIDES[: self.sides]


ORDER_FIELDS = fields_of(Order)
