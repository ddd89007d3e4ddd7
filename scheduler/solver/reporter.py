"""Turns the best draft into a checked Result, no more often than its cost warrants."""

from collections.abc import Callable
from time import monotonic

from scheduler.domain import Plan, Problem, Result
from scheduler.domain.money import to_cents
from scheduler.solver.best import Best
from scheduler.solver.draft import Draft
from scheduler.solver.naming import name_shafts
from scheduler.solver.tidy import tidy

SECONDS_PER_SHAFT_DAY = 8e-6  # to tidy, name and check
MOST_SHARE_OF_TIME = 0.15
REPORTS_OF_PATIENCE, MOST_PATIENCE_SECONDS = 10, 3.0
WORTH_HASTE = 0.9  # a plan that costs less than this share of the last is reported at once


def seconds_to_report(problem: Problem) -> float:
    return SECONDS_PER_SHAFT_DAY * problem.shaft_days


class Reporter:
    def __init__(
        self, problem: Problem, best: Best, began: float, on_progress: Callable[[Result], None] | None
    ) -> None:
        self._problem, self.best, self._began, self._on_progress = problem, best, began, on_progress
        self._draft: Draft | None = None
        self._checked: Result | None = None
        self._reported: tuple[object, ...] = ()
        self._rest_until, self._last_penalty = 0.0, best.penalty

    def wait_for_search(self) -> None:
        """Holds the first plan back for a moment. Checking and drawing a large one would delay a far better one."""
        patience = min(MOST_PATIENCE_SECONDS, REPORTS_OF_PATIENCE * seconds_to_report(self._problem))
        self._rest_until = self._began + patience

    def report(self) -> None:
        """A better bound goes out at once. A slightly better plan waits, so that checking leaves time to search."""
        if not self._on_progress:
            return
        if monotonic() >= self._rest_until or self.best.penalty < WORTH_HASTE * self._last_penalty:
            self._check_best_draft()
        if self._checked:
            self.send(self._with_proof())

    def result(self) -> Result:
        self._check_best_draft()
        return self._with_proof()

    def plan(self) -> Plan:
        return self.result().plan

    def send(self, result: Result) -> None:
        news = result.total_penalty, result.lower_bound, result.notes, id(result.plan)
        if self._on_progress and news != self._reported:
            self._reported = news
            self._on_progress(result)

    def _check_best_draft(self) -> None:
        best, began = self.best, monotonic()
        if best.draft is not self._draft:
            tidied = tidy(best.instance, best.draft)
            best.offer(tidied)
            self._draft, self._last_penalty = best.draft, best.penalty
            self._checked = Result(self._problem, name_shafts(self._problem, best.instance, tidied))
            self._rest_until = began + (monotonic() - began) / MOST_SHARE_OF_TIME

    def _with_proof(self) -> Result:
        assert self._checked is not None
        return self._checked.with_proof(to_cents(self.best.bound), monotonic() - self._began, self.best.notes)
