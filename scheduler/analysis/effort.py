"""Runs the solver for a question: from what is already known, and no longer than the question needs."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from threading import Event
from time import monotonic

from scheduler.analysis.carry import best_bound, best_known, with_bound
from scheduler.domain import Plan, Problem, Result
from scheduler.domain.merging import merged
from scheduler.solver import refine_plan, solve
from scheduler.solver.runtime import compiling
from scheduler.solver.runtime.clock import Clock

MOST_SHARE_FOR_REPORTS = 0.1
SHARE_FOR_REFINING, MOST_SECONDS_FOR_REFINING = 0.2, 3.0
FIRST_LOOK_SECONDS, FIRST_LOOK_SECONDS_PER_SHAFT_DAY, MOST_SHARE_FOR_FIRST_LOOK = 1.0, 1e-4, 0.25


def ignore(_: object) -> None:
    """The listener of a caller who waits for the final answer."""


def _never(_: Result) -> bool:
    return False


@dataclass(frozen=True)
class Effort:
    """The options of `solve` that a question passes on."""

    time_limit: float
    seed: int = 0
    model: str = "auto"
    cancel: Event | None = None

    @property
    def cancelled(self) -> bool:
        return self.cancel is not None and self.cancel.is_set()

    def limited_to(self, seconds: float) -> "Effort":
        return replace(self, time_limit=seconds)

    def first_look(self, problem: Problem) -> "Effort":
        """Just long enough for a fair plan, so that a first answer comes early."""
        seconds = max(FIRST_LOOK_SECONDS, FIRST_LOOK_SECONDS_PER_SHAFT_DAY * problem.shaft_days)
        return self.limited_to(min(seconds, MOST_SHARE_FOR_FIRST_LOOK * self.time_limit))

    def start_clock(self) -> Clock:
        """One clock for several solves. Where the search must first be compiled, it starts after that."""
        clock = Clock(monotonic() + self.time_limit, self.cancel)

        def restart(_: str) -> None:
            clock.end = monotonic() + self.time_limit

        if clock.left:
            compiling.load(clock, on_status=restart)
        return clock

    @property
    def seconds_for_refining(self) -> float:
        return min(SHARE_FOR_REFINING * self.time_limit, MOST_SECONDS_FOR_REFINING)

    def refined(self, result: Result, released: Plan | None = None) -> Result:
        """The same penalty with few changeovers, close to the `released` plan. It takes `seconds_for_refining`."""
        return refine_plan(result, stay_close_to=released, time_limit=self.seconds_for_refining, cancel=self.cancel)

    def search(
        self,
        problem: Problem,
        known: Sequence[Result],
        *,
        start_from: Plan | None = None,
        enough: Callable[[Result], bool] = _never,
        on_progress: Callable[[Result], None] = ignore,
    ) -> Result:
        """A result that is no worse than the `known` ones allow. Ends once it is proven, or `enough` says so.

        Only its penalty counts, so its plan is not refined.
        """
        start, bound, stop = best_known(problem, known), best_bound(problem, known), Stop(self.cancel)
        rest_until, reported = 0.0, None

        def with_known(result: Result) -> Result:
            return with_bound(merged(result, start), bound)

        def report(result: Result) -> None:
            nonlocal rest_until, reported
            result = with_known(result)
            if result.status == "optimal" or enough(result):
                stop.set()
            # The bound rises in many small steps, and working each into an answer would starve the search.
            if (began := monotonic()) >= rest_until or result.total_penalty != reported:
                on_progress(result)
                rest_until, reported = began + (monotonic() - began) / MOST_SHARE_FOR_REPORTS, result.total_penalty

        if start:
            report(start)
            if stop.is_set():
                return start
        hint = start or (known[-1] if known else None)
        return with_known(
            solve(
                problem,
                time_limit=self.time_limit,
                seed=self.seed,
                model=self.model,
                start_from=start_from or (hint.plan if hint else None),
                on_progress=report,
                cancel=stop,
                refine=False,
            )
        )


class Stop(Event):
    """Ends one solve when it is set, or when the caller cancels the whole question."""

    def __init__(self, cancel: Event | None) -> None:
        super().__init__()
        self._cancel = cancel

    def is_set(self) -> bool:
        return super().is_set() or (self._cancel is not None and self._cancel.is_set())
