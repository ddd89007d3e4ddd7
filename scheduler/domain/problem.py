"""Everything that a plan must respect."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from datetime import date
from fractions import Fraction
from functools import cached_property
from itertools import islice
from typing import NamedTuple

from scheduler.domain import limits
from scheduler.domain.commitments import refuse_impossible_commitments, refuse_impossible_progress
from scheduler.domain.errors import InputError
from scheduler.domain.order import SIDES, Order, Side
from scheduler.domain.plan import Task
from scheduler.domain.plant import Outage, SideProgress
from scheduler.domain.settings import Settings
from scheduler.domain.values import assign, plain_date
from scheduler.domain.work_calendar import WorkCalendar


class WorkLeft(NamedTuple):
    """What a side still needs. `shaft` is set where a stage 1 under way must go on, on that shaft, from the start."""

    stage1_days: int
    shaft: int | None
    stage2_days: int
    quantity: int


@dataclass(frozen=True)
class Problem:
    """An order book, and the plant that is to work it from `settings.start` on.

    `progress` is the work done before the start. `pinned` tasks must be in the plan as they are; a side's stage 1 is
    pinned whole or not at all. Up to and including `frozen_until`, nothing runs but those and stage 1 under way.
    """

    orders: tuple[Order, ...]
    settings: Settings
    calendar: WorkCalendar = field(default_factory=WorkCalendar)
    outages: tuple[Outage, ...] = ()
    progress: tuple[SideProgress, ...] = ()
    pinned: tuple[Task, ...] = ()
    frozen_until: date | None = None

    def __post_init__(self) -> None:
        assign(self, orders=tuple(self.orders), outages=tuple(self.outages), progress=tuple(self.progress))
        assign(self, pinned=tuple(sorted(set(self.pinned))))
        if self.frozen_until is not None:
            assign(self, frozen_until=plain_date("The last frozen day", self.frozen_until))
        self._refuse_repeated_ids()
        refuse_impossible_progress(self)
        self._refuse_excess()
        refuse_impossible_commitments(self)

    @cached_property
    def orders_by_id(self) -> dict[str, Order]:
        return {order.order_id: order for order in self.orders}

    def daily_output(self, order: Order) -> int:
        return order.daily_output or self.settings.daily_output

    def penalty_per_period(self, order: Order) -> Fraction:
        rate = self.settings.penalty_rate if order.penalty_rate is None else order.penalty_rate
        return Fraction(order.revenue) * Fraction(rate)

    def working_days(self, count: int) -> list[date]:
        """The first `count` working days."""
        return list(islice(self.calendar.working_days(self.settings.start), count))

    def is_out(self, shaft: int, day: date) -> bool:
        return any(outage.first_day <= day <= outage.last_day for outage in self._outages_by_shaft.get(shaft, ()))

    def shafts_on(self, day: date) -> int:
        """How many shafts can run on `day`, after short days and outages."""
        capacity = self.settings.capacity
        out = sum(self.is_out(shaft, day) for shaft in self._outages_by_shaft if shaft <= capacity)
        return min(self.calendar.shafts(day, capacity), capacity - out)

    def work_left(self, order: Order, side: Side) -> WorkLeft:
        stage1_days, shaft, quantity = self.settings.stage1_days, None, order.quantity
        if done := self._unbroken_progress.get((order.order_id, side)):
            stage1_days, quantity = done.stage1_days_left(stage1_days), quantity - done.quantity_made
            shaft = done.shaft if stage1_days and done.stage1_days_done else None
        return WorkLeft(stage1_days, shaft, -(-quantity // self.daily_output(order)), quantity)

    @cached_property
    def interrupted(self) -> tuple[SideProgress, ...]:
        """The sides whose stage 1 starts again, because its shaft is out or gone before it can end."""
        stage1_days = self.settings.stage1_days
        days = self.working_days(stage1_days) if self.progress else []
        return tuple(
            done
            for done in self.progress
            if done.shaft is not None and done.stage1_days_done
            if any(
                done.shaft > self.settings.capacity or self.is_out(done.shaft, day)
                for day in days[: done.stage1_days_left(stage1_days)]
            )
        )

    @cached_property
    def committed(self) -> tuple[Task, ...]:
        """The tasks that every plan contains: pinned ones, and the rest of each stage 1 under way."""
        tasks = set(self.pinned)
        days = self.working_days(self.settings.stage1_days) if self.progress else []
        for order_id, side in self._unbroken_progress:
            left = self.work_left(self.orders_by_id[order_id], side)
            if left.shaft is not None:
                tasks.update(Task(day, left.shaft, order_id, side, 1, 0) for day in days[: left.stage1_days])
        return tuple(sorted(tasks))

    @cached_property
    def shaft_days(self) -> int:
        """The size of any plan for this problem."""
        sides = (self.work_left(order, side) for order in self.orders for side in SIDES)
        return sum(left.stage1_days + left.stage2_days for left in sides)

    @cached_property
    def _unbroken_progress(self) -> dict[tuple[str, Side], SideProgress]:
        lost = set(self.interrupted)
        return {(done.order_id, done.side): done for done in self.progress if done not in lost}

    @cached_property
    def _outages_by_shaft(self) -> dict[int, list[Outage]]:
        by_shaft = defaultdict(list)
        for outage in self.outages:
            by_shaft[outage.shaft].append(outage)
        return dict(by_shaft)

    def _refuse_repeated_ids(self) -> None:
        for order_id, count in Counter(order.order_id for order in self.orders).items():
            if count > 1:
                raise InputError(f"{count} orders have the id {order_id}. Give each its own.")

    def _refuse_excess(self) -> None:
        if len(self.orders) > limits.MAX_ORDERS:
            raise InputError(f"There are {len(self.orders):,} orders; the limit is {limits.MAX_ORDERS:,}.")
        way_out = "Check the quantities, the daily output and the days of stage 1"
        if self.shaft_days > limits.MAX_SHAFT_DAYS:
            raise InputError(
                f"The orders need {self.shaft_days:,} shaft-days; the limit is {limits.MAX_SHAFT_DAYS:,}. {way_out}."
            )
        days = -(-self.shaft_days // self.settings.capacity)
        if days > limits.MAX_WORKING_DAYS:
            raise InputError(
                f"The orders need at least {days:,} working days; the limit is {limits.MAX_WORKING_DAYS:,}. "
                f"{way_out}, or add shafts."
            )
