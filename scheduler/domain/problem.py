"""Everything that a plan must respect."""

from collections import Counter
from dataclasses import dataclass
from datetime import date
from functools import cached_property

from scheduler.domain import limits
from scheduler.domain.alone import EmptyPlant
from scheduler.domain.commitments import refuse_impossible_commitments, refuse_impossible_progress
from scheduler.domain.errors import InputError
from scheduler.domain.facts import Facts
from scheduler.domain.order import Order
from scheduler.domain.values import assign, days_after, plain_date


@dataclass(frozen=True)
class Problem(Facts):
    """An order book, and the plant that is to work it from `settings.start` on.

    `progress` is the work done before the start. `pinned` tasks must be in the plan as they are; a side's stage 1 is
    pinned whole or not at all. Up to and including `frozen_until`, nothing runs but those and stage 1 under way.
    `setups` says which side each shaft last ran, for counting changeovers.
    """

    def __post_init__(self) -> None:
        assign(self, orders=tuple(self.orders), outages=tuple(self.outages), progress=tuple(self.progress))
        assign(self, pinned=tuple(sorted(set(self.pinned))), setups=tuple(sorted(self.setups)))
        if self.frozen_until is not None:
            assign(self, frozen_until=plain_date("The last frozen day", self.frozen_until))
        self._refuse_repeated_ids()
        refuse_impossible_progress(self)
        self._refuse_excess()
        refuse_impossible_commitments(self)

    def last_allowed_day(self, order: Order) -> date | None:
        """The day by which the order must be complete, for its mark, its "finish by" date and the lateness limit."""
        days = [order.finish_by] if order.finish_by else []
        if order.must_be_on_time:
            days.append(self.last_day_within(order, 0))
        if self.settings.max_days_late is not None and order.order_id not in self.exempt_from_limit:
            days.append(self.last_day_within(order, self.settings.max_days_late))
        return min(days, default=None)

    def last_day_within(self, order: Order, days_late: int) -> date:
        """The last day on which the order can be complete, to be delivered at most that many days late."""
        return days_after(order.due_date, days_late - self.settings.shipping_days_of(order))

    @cached_property
    def exempt_from_limit(self) -> frozenset[str]:
        """The ids of the orders that could not meet the lateness limit even alone in the plant."""
        if (limit := self.settings.max_days_late) is None:
            return frozenset()
        plant = EmptyPlant(self)
        return frozenset(
            order.order_id for order in self.orders if not plant.can_complete(order, self.last_day_within(order, limit))
        )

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
