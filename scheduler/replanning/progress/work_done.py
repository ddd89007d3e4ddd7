"""What the plant has made by the morning of the start date: of each side, and of each order."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property
from itertools import takewhile

from scheduler.domain import (
    SIDES,
    InputError,
    Order,
    Outage,
    Plan,
    Problem,
    Settings,
    Side,
    SideProgress,
    WorkCalendar,
)
from scheduler.domain.money import to_cents
from scheduler.domain.pricing import exact_penalty
from scheduler.domain.values import assign
from scheduler.intake import ProgressRow
from scheduler.replanning import notes
from scheduler.replanning.names import comparable, ids_by_name
from scheduler.replanning.progress.baseline import Baseline, SideKey, has_begun, key_of
from scheduler.replanning.progress.corrections import Ordered
from scheduler.replanning.progress.following import Follower, last_working_day_before
from scheduler.replanning.state import FinishedOrder, Line, PlantState
from scheduler.wording import day


class StartBeforeReleaseError(InputError):
    """The start date lies before the released plan's. A fresh start is one way out."""


@dataclass(frozen=True)
class WorkDone:
    """An order book and a running plant. Today is `settings.start`, and progress counts up to that morning.

    The released plan is taken to have been followed, except where `state` corrects it. `orders` may still list
    finished orders. `previous` stands in for a release where the plan in force comes from files.
    """

    orders: tuple[Order, ...]
    settings: Settings
    calendar: WorkCalendar = field(default_factory=WorkCalendar)
    outages: tuple[Outage, ...] = ()
    state: PlantState = field(default_factory=PlantState)
    previous: Baseline | None = field(default=None, repr=False)

    def __post_init__(self) -> None:
        assign(self, orders=tuple(self.orders), outages=tuple(self.outages))

    @property
    def today(self) -> date:
        return self.settings.start

    @property
    def is_running(self) -> bool:
        """Whether there is any work to lose: a plan in force, or progress that the planner has entered."""
        return bool(self.state.released or self.previous or self.state.corrections or self.progress)

    @cached_property
    def baseline(self) -> Baseline:
        if self.previous:
            baseline = self.previous
        elif self.state.released:
            baseline = Baseline.of(self.state.released, self.today)
        else:
            return Baseline(min([self.today, *(correction.as_of for correction in self.state.corrections)]))
        if self.today < baseline.start and baseline.progress:
            raise StartBeforeReleaseError(
                f"The start date, {day(self.today)}, lies before that of the released plan, {day(baseline.start)}, "
                "which counts on the work done until then. Choose that date or a later one, or start afresh."
            )
        return baseline

    @cached_property
    def released_plan(self) -> Plan | None:
        """The plan in force, from today on."""
        if not self.state.released and not self.previous:
            return None
        return Plan(tuple(task for task in self.baseline.plan.tasks if task.date >= self.today))

    @cached_property
    def progress(self) -> dict[SideKey, SideProgress]:
        """Every side that has begun, those of finished orders and of orders gone from the book included."""
        return {
            key: replace(done, quantity_made=min(done.quantity_made, self.ordered[done.order_id].quantity))
            for key, done in sorted(self._follower.progress.items())
            if has_begun(done) and done.order_id in self.ordered and done.side in self.ordered[done.order_id].sides
        }

    @cached_property
    def finish_dates(self) -> dict[SideKey, date]:
        """The day on which each finished side made its last part."""
        unknown = last_working_day_before(self.calendar, self.baseline.start)
        return {
            key: self._follower.last_made.get(key, unknown)
            for key, done in self.progress.items()
            if done.quantity_made == self.ordered[done.order_id].quantity
        }

    @cached_property
    def completion_dates(self) -> dict[str, date]:
        """The day on which each finished order was complete."""
        dates = self.finish_dates
        return {
            order_id: max(dates[order_id, side] for side in self.ordered[order_id].sides)
            for order_id, _ in dates
            if all((order_id, side) in dates for side in self.ordered[order_id].sides)
        }

    @cached_property
    def known_orders(self) -> dict[str, Order]:
        """The book's orders, then those that have left it after the plant began them."""
        begun = {order_id for order_id, _ in self.progress}.difference(self._book)
        return self._book | {order_id: order for order_id, order in self.every_order.items() if order_id in begun}

    @cached_property
    def every_order(self) -> dict[str, Order]:
        """The latest version of each order that the book has, or had since before the plan in force."""
        departed = {line.order_id: line.departed for line in self.state.lines if line.departed}
        return {order.order_id: order for order in self.baseline.orders} | departed | self._book

    @cached_property
    def lines(self) -> dict[str, Line]:
        return {line.order_id: line for line in self.state.lines}

    @cached_property
    def ordered(self) -> dict[str, Ordered]:
        """What each order comes to. Of some that have left the book, only a schedule still tells."""
        found = {}
        for order_id in self.baseline.quantities.keys() - self.every_order.keys():
            sides: list[Side] = [side for side in SIDES if side == "A" or (order_id, side) in self.baseline.sides]
            if quantity := self.baseline.quantities[order_id]:
                found[order_id] = Ordered(quantity, self.settings.stage1_days, tuple(sides))
        for order_id, order in self.every_order.items():
            delivered = self.lines[order_id].delivered_of(order.quantity) if order_id in self.lines else 0
            found[order_id] = Ordered(order.quantity, self.settings.stage1_days_of(order), order.side_names, delivered)
        return found

    def parts_finished(self, order_id: str) -> int:
        """The parts of an order that are ground on all their sides."""
        sides = (self.progress.get((order_id, side)) for side in self.ordered[order_id].sides)
        return min(done.quantity_made if done else 0 for done in sides)

    def id_meant_by(self, name: str) -> str:
        """The id of the order that a planner calls `name`: in any letter case, or by its order and line number."""
        return name if name in self.ordered else self._ids_by_other_name.get(comparable(name), name)

    @cached_property
    def finished(self) -> tuple[FinishedOrder, ...]:
        """The orders that have left the plan, earliest first. What a release has recorded of one stays as it is."""
        orders = self.known_orders
        recorded = {finished.order.order_id: finished for finished in self.baseline.finished}
        terms = Problem((), self.settings)
        finished = []
        for order_id, completed in sorted(self.completion_dates.items(), key=lambda item: item[1]):
            record = recorded.get(order_id)
            if record and (record.completion_date, record.order.quantity) == (completed, orders[order_id].quantity):
                finished.append(record)
            elif order := orders.get(order_id):
                planned = record.planned_date if record else self.baseline.plan.completion_dates.get(order_id)
                penalty = to_cents(exact_penalty(terms, order, completed))
                finished.append(
                    FinishedOrder(order, completed, planned, penalty, self.settings.shipping_days_of(order))
                )
        return tuple(finished)

    @cached_property
    def under_way(self) -> tuple[str, ...]:
        """The ids of the orders that are begun and not finished, whether or not the book still has them."""
        return tuple(dict.fromkeys(order_id for order_id, _ in self.progress if order_id not in self.completion_dates))

    @cached_property
    def missing(self) -> tuple[str, ...]:
        """The ids of orders under way that the book no longer has."""
        return tuple(order_id for order_id in self.under_way if order_id not in self._book)

    def doubts_about(self, rows: Iterable[ProgressRow]) -> list[str]:
        """A sentence for each row that reports more days of stage 1 than have passed. It may still be true."""
        if self.released_plan is None:
            return []
        start = self.baseline.start
        passed = sum(1 for _ in takewhile(lambda each: each < self.today, self.calendar.working_days(start)))
        at_start = {key_of(done): done for done in self.baseline.progress}
        doubts = []
        for row in rows:
            key = (self.id_meant_by(row.order_id), row.side)
            earlier, shown = (known.get(key) or SideProgress(*key) for known in (at_start, self.progress))
            possible, days = earlier.stage1_days_done + passed, row.stage1_days_done or 0
            if (
                days > max(possible, shown.stage1_days_done)
                and not shown.stage1_finished
                and not earlier.stage1_finished
            ):
                doubts.append(notes.too_many_days(key, days, possible, self.today))
        return doubts

    @cached_property
    def _book(self) -> dict[str, Order]:
        return {order.order_id: order for order in self.orders}

    @cached_property
    def _ids_by_other_name(self) -> dict[str, str]:
        return ids_by_name(self.ordered, self.state.lines)

    def _stage1_days(self, order_id: str) -> int:
        return self.ordered[order_id].stage1_days if order_id in self.ordered else self.settings.stage1_days

    @cached_property
    def _follower(self) -> Follower:
        follower = Follower(self.baseline, self.calendar, self.outages, self._stage1_days)
        follower.run_until(self.today, self.state.corrections)
        for line in self.state.lines:
            if line.delivered_by and (ordered := self.ordered.get(line.order_id)) and ordered.delivered:
                # An export that is dated no later than the plan in force was taken before the start date was moved on.
                morning = line.delivered_by if line.delivered_by > self.baseline.start else self.today
                made_by = last_working_day_before(self.calendar, min(morning, self.today))
                for side in ordered.sides:
                    follower.deliver((line.order_id, side), ordered.delivered, made_by)
        return follower
