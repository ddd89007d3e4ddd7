"""Raises the bound in a thread of its own, while the caller's thread searches. Its MILPs run in a worker process."""

import threading
from collections.abc import Callable, Iterator
from fractions import Fraction
from queue import SimpleQueue
from typing import TYPE_CHECKING, NamedTuple

from scheduler.domain import Plan, Problem
from scheduler.solver.incumbent import Incumbent
from scheduler.solver.milp.horizon import per_shaft_jobs
from scheduler.solver.milp.jobs import Bound, PooledJob
from scheduler.solver.model.arrays import Ints
from scheduler.solver.model.draft import Draft, draft_of
from scheduler.solver.model.options import Options
from scheduler.solver.runtime.spare_worker import hand_back, take_worker
from scheduler.solver.runtime.workers import Died, Finished, Job

if TYPE_CHECKING:
    from scheduler.solver.bounds.subgradient import Prices

POLL_SECONDS = 0.01


class Suggestion(NamedTuple):
    """Completion days that cost less than the best plan, and that the relaxation can meet."""

    completion: Ints


class _Stopped(Exception):
    """Unwinds the thread."""


class Prover:
    """The thread only reads the incumbent. What it finds is passed on by `collect`, in the caller's thread."""

    def __init__(self, incumbent: Incumbent) -> None:
        self._incumbent, self._worker = incumbent, take_worker()
        self._found: SimpleQueue[object] = SimpleQueue()
        self._stop = threading.Event()
        self._thread: threading.Thread | None = None
        self.needs_longer_horizon = False

    @property
    def running(self) -> bool:
        return bool(self._thread and self._thread.is_alive()) or not self._found.empty()

    def start_branch_and_price(self, prices: "Prices") -> None:
        self._start(lambda: self._branch_and_price(prices))

    def start_pooled(self) -> None:
        self._start(lambda: self._pooled(None, self._incumbent.instance.horizon))

    def start_per_shaft(self, problem: Problem) -> None:
        self._start(lambda: self._per_shaft(problem))

    def collect(self) -> Iterator[Suggestion]:
        while not self._found.empty():
            match self._found.get():
                case Draft() as draft:
                    self._incumbent.offer(draft)
                case Bound(value):
                    self._incumbent.raise_bound(value)
                case Suggestion() as suggestion:
                    yield suggestion
                case Died() as died:
                    self._incumbent.notes.append(
                        f"The process that proves how good a plan is stopped unexpectedly ({died.cause}). "
                        "The plan is valid, and is the best found without it."
                    )
                case Exception() as error:
                    raise error

    def stop(self) -> None:
        self._stop.set()
        if self._thread:
            self._thread.join()
        if self._incumbent.settled:
            hand_back(self._worker)
        else:
            self._worker.stop()

    def _start(self, prove: Callable[[], None]) -> None:
        def run() -> None:
            try:
                prove()
            except _Stopped:
                pass
            except Exception as error:
                self._found.put(error)

        self._thread = threading.Thread(target=run, name="prover", daemon=True)
        self._thread.start()

    def _branch_and_price(self, prices: "Prices") -> None:
        from scheduler.solver.bounds.branch_and_price import Tree

        tree = Tree(prices, self._incumbent, self._stop.is_set)
        for bound in tree.bounds(self._solve_branch, lambda completion: self._found.put(Suggestion(completion))):
            self._found.put(Bound(bound))
        if isinstance(bound, Fraction):  # the tree is closed, so only a plan past its horizon can be cheaper
            self._pooled(self._incumbent.instance.horizon)

    def _solve_branch(self, options: Options) -> Fraction:
        bound = Fraction(0)
        for message in self._run(PooledJob(self._incumbent.instance, options, self._incumbent.cost)):
            if isinstance(message, Bound):
                bound = max(bound, Fraction(message.value))
            else:
                self._found.put(message)
        return bound

    def _pooled(self, *horizons: int | None) -> None:
        incumbent = self._incumbent
        for horizon in horizons:
            self._catch_up()
            for message in self._run(PooledJob(incumbent.instance, incumbent.options(horizon), incumbent.cost)):
                self._found.put(message)
        self.needs_longer_horizon = True

    def _per_shaft(self, problem: Problem) -> None:
        instance = self._incumbent.instance
        for job in per_shaft_jobs(problem, self._incumbent):
            for message in self._run(job):
                if not isinstance(message, Plan):
                    self._found.put(message)
                elif message.last_date and message.last_date.toordinal() < instance.dates[-1]:
                    self._found.put(draft_of(problem, instance, message))
            self._catch_up()

    def _catch_up(self) -> None:
        """Waits until the caller has taken in all that was found, which may settle the matter."""
        while not self._stop.wait(POLL_SECONDS) and not self._found.empty():
            pass
        if self._stop.is_set() or self._incumbent.settled:
            raise _Stopped

    def _run(self, job: Job) -> Iterator[object]:
        """The job's messages, until it has finished."""
        self._worker.run(job)
        while not self._stop.is_set():
            for message in self._worker.receive(POLL_SECONDS):
                if isinstance(message, Finished):
                    return
                yield message
                if isinstance(message, Died):
                    raise _Stopped
        raise _Stopped
