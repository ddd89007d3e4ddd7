"""The state of a running plant: shafts that are out, and work that is under way."""

from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

from scheduler.domain import limits
from scheduler.domain.errors import InputError
from scheduler.domain.order import SIDES, Side
from scheduler.domain.values import assign, plain_date, whole_number


@dataclass(frozen=True)
class Outage:
    """A named shaft that cannot run from `first_day` to `last_day`, both included."""

    shaft: int
    first_day: date
    last_day: date
    reason: str = ""

    def __post_init__(self) -> None:
        assign(
            self,
            shaft=whole_number("An outage's shaft", self.shaft, 1, limits.MAX_SHAFTS),
            first_day=plain_date("An outage's first day", self.first_day),
            last_day=plain_date("An outage's last day", self.last_day),
        )
        if self.last_day < self.first_day:
            raise InputError(
                f"The outage of shaft {self.shaft} ends on {self.last_day}, before it begins on {self.first_day}."
            )


class ShaftSetup(NamedTuple):
    """The side that a shaft last ran before the start. Its order may have left the book since."""

    shaft: int
    order_id: str
    side: Side


@dataclass(frozen=True)
class SideProgress:
    """How far one side had come before the start.

    `stage1_finished` is kept apart from the count of days, so that a side past stage 1 stays past it when the
    settings' days of stage 1 change. A stage 1 under way needs its `shaft`; for a side past stage 1, `shaft` is where
    it ran last, and is optional.
    """

    order_id: str
    side: Side
    stage1_days_done: int = 0
    shaft: int | None = None
    quantity_made: int = 0
    stage1_finished: bool = False

    def __post_init__(self) -> None:
        if self.side not in SIDES:
            raise InputError(f"Order {self.order_id}: the side must be A or B, not {self.side!r}.")
        of = f"Order {self.order_id} side {self.side}: the"
        assign(
            self,
            stage1_days_done=whole_number(f"{of} stage-1 days done", self.stage1_days_done, 0, limits.MAX_WORKING_DAYS),
            quantity_made=whole_number(f"{of} quantity made", self.quantity_made, 0, limits.MAX_QUANTITY),
        )
        if self.shaft is not None:
            assign(self, shaft=whole_number(f"{of} shaft", self.shaft, 1, limits.MAX_SHAFTS))

    def stage1_days_left(self, stage1_days: int) -> int:
        return 0 if self.stage1_finished else max(0, stage1_days - self.stage1_days_done)
