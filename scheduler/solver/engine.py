"""Improves a draft and its bound until they meet or time ends: the search on this core, the MILPs on another."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from scheduler.domain import Plan, Problem
from scheduler.solver.best import Best
from scheduler.solver.draft import Draft
from scheduler.solver.milp import ladders
from scheduler.solver.milp.jobs import Bound, PooledJob
from scheduler.solver.runtime import compiling
from scheduler.solver.runtime.clock import Clock
from scheduler.solver.runtime.spare_worker import hand_back, take_worker
from scheduler.solver.runtime.workers import Died, Finished, Job
from scheduler.solver.warm_start import drafts_like

POLL_SECONDS = 0.02
QUICK_STEPS, FINE_STEPS = 1_000, 5_000


@dataclass(frozen=True)
class Engine:
    problem: Problem
    model: str
    seed: int
    on_status: Callable[[str], None] | None

    def improve(self, best: Best, clock: Clock, report: Callable[[], None] = lambda: None) -> bool:
        """Returns True if it ended early and unsettled because only a longer horizon can help."""
        if best.settled or not clock.left:
            return False
        milps = _Milps(self.problem, best)
        try:
            for _ in self._steps(best, clock, milps):
                report()
                if best.settled or not clock.left:
                    break
        finally:
            if best.settled:
                hand_back(milps.worker)
            else:
                milps.worker.stop()
        return milps.exhausted and not best.settled

    def search_for_marks(self, best: Best, clock: Clock) -> None:
        """`best` is for a part of the problem, which the per-shaft model cannot take."""
        model = "pooled" if self.model == "per-shaft" else self.model
        Engine(self.problem, model, self.seed, self.on_status).improve(best, clock)

    def _steps(self, best: Best, clock: Clock, milps: "_Milps") -> Iterator[None]:
        if self.model == "auto":
            yield from self._search_and_prove(best, clock, milps)
            return
        milps.climb(
            ladders.pooled_ladder(best) if self.model == "pooled" else ladders.per_shaft_ladder(best, self.problem)
        )
        while milps.running:
            milps.poll(min(POLL_SECONDS, clock.left))
            yield

    def _search_and_prove(self, best: Best, clock: Clock, milps: "_Milps") -> Iterator[None]:
        if not compiling.is_loaded():
            milps.worker.start()  # it loads meanwhile
            compiling.load(clock, self.on_status)
        from scheduler.solver.search.prices import Prices
        from scheduler.solver.search.rounds import Search

        prices = Prices(best.instance, ladders.first_options(best))
        for _ in prices.ascend(QUICK_STEPS, 0.1, 0.15 * clock.left):
            best.raise_bound(prices.bound)
            yield
        search = Search(best, prices, clock, self.seed)
        yield from search.first_round()
        for _ in prices.ascend(FINE_STEPS, 0.01, 0.1 * clock.left):
            best.raise_bound(prices.bound)
            yield
        milps.climb(ladders.auto_ladder(best, prices))
        for _ in search.further_rounds():
            milps.poll(0)
            if milps.exhausted:
                return
            yield


class _Milps:
    """Feeds a ladder of jobs to the worker, and passes what comes back to `best`."""

    def __init__(self, problem: Problem, best: Best) -> None:
        self._problem, self._best = problem, best
        self.worker = take_worker()
        self._ladder: Iterator[Job] = iter(())
        self._job: Job | None = None
        self.exhausted = False

    @property
    def running(self) -> bool:
        return self._job is not None

    def climb(self, ladder: Iterator[Job]) -> None:
        self._ladder = ladder
        self._next()

    def poll(self, seconds: float) -> None:
        for message in self.worker.receive(seconds) if self.running else ():
            if isinstance(message, Draft):
                self._best.offer(message)
            elif isinstance(message, Plan):
                self._best.offer(next(drafts_like(self._problem, self._best.instance, message)))
            elif isinstance(message, Bound):
                self._best.raise_bound(message.value)
            elif isinstance(message, Finished) and not self._best.settled:
                self._next()
            elif isinstance(message, Died):
                self._job = None
                self._best.notes.append(
                    f"The process that proves how good a plan is stopped unexpectedly ({message.cause}). "
                    "The plan is valid, and is the best found without it."
                )

    def _next(self) -> None:
        last, self._job = self._job, next(self._ladder, None)
        if self._job:
            self.worker.run(self._job)
        else:
            self.worker.stop()
            self.exhausted = isinstance(last, PooledJob)
