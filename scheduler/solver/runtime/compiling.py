"""Loads the compiled kernels, compiling them the first time that Shaftplan runs on a machine."""

import threading
from collections.abc import Callable
from importlib import import_module
from time import monotonic

from scheduler.domain import InputError
from scheduler.solver.runtime.clock import Clock

# Each of these modules has a `warm_up`, which calls all its kernels on a tiny problem.
PARTS = {"search": "scheduler.solver.search", "refine": "scheduler.solver.refine.warm_up"}
LEAST_SECONDS_AFTER = 5.0
SHARE_KEPT_AFTER_CACHED_LOAD = 0.75

# Microsoft lets only holders of a Visual Studio licence pass this library on, so no dependency of ours may bring it.
NO_VISUAL_CPP = (
    "Shaftplan needs Microsoft's Visual C++ runtime, which is missing on this computer or too old. Install it from "
    "https://aka.ms/vs/17/release/vc_redist.x64.exe, and start Shaftplan again."
)

_lock = threading.Lock()
_loaded: set[str] = set()


def warm_up() -> None:
    """Compiles the search, or loads it from the cache, so that the first solve need not."""
    for part in PARTS:
        load(Clock(0), None, part)


def is_loaded(part: str = "search") -> bool:
    return part in _loaded


def load(clock: Clock, on_status: Callable[[str], None] | None, part: str = "search") -> None:
    """Loading counts against the clock, but may not eat a short time limit: then the clock is put back.

    After compiling, a short limit is left whole. Loading from the cache happens in every process, and usually fits
    within the limit, so it may use a share of it.
    """
    if is_loaded(part):
        return
    left, announced = clock.left, threading.Event()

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
            _run_watched(lambda: _warm_up_part(part), announce)
            _loaded.add(part)
    finally:
        _lock.release()
    kept = left if announced.is_set() else left * SHARE_KEPT_AFTER_CACHED_LOAD
    clock.end = max(clock.end, monotonic() + min(kept, LEAST_SECONDS_AFTER))
    if announced.is_set() and on_status:
        on_status("")


def _run_watched(run: Callable[[], None], on_compile: Callable[[], None]) -> None:
    """For the holder of the lock: numba's own import fails if two threads begin it at once."""
    try:
        from numba.core import event
    except ImportError as error:
        if "DLL load failed" in str(error):
            raise InputError(NO_VISUAL_CPP) from error
        raise

    caller = threading.current_thread()

    class Listener(event.Listener):  # type: ignore[misc]
        def on_start(self, _: object) -> None:
            if threading.current_thread() is caller:
                on_compile()

        def on_end(self, _: object) -> None:
            pass

    with event.install_listener("numba:compile", Listener()):
        run()


def _warm_up_part(part: str) -> None:
    import_module(PARTS[part]).warm_up()
