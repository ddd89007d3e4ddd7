"""The thread behind a background job, and the two views of it: the work's and the page's."""

import logging
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Generic, TypeVar

from scheduler.domain import InputError

T = TypeVar("T")

_log = logging.getLogger(__name__)


@dataclass
class Control(Generic[T]):
    """How running work tells the page about itself. It should end soon after `cancel` is set, with its best so far.

    `abandoned` is set with `cancel` where nobody waits for the answer any more.
    """

    cancel: threading.Event = field(default_factory=threading.Event)
    abandoned: threading.Event = field(default_factory=threading.Event)
    has_news: threading.Event = field(default_factory=threading.Event)
    value: T | None = None
    reports: int = 0
    status: str = ""
    fraction: float | None = None

    def report(self, value: T) -> None:
        """Offer an answer that later ones may improve on."""
        self.value = value
        self.reports += 1
        self.has_news.set()

    def say(self, sentence: str) -> None:
        self.status = sentence

    def advance(self, fraction: float) -> None:
        self.fraction = fraction


@dataclass(frozen=True)
class Job(Generic[T]):
    """A job at one moment, so that all parts of a page show the same answer. `value` outlasts an `error`."""

    slot: str
    running: bool
    reports: int
    value: T | None
    error: InputError | None
    stopped: bool
    status: str
    seconds: float
    fraction: float


class JobThread(threading.Thread, Generic[T]):
    def __init__(self, slot: str, key: object, work: Callable[[Control[T]], T], expected_seconds: float | None) -> None:
        super().__init__(name=f"job {slot}", daemon=True)
        self.slot, self.key = slot, key
        self._work, self._expected_seconds = work, expected_seconds
        self._control: Control[T] = Control()
        self._error: InputError | None = None
        self._began = time.monotonic()
        self._ended: float | None = None

    def run(self) -> None:
        try:
            self._control.report(self._work(self._control))
        except InputError as error:
            self._error = error
        except Exception as error:
            _log.exception("The %s job failed", self.slot)
            self._error = InputError(
                f"Shaftplan could not finish this, through a fault of its own ({type(error).__name__}). Your data is "
                "unchanged. The window in which Shaftplan was started has the details."
            )
        finally:
            self._ended = time.monotonic()
            self._control.has_news.set()

    @property
    def abandoned(self) -> bool:
        return self._control.abandoned.is_set()

    def wait_for_news(self, seconds: float) -> None:
        """Wait for the first answer or the end, but no longer than `seconds`."""
        self._control.has_news.wait(seconds)

    def stop(self) -> None:
        """End the work early, and keep its answer."""
        if self._ended is None:
            self._control.cancel.set()

    def abandon(self) -> None:
        """End the work, because nobody waits for its answer any more."""
        self._control.abandoned.set()
        self.stop()

    def snapshot(self) -> Job[T]:
        # Read in this order, a job that has ended has its last value, and a value is no older than its count.
        ended, control = self._ended, self._control
        reports, value = control.reports, control.value
        seconds = (ended or time.monotonic()) - self._began
        return Job(
            slot=self.slot,
            running=ended is None,
            reports=reports,
            value=value,
            error=self._error,
            stopped=control.cancel.is_set(),
            status=control.status,
            seconds=seconds,
            fraction=min(1.0, self._fraction(seconds)),
        )

    def _fraction(self, seconds: float) -> float:
        if self._control.fraction is not None:
            return self._control.fraction
        if self._expected_seconds:
            return seconds / self._expected_seconds
        return seconds / (seconds + 10)  # of unknown length: always moving, never full
