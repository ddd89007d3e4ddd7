"""The plant on the morning of the start date, and the Problem that follows from it."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from datetime import date, datetime
from functools import cached_property

from scheduler.domain import (
    SIDES,
    InputError,
    Order,
    Outage,
    Plan,
    Problem,
    Result,
    Settings,
    SideProgress,
    WorkCalendar,
)
from scheduler.domain.money import to_cents
from scheduler.domain.pricing import exact_penalty
from scheduler.domain.values import assign
from scheduler.intake import ProgressRow
from scheduler.replanning import notes
from scheduler.replanning.baseline import Baseline, SideKey, has_begun, key_of
from scheduler.replanning.corrections import corrections_from, refuse_shared_shafts
from scheduler.replanning.following import Follower, last_working_day_before
from scheduler.replanning.holding import Held, hold
from scheduler.replanning.state import FinishedOrder, PlantState, Release


@dataclass(frozen=True)
class Situation:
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

    @cached_property
    def problem(self) -> Problem:
        """What is left to plan."""
        if not self._held.kept and not self.frozen_until:
            return self._free_problem
        return replace(self._free_problem, pinned=self._held.kept, frozen_until=self.frozen_until)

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
            key: replace(done, quantity_made=min(done.quantity_made, self._quantity(done.order_id)))
            for key, done in sorted(self._follower.progress.items())
            if has_begun(done) and self._quantity(done.order_id)
        }

    @cached_property
    def finish_dates(self) -> dict[SideKey, date]:
        """The day on which each finished side made its last part."""
        unknown = last_working_day_before(self.calendar, self.baseline.start)
        return {
            key: self._follower.last_made.get(key, unknown)
            for key, done in self.progress.items()
            if done.quantity_made == self._quantity(done.order_id)
        }

    @cached_property
    def completion_dates(self) -> dict[str, date]:
        """The day on which each finished order was complete."""
        dates = self.finish_dates
        return {
            order_id: max(dates[order_id, side] for side in SIDES)
            for order_id, _ in dates
            if all((order_id, side) in dates for side in SIDES)
        }

    @cached_property
    def known_orders(self) -> dict[str, Order]:
        """The book's orders, then those that have left it after the plant began them."""
        begun = {order_id for order_id, _ in self.progress}.difference(self._book)
        return self._book | {order.order_id: order for order in self.baseline.orders if order.order_id in begun}

    @cached_property
    def finished(self) -> tuple[FinishedOrder, ...]:
        """The orders that have left the plan, earliest first. What a release has recorded of one stays as it is."""
        orders = self.known_orders
        recorded = {finished.order.order_id: finished for finished in self.baseline.finished}
        terms = Problem((), self.settings)
        finished = []
        for order_id, day in sorted(self.completion_dates.items(), key=lambda item: item[1]):
            record = recorded.get(order_id)
            if record and (record.completion_date, record.order.quantity) == (day, orders[order_id].quantity):
                finished.append(record)
            elif order := orders.get(order_id):
                planned = record.planned_date if record else self.baseline.plan.completion_dates.get(order_id)
                penalty = exact_penalty(terms, order, day)
                finished.append(FinishedOrder(order, day, planned, to_cents(penalty)))
        return tuple(finished)

    @cached_property
    def under_way(self) -> tuple[str, ...]:
        """The ids of the orders that are begun and not finished, whether or not the book still has them."""
        return tuple(dict.fromkeys(order_id for order_id, _ in self.progress if order_id not in self.completion_dates))

    @cached_property
    def missing(self) -> tuple[str, ...]:
        """The ids of orders under way that the book no longer has."""
        return tuple(order_id for order_id in self.under_way if order_id not in self._book)

    @cached_property
    def restarting(self) -> frozenset[SideKey]:
        """The sides whose stage 1 an outage has broken off, or will before it can end."""
        return frozenset([*self._follower.broken_off, *map(key_of, self._free_problem.interrupted)])

    @cached_property
    def frozen_until(self) -> date | None:
        """The last frozen day. Without a released plan there is nothing to freeze."""
        if not self.state.freeze_days or self.released_plan is None:
            return None
        return Problem((), self.settings, self.calendar).working_days(self.state.freeze_days)[-1]

    @cached_property
    def notes(self) -> tuple[str, ...]:
        """What the planner should know of how today differs from the released plan."""
        follower, to_plan = self._follower, self._free_problem.orders_by_id
        made = follower.progress.values()
        return (
            *notes.restarts({key: outage for key, outage in follower.broken_off.items() if key[0] in to_plan}),
            *notes.not_made([task for task in follower.missed if task.order_id in to_plan]),
            *notes.surplus(done.order_id for done in made if done.quantity_made > self._quantity(done.order_id) > 0),
            *notes.gone(self.missing),
            *notes.let_go(self._held.let_go),
        )

    @cached_property
    def baseline(self) -> Baseline:
        if self.previous:
            baseline = self.previous
        elif self.state.released:
            baseline = Baseline.of(self.state.released, self.today)
        else:
            return Baseline(min([self.today, *(correction.as_of for correction in self.state.corrections)]))
        if self.today < baseline.start and baseline.progress:
            raise InputError(
                f"The start, {self.today}, lies before that of the released plan, {baseline.start}, which counts on "
                "the work done until then. Choose that date or a later one."
            )
        return baseline

    def corrected(self, rows: Iterable[ProgressRow]) -> "Situation":
        """This situation with the planner's exceptions on top. Impossible progress raises InputError."""
        shafts = {key_of(task): task.shaft for task in self.baseline.plan.tasks if task.stage == 1}
        quantities = self.baseline.quantities | {order.order_id: order.quantity for order in self.orders}
        new = corrections_from(rows, quantities, self.settings, self.progress, shafts)
        sides = {key_of(correction.progress) for correction in new}
        kept = [old for old in self.state.corrections if old.as_of < self.today or key_of(old.progress) not in sides]
        corrected = replace(self, state=replace(self.state, corrections=(*kept, *new)))
        refuse_shared_shafts(corrected._progress_to_plan, self.settings.stage1_days)
        return corrected

    def release(self, result: Result, now: datetime) -> PlantState:
        """The state once `result` is released. Its problem takes up the corrections, so none are left."""
        if result.problem != self.problem:
            raise InputError("This plan was made for other orders, settings or progress. Plan again, then release.")
        pinned = tuple(order_id for order_id in self.state.pinned_orders if order_id in self.problem.orders_by_id)
        return PlantState(Release(result, now, self.finished), (), self.state.freeze_days, pinned)

    @cached_property
    def _book(self) -> dict[str, Order]:
        return {order.order_id: order for order in self.orders}

    def _quantity(self, order_id: str) -> int:
        order = self._book.get(order_id)
        return order.quantity if order else self.baseline.quantities.get(order_id, 0)

    @cached_property
    def _follower(self) -> Follower:
        follower = Follower(self.baseline, self.calendar, self.outages, self.settings.stage1_days)
        follower.run_until(self.today, self.state.corrections)
        return follower

    @cached_property
    def _progress_to_plan(self) -> tuple[SideProgress, ...]:
        return tuple(
            done
            for done in self.progress.values()
            if done.order_id in self._book and done.order_id not in self.completion_dates
        )

    @cached_property
    def _free_problem(self) -> Problem:
        """The problem with nothing frozen or pinned."""
        refuse_shared_shafts(self._progress_to_plan, self.settings.stage1_days)
        orders = tuple(order for order in self.orders if order.order_id not in self.completion_dates)
        return Problem(orders, self.settings, self.calendar, self.outages, self._progress_to_plan)

    @cached_property
    def _held(self) -> Held:
        if self.released_plan is None or not (self.frozen_until or self.state.pinned_orders):
            return Held()
        return hold(self._free_problem, self.released_plan, self.frozen_until, set(self.state.pinned_orders))
