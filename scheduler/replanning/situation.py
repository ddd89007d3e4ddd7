"""The plant on the morning of the start date, and the Problem that follows from it."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date, datetime
from functools import cached_property

from scheduler.domain import (
    InputError,
    Problem,
    Result,
    ShaftSetup,
    SideProgress,
)
from scheduler.intake import ProgressRow
from scheduler.replanning import notes
from scheduler.replanning.decisions import Decided, apply_decisions
from scheduler.replanning.holding import Held, hold
from scheduler.replanning.progress.baseline import SideKey, key_of
from scheduler.replanning.progress.corrections import Report, refuse_shared_shafts
from scheduler.replanning.progress.work_done import WorkDone
from scheduler.replanning.state import Correction, PlantState, Release


@dataclass(frozen=True)
class Situation(WorkDone):
    """The work done, what is left to plan, and the steps to the next situation: correcting, moving on and releasing."""

    @cached_property
    def problem(self) -> Problem:
        """What is left to plan."""
        return self.decided.problem

    @cached_property
    def decided(self) -> Decided:
        """The problem with its frozen days and pinned orders, before and after the hand decisions."""
        problem = self._free_problem
        if self._held.kept or self.frozen_until:
            problem = replace(problem, pinned=self._held.kept, frozen_until=self.frozen_until)
        return apply_decisions(problem, self.state.decisions, self.completion_dates)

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
        made = [done for done in follower.progress.values() if done.order_id in self._book]
        return (
            *notes.restarts({key: outage for key, outage in follower.broken_off.items() if key[0] in to_plan}),
            *notes.not_made([task for task in follower.missed if task.order_id in to_plan]),
            *notes.surplus(done.order_id for done in made if done.quantity_made > self._book[done.order_id].quantity),
            *notes.gone(self.missing),
            *notes.let_go(self._held.let_go),
            *self.decided.notes,
        )

    def corrected(self, rows: Iterable[ProgressRow]) -> "Situation":
        """This situation with the planner's exceptions on top. Impossible progress raises InputError."""
        uncorrected = self.with_corrections(()) if self.state.corrections else self
        report = Report(
            self.settings, self.ordered, self.baseline.plan, self.progress, uncorrected.progress, self.state.corrections
        )
        corrected = self.with_corrections(
            report.take(replace(row, order_id=self.id_meant_by(row.order_id)) for row in rows)
        )
        refuse_shared_shafts(corrected._progress_to_plan, self.ordered)
        return corrected

    def with_corrections(self, corrections: Iterable[Correction]) -> "Situation":
        return replace(self, state=replace(self.state, corrections=tuple(corrections)))

    def on(self, start: date) -> "Situation":
        """The same plant on another morning."""
        return self if start == self.today else replace(self, settings=replace(self.settings, start=start))

    def afresh(self) -> "Situation":
        """The book in an empty plant. What exports have shown as delivered is taken off the quantities."""
        lines = {order_id: line for order_id, line in self.lines.items() if order_id in self._book}
        left = {
            order_id: (quantity := self._book[order_id].quantity) - line.delivered_of(quantity)
            for order_id, line in lines.items()
        }
        orders = [
            replace(order, quantity=quantity)
            for order in self.orders
            if (quantity := left.get(order.order_id, order.quantity))
        ]
        kept = tuple(replace(line, delivered=0, delivered_by=None) for line in lines.values() if left[line.order_id])
        return replace(self, orders=tuple(orders), state=PlantState(lines=kept), previous=None)

    def release(self, result: Result, now: datetime, note: str = "") -> PlantState:
        """The state once `result` is released. Its problem takes up the corrections, so none are left."""
        if result.problem != self.problem:
            raise InputError("This plan was made for other orders, settings or progress. Plan again, then release.")
        pinned = tuple(order_id for order_id in self.state.pinned_orders if order_id in self.problem.orders_by_id)
        return replace(
            self.state,
            released=Release(result, now, self.finished, note),
            corrections=(),
            pinned_orders=pinned,
            decisions=self.decided.in_force,
        )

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
        refuse_shared_shafts(self._progress_to_plan, self.ordered)
        orders = tuple(order for order in self.orders if order.order_id not in self.completion_dates)
        ran = self._follower.last_ran.items()
        setups = tuple(ShaftSetup(shaft, *key) for shaft, key in ran if shaft <= self.settings.capacity)
        return Problem(orders, self.settings, self.calendar, self.outages, self._progress_to_plan, setups=setups)

    @cached_property
    def _held(self) -> Held:
        if self.released_plan is None or not (self.frozen_until or self.state.pinned_orders):
            return Held()
        return hold(self._free_problem, self.released_plan, self.frozen_until, set(self.state.pinned_orders))
