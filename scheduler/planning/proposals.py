"""Plans the rest around a move, and compares that plan with the one before. It runs in a job's thread."""

from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from functools import cached_property

from scheduler.analysis import Difference
from scheduler.domain import BrokenPlanError, Lateness, Result, UndecidedError
from scheduler.planning.jobs import Control
from scheduler.planning.moves import Move
from scheduler.solver import refine_plan, solve

FIRST_SECONDS, FURTHER_SECONDS, REFINING_SECONDS = 1.0, 10.0, 3.0
_FIRST_SECONDS_PER_SHAFT_DAY = 1e-4


@dataclass(frozen=True)
class Price(Difference):
    """The plan before a move, and the plan around it."""

    @cached_property
    def later(self) -> list[tuple[Lateness, Lateness]]:
        """Before and after, for each order that is complete later. Those that add most to the penalty come first."""
        pairs = zip(self.before.lateness, self.after.lateness, strict=True)
        later = [(old, new) for old, new in pairs if new.completion_date > old.completion_date]
        return sorted(later, key=lambda pair: pair[0].penalty - pair[1].penalty)

    @cached_property
    def shaft_days_moved(self) -> int:
        before = {task[:-1] for task in self.before.plan.tasks}
        return sum(task[:-1] not in before for task in self.after.plan.tasks)


@dataclass(frozen=True, eq=False)
class Proposal:
    """A move that the planner has neither kept nor taken back."""

    before: Result
    move: Move

    def __call__(self, control: Control[Price]) -> Price:
        """A first price comes quickly. Then the search looks for a cheaper plan, or for one that moves less."""
        first = self._as_it_is()
        if first and self.only_adds:
            return self._price(first)
        # Until the search of a large plan has caught up with the one before, its price is mostly the search's own.
        quick = min(max(FIRST_SECONDS, _FIRST_SECONDS_PER_SHAFT_DAY * self.move.problem.shaft_days), FURTHER_SECONDS)
        thorough = max(FURTHER_SECONDS, 3 * quick)
        if first is None:
            with suppress(UndecidedError):
                first = self._solve(self.before, quick, control)
        if first is None:
            return self._price(self._solve(self.before, thorough, control))
        control.report(self._price(first))
        # Once a move costs nothing, a cheaper plan would be no merit of the move, and would shift work for no reason.
        if first.status == "optimal" or (self.only_adds and first.total_penalty <= self.before.total_penalty):
            further = refine_plan(first, self.before.plan, REFINING_SECONDS, control.cancel)
        else:
            further = self._solve(first, thorough, control)
        best = min(first, further, key=lambda after: (after.total_penalty, self._price(after).shaft_days_moved))
        return self._price(best.with_proof(max(first.lower_bound, further.lower_bound), further.seconds))

    @cached_property
    def only_adds(self) -> bool:
        """If so, every plan for the move is one for the problem before it, so the earlier bound still holds.

        Decisions change only these three things. Even a new one can lift a last allowed day: a pin that puts the
        lateness limit out of an order's reach makes that order exempt.
        """
        old, new = self.before.problem, self.move.problem
        return set(old.pinned) <= set(new.pinned) and all(
            old.first_day(was) <= new.first_day(order)
            and (old.last_allowed_day(was) or date.max) >= (new.last_allowed_day(order) or date.max)
            for was, order in zip(old.orders, new.orders, strict=True)
        )

    def _as_it_is(self) -> Result | None:
        try:
            return self._with_earlier_bound(Result(self.move.problem, self.before.plan, notes=self.before.notes))
        except BrokenPlanError:
            return None

    def _solve(self, start: Result, seconds: float, control: Control[Price]) -> Result:
        found = solve(
            self.move.problem,
            time_limit=seconds,
            start_from=start.plan,
            stay_close_to=self.before.plan,
            on_status=control.say,
            cancel=control.cancel,
        )
        return self._with_earlier_bound(found)

    def _with_earlier_bound(self, after: Result) -> Result:
        if not self.only_adds:
            return after
        return after.with_proof(max(after.lower_bound, self.before.lower_bound), after.seconds)

    def _price(self, after: Result) -> Price:
        return Price(self.before, after)
