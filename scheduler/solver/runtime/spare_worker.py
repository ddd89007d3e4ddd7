"""Passes an idle worker from one solve to the next. Starting one takes half as long as solving a small book."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from scheduler.solver.runtime.workers import Worker

_spares: ContextVar[list[Worker] | None] = ContextVar("spares", default=None)


@contextmanager
def keeping_worker() -> Iterator[None]:
    """For a run of solves in one thread. No worker outlives the block."""
    spares: list[Worker] = []
    token = _spares.set(spares)
    try:
        yield
    finally:
        _spares.reset(token)
        for worker in spares:
            worker.stop()


def take_worker() -> Worker:
    return spares.pop() if (spares := _spares.get()) else Worker()


def hand_back(worker: Worker) -> None:
    """A worker that is still at a job is ended, so that no answer can reach a solve of another problem."""
    if (spares := _spares.get()) is not None and worker.falls_idle():
        spares.append(worker)
    else:
        worker.stop()
