"""Runs the solver for a question: from what is already known, and no longer than the question needs."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from threading import Event

from scheduler.analysis.carry import best_bound, best_known, improved, with_bound
from scheduler.domain import Plan, Problem, Result
from scheduler.solver import solve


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

    def search(
        self,
        problem: Problem,
        known: Sequence[Result],
        *,
        start_from: Plan | None = None,
        enough: Callable[[Result], bool] = _never,
        on_progress: Callable[[Result], None] = ignore,
    ) -> Result:
        """A result that is no worse than the `known` ones allow. Ends once it is proven, or `enough` says so."""
        start, bound, stop = best_known(problem, known), best_bound(problem, known), _Stop(self.cancel)

        def merged(result: Result) -> Result:
            return with_bound(improved(result, start) if start else result, bound)

        def report(result: Result) -> None:
            result = merged(result)
            on_progress(result)
            if result.status == "optimal" or enough(result):
                stop.set()

        if start:
            report(start)
            if stop.is_set():
                return start
        hint = start or (known[-1] if known else None)
        return merged(
            solve(
                problem,
                time_limit=self.time_limit,
                seed=self.seed,
                model=self.model,
                start_from=start_from or (hint.plan if hint else None),
                on_progress=report,
                cancel=stop,
            )
        )


class _Stop(Event):
    """Ends one solve when it is set, or when the caller cancels the whole question."""

    def __init__(self, cancel: Event | None) -> None:
        super().__init__()
        self._cancel = cancel

    def is_set(self) -> bool:
        return super().is_set() or (self._cancel is not None and self._cancel.is_set())
