"""What is stored about a running plant. Only facts are kept; `Situation` works out the rest for any date."""

from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal

from scheduler.domain import Decision, Order, Result, SideProgress, limits
from scheduler.domain.values import assign, plain_date, whole_number


@dataclass(frozen=True)
class FinishedOrder:
    """An order that has left the plan, and what it really cost. `planned_date` is None if no released plan had it."""

    order: Order
    completion_date: date
    planned_date: date | None
    penalty: Decimal
    shipping_days: int = 0

    @property
    def days_late(self) -> int:
        return max(0, (self.completion_date - self.order.due_date).days + self.shipping_days)


@dataclass(frozen=True)
class Release:
    """A plan handed to the shop floor.

    It needs no earlier release: `result.problem` holds the work under way at its start, and `finished` every order
    that was complete by then.
    """

    result: Result
    released_at: datetime
    finished: tuple[FinishedOrder, ...] = ()
    note: str = ""

    def __post_init__(self) -> None:
        assign(self, finished=tuple(self.finished))

    @property
    def start(self) -> date:
        return self.result.problem.settings.start


@dataclass(frozen=True)
class Correction:
    """How far a side had really come on the morning of `as_of`. `finished_on` is the day it made its last part.

    With `one_shaft_day`, it comes from a shop-floor list, and counts only what `progress.shaft` made on the day before.
    """

    as_of: date
    progress: SideProgress
    finished_on: date | None = None
    one_shaft_day: bool = False

    def __post_init__(self) -> None:
        assign(self, as_of=plain_date("The date of a correction", self.as_of))
        if self.finished_on is not None:
            assign(self, finished_on=plain_date("The day that a side was finished", self.finished_on))


@dataclass(frozen=True)
class Line:
    """What exports have said of an order, beyond its fields: it finds the order again in the next export.

    `open_quantity` and `export_delivered` are as in the last export, or None if that had no such column. `delivered`
    counts within the order's own quantity, up to the morning of `delivered_by`. `departed` is the order as it was when
    it left the book. `open_revenue` is that of the open quantity, where a finished order keeps an earlier revenue.
    """

    order_id: str
    order_number: str
    line_number: str = ""
    open_quantity: int | None = None
    export_delivered: int | None = None
    delivered: int = 0
    delivered_by: date | None = None
    departed: Order | None = None
    open_revenue: Decimal | None = None

    def delivered_of(self, quantity: int) -> int:
        """The parts delivered, if the order is now for `quantity`. Lowering that by hand takes deliveries back."""
        return max(0, min(self.delivered, quantity - (self.open_quantity or 0)))


@dataclass(frozen=True)
class PlantState:
    """The plan in force, the planner's corrections since, and what must not move. The default is an empty plant.

    `lines` has an entry for each order of which an export said more than its id and fields do.
    """

    released: Release | None = None
    corrections: tuple[Correction, ...] = ()
    freeze_days: int = 0
    pinned_orders: tuple[str, ...] = ()
    decisions: tuple[Decision, ...] = ()
    lines: tuple[Line, ...] = ()

    def __post_init__(self) -> None:
        assign(
            self,
            corrections=tuple(sorted(self.corrections, key=lambda correction: correction.as_of)),
            freeze_days=whole_number("The working days to freeze", self.freeze_days, 0, limits.MAX_WORKING_DAYS),
            pinned_orders=tuple(sorted(set(self.pinned_orders))),
            decisions=tuple(self.decisions),
            lines=tuple(self.lines),
        )
