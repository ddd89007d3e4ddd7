"""What a problem states, and what follows directly from that."""

from collections import defaultdict
from dataclasses import dataclass, field
from datetime import date
from fractions import Fraction
from functools import cached_property
from itertools import islice
from typing import NamedTuple

from scheduler.domain.order import Order, Side
from scheduler.domain.plan import Task
from scheduler.domain.plant import Outage, ShaftSetup, SideProgress
from scheduler.domain.settings import Settings
from scheduler.domain.work_calendar import WorkCalendar


class WorkLeft(NamedTuple):
    """What a side still needs. `shaft` is set where a stage 1 under way must go on, on that shaft, from the start."""

    stage1_days: int
    shaft: int | None
    stage2_days: int
    quantity: int


@dataclass(frozen=True)
class Facts:
    """The fields of a `Problem`. Only that class validates them, with the help of what is worked out here."""

    orders: tuple[Order, ...]
    settings: Settings
    calendar: WorkCalendar = field(default_factory=WorkCalendar)
    outages: tuple[Outage, ...] = ()
    progress: tuple[SideProgress, ...] = ()
    pinned: tuple[Task, ...] = ()
    frozen_until: date | None = None
    setups: tuple[ShaftSetup, ...] = ()

    @cached_property
    def orders_by_id(self) -> dict[str, Order]:
        return {order.order_id: order for order in self.orders}

    def daily_output(self, order: Order) -> int:
        return order.daily_output or self.settings.daily_output

    def penalty_per_period(self, order: Order) -> Fraction:
        rate = self.settings.penalty_rate if order.penalty_rate is None else order.penalty_rate
        return Fraction(order.revenue) * Fraction(rate)

    def first_day(self, order: Order) -> date:
        """No work on the order comes before this day, except a stage 1 that is already under way."""
        return max(self.settings.start, order.material_date or date.min)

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
        if side not in order.side_names:
            return WorkLeft(0, None, 0, 0)
        stage1_days, shaft, quantity = self.settings.stage1_days_of(order), None, order.quantity
        if done := self._unbroken_progress.get((order.order_id, side)):
            stage1_days, quantity = done.stage1_days_left(stage1_days), quantity - done.quantity_made
            shaft = done.shaft if stage1_days and done.stage1_days_done else None
        return WorkLeft(stage1_days, shaft, -(-quantity // self.daily_output(order)), quantity)

    @cached_property
    def interrupted(self) -> tuple[SideProgress, ...]:
        """The sides whose stage 1 starts again, because its shaft is out or gone before it can end."""
        return tuple(
            done
            for done in self.progress
            if done.shaft is not None and done.stage1_days_done
            if any(
                done.shaft > self.settings.capacity or self.is_out(done.shaft, day)
                for day in self.working_days(
                    done.stage1_days_left(self.settings.stage1_days_of(self.orders_by_id[done.order_id]))
                )
            )
        )

    @cached_property
    def committed(self) -> tuple[Task, ...]:
        """The tasks that every plan contains: pinned ones, and the rest of each stage 1 under way."""
        tasks = set(self.pinned)
        for order_id, side in self._unbroken_progress:
            left = self.work_left(self.orders_by_id[order_id], side)
            if left.shaft is not None:
                days = self.working_days(left.stage1_days)
                tasks.update(Task(day, left.shaft, order_id, side, 1, 0) for day in days)
        return tuple(sorted(tasks))

    @cached_property
    def shaft_days(self) -> int:
        """The size of any plan for this problem."""
        sides = (self.work_left(order, side) for order in self.orders for side in order.side_names)
        return sum(left.stage1_days + left.stage2_days for left in sides)

    @cached_property
    def first_setups(self) -> dict[int, tuple[str, Side]]:
        """By shaft: the order and side that it last ran before the start."""
        under_way = [done for done in self.progress if self._is_under_way(done)]
        known: list[SideProgress | ShaftSetup] = [*self.progress, *self.setups, *under_way]
        return {each.shaft: (each.order_id, each.side) for each in known if each.shaft}

    def _is_under_way(self, done: SideProgress) -> bool:
        return self.work_left(self.orders_by_id[done.order_id], done.side).shaft is not None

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
