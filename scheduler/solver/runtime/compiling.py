"""Loads the compiled kernels, compiling them the first time that Shaftplan runs on a machine."""

import threading
from collections.abc import Callable
from datetime import date
from decimal import Decimal
from time import monotonic

from scheduler.domain import Order, Problem, Settings
from scheduler.solver.best import Best
from scheduler.solver.milp.ladders import first_options
from scheduler.solver.rules import fitted
from scheduler.solver.runtime.clock import Clock

LEAST_SECONDS_AFTER = 5.0

_lock = threading.Lock()
_loaded: set[str] = set()


def warm_up() -> None:
    """Compiles the search, or loads it from the cache, so that the first solve need not."""
    for part in _PARTS:
        load(Clock(0), None, part)


def is_loaded(part: str = "search") -> bool:
    return part in _loaded


def load(clock: Clock, on_status: Callable[[str], None] | None, part: str = "search") -> None:
    """Compiling counts against the clock, but may not eat a short time limit: then the clock is put back."""
    if is_loaded(part):
        return
    left, began, announced = clock.left, monotonic(), threading.Event()

    def announce() -> None:
        if not announced.is_set():
            announced.set()
            if on_status:
                on_status("Preparing the search for this computer. This happens only once.")

    if not _lock.acquire(timeout=1.5):  # another thread is compiling
        announce()
        _lock.acquire()
    try:
        if not is_loaded(part):
            _run_watched(_PARTS[part], announce)
            _loaded.add(part)
    finally:
        _lock.release()
    if announced.is_set():
        clock.end = max(clock.end, monotonic() + min(left, LEAST_SECONDS_AFTER), began)
        if on_status:
            on_status("")


def _run_watched(run: Callable[[], None], on_compile: Callable[[], None]) -> None:
    """For the holder of the lock: numba's own import fails if two threads begin it at once."""
    from numba.core import event

    caller = threading.current_thread()

    class Listener(event.Listener):  # type: ignore[misc]
        def on_start(self, _: object) -> None:
            if threading.current_thread() is caller:
                on_compile()

        def on_end(self, _: object) -> None:
            pass

    with event.install_listener("numba:compile", Listener()):
        run()


def _run_search() -> None:
    from scheduler.solver.search.prices import Prices
    from scheduler.solver.search.rounds import Search

    start = date(2024, 1, 1)
    orders = tuple(Order(name, 1, Decimal(1), start) for name in "12")
    best = Best(*fitted(Problem(orders, Settings(start, stage1_days=1, penalty_period=1, capacity=1))))
    prices = Prices(best.instance, first_options(best))
    list(prices.ascend(1, 0.1, 60))
    list(Search(best, prices, Clock(monotonic() + 600), 0).first_round())


def _run_steady() -> None:
    from scheduler.solver.steady.closest import warm_up_steady

    warm_up_steady()


_PARTS = {"search": _run_search, "steady": _run_steady}
