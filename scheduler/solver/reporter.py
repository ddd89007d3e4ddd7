"""Turns the best draft into a checked plan, no more often than its cost warrants."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction
from time import monotonic

from scheduler.domain import Problem, Result
from scheduler.domain.money import to_cents
from scheduler.solver.construct.assign_shafts import assign_shafts
from scheduler.solver.incumbent import Incumbent
from scheduler.solver.model.costs import DECLINED
from scheduler.solver.model.draft import Draft
from scheduler.solver.refine.earliness import pull_earlier

SECONDS_PER_SHAFT_DAY = 7e-6  # to pull the work earlier, assign its shafts and check it
MOST_SHARE_OF_TIME = 0.15
WORTH_HASTE = 0.9  # a plan that costs less than this share of the last is reported at once


@dataclass(frozen=True)
class Selection:
    """A plan for the orders that are taken. `cost` is its penalty and the cost of declining the others, exactly.

    No choice of orders and plan costs less than `lower_bound`.
    """

    result: Result
    declined: tuple[str, ...]
    cost: Fraction
    lower_bound: Fraction

    @property
    def proven(self) -> bool:
        return self.lower_bound == self.cost


def seconds_to_report(problem: Problem) -> float:
    return SECONDS_PER_SHAFT_DAY * problem.shaft_days


class Reporter:
    def __init__(
        self, problem: Problem, incumbent: Incumbent, began: float, on_progress: Callable[[Selection], None] | None
    ) -> None:
        self._problem, self.incumbent, self._began, self._on_progress = problem, incumbent, began, on_progress
        self._draft: Draft | None = None
        self._checked: Selection | None = None
        self._reported: tuple[object, ...] = ()
        self._rest_until, self._last_cost = 0.0, incumbent.cost

    def report(self) -> None:
        """A better bound goes out at once. A slightly better plan waits, so that checking leaves time to search."""
        if not self._on_progress:
            return
        incumbent = self.incumbent
        if monotonic() >= self._rest_until or incumbent.cost < WORTH_HASTE * self._last_cost:
            self._check_best_draft()
        bound = incumbent.bound if incumbent.instance.costs.optional.any() else to_cents(incumbent.bound)
        if self._checked and (news := (self._last_cost, bound, len(incumbent.notes))) != self._reported:
            self._reported = news
            self._on_progress(self._with_proof())

    def selection(self) -> Selection:
        self._check_best_draft()
        return self._with_proof()

    def _check_best_draft(self) -> None:
        incumbent, problem, began = self.incumbent, self._problem, monotonic()
        if incumbent.draft is self._draft:
            return
        draft = pull_earlier(incumbent.instance, incumbent.draft)
        incumbent.offer(draft)
        plan, is_declined = assign_shafts(problem, incumbent.instance, draft), (draft.completion == DECLINED).tolist()
        declined = tuple(order.order_id for order, is_out in zip(problem.orders, is_declined, strict=True) if is_out)
        if declined:
            problem = replace(
                problem, orders=tuple(order for order in problem.orders if order.order_id not in declined)
            )
        self._checked = Selection(Result(problem, plan), declined, incumbent.cost, incumbent.bound)
        self._draft, self._last_cost = incumbent.draft, incumbent.cost
        self._rest_until = began + (monotonic() - began) / MOST_SHARE_OF_TIME

    def _with_proof(self) -> Selection:
        """A bound on the cost of a choice says nothing about the penalty of the orders that happen to be taken."""
        assert self._checked is not None
        incumbent = self.incumbent
        bound = to_cents(Fraction(0) if incumbent.instance.costs.optional.any() else incumbent.bound)
        result = self._checked.result.with_proof(bound, monotonic() - self._began, incumbent.notes)
        return replace(self._checked, result=result, lower_bound=incumbent.bound)
