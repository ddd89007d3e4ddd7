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
        self._rest_until = 0.0

    def report(self) -> None:
        """A better bound goes out at once. A better plan may wait, so that checking does not starve the search."""
        if not self._on_progress:
            return
        if monotonic() >= self._rest_until:
            self._check_best_draft()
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
            self._draft = best.draft
            self._checked = Result(self._problem, name_shafts(self._problem, best.instance, tidied))
            self._rest_until = began + (monotonic() - began) / MOST_SHARE_OF_TIME

    def _with_proof(self) -> Result:
        assert self._checked is not None
        return self._checked.with_proof(to_cents(self.best.bound), monotonic() - self._began, self.best.notes)
