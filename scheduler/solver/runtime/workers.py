"""Runs a job in a process of its own, because only ending its process stops HiGHS on time.

The process is started with `python -m`: multiprocessing would run the dashboard's script again in it, or fork.
"""

import logging
import os
import pickle
import subprocess
import sys
import threading
import traceback
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from queue import Empty, SimpleQueue
from time import monotonic
from typing import Any, Self

Send = Callable[[object], None]
Job = Callable[[Send], None]

MOST_WORKERS = max(2, (os.cpu_count() or 2) // 2)
SECONDS_TO_FALL_IDLE = 0.2  # less than it takes to start another
ERROR_BYTES_KEPT = 16_000
_places = threading.BoundedSemaphore(MOST_WORKERS)
_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Finished:
    """The last message of a job."""


@dataclass(frozen=True)
class Died:
    """The last message of a worker. `details` is its traceback, or else the last that it printed."""

    cause: str
    details: str = ""


class Worker:
    """A context manager. `run` takes a picklable job, which is called with a function that sends messages back.

    Jobs run one after another. While all places are taken they wait, and `receive` keeps trying for one.
    A worker that dies is logged here, so its users need only carry on without it.
    """

    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None
        self._jobs: SimpleQueue[Job | None] = SimpleQueue()
        self._messages: SimpleQueue[object] = SimpleQueue()
        self._threads: list[threading.Thread] = []
        self._failed = False
        self._stopping = threading.Event()
        self._unfinished = 0

    def __enter__(self) -> Self:
        self.start()
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()

    def run(self, job: Job) -> None:
        self._unfinished += 1
        self._jobs.put(job)

    def receive(self, timeout: float = 0.0) -> list[object]:
        """The messages so far, after waiting up to `timeout` seconds for the first."""
        self.start()
        messages = []
        with suppress(Empty):
            messages.append(self._messages.get(timeout=max(0.0, timeout)))
            while True:
                messages.append(self._messages.get_nowait())
        self._unfinished -= sum(isinstance(message, Finished) for message in messages)
        return messages

    def falls_idle(self) -> bool:
        """Whether it is alive and has finished every job, after a moment's wait. Their last messages are dropped."""
        end = monotonic() + SECONDS_TO_FALL_IDLE
        while self._process and self._unfinished and (left := end - monotonic()) > 0:
            self.receive(left)
        return self._process is not None and self._process.poll() is None and not self._unfinished

    def stop(self) -> None:
        """Ends the process and drops its jobs and messages. The next `receive` starts another."""
        if process := self._process:
            self._stopping.set()
            process.kill()
            self._jobs.put(None)
            process.wait()
            for thread in self._threads:
                thread.join()
            self._process = None
            _places.release()
        self._jobs, self._messages, self._unfinished = SimpleQueue(), SimpleQueue(), 0

    def start(self) -> None:
        """Does nothing if it is running, or if all places are taken."""
        if self._process or self._failed or not _places.acquire(blocking=False):
            return
        try:
            self._process = process = _launch()
        except OSError as error:
            _places.release()
            self._failed = True
            self._report(Died(str(error), traceback.format_exc()))
            return
        self._stopping.clear()
        self._threads = [
            threading.Thread(target=_write, args=(process, self._jobs), daemon=True),
            threading.Thread(target=self._read, args=(process,), daemon=True),
        ]
        for thread in self._threads:
            thread.start()

    def _read(self, process: subprocess.Popen[bytes]) -> None:
        assert process.stdout
        printed = bytearray()
        listener = threading.Thread(target=_keep_last_printed, args=(process, printed), daemon=True)
        listener.start()
        death = None
        try:
            with suppress(OSError, EOFError), process.stdout:
                while not isinstance(message := pickle.load(process.stdout), Died):
                    self._messages.put(message)
                death = message
        except Exception:  # a message that is cut short, or cannot be unpickled here
            death = None if self._stopping.is_set() else Died("an unreadable message", traceback.format_exc())
            process.kill()
        listener.join()
        if death or not self._stopping.is_set():
            self._report(death or Died(f"exit status {process.wait()}", printed.decode(errors="replace")))

    def _report(self, death: Died) -> None:
        _log.error("The solver's worker process died: %s\n%s", death.cause, death.details.rstrip())
        self._messages.put(death)


def _launch() -> subprocess.Popen[bytes]:
    package_parent = str(Path(__file__).resolve().parents[3])
    path = os.pathsep.join(filter(None, [package_parent, os.environ.get("PYTHONPATH")]))
    python, environment, flags = sys.executable, os.environ | {"PYTHONPATH": path, "OPENBLAS_NUM_THREADS": "1"}, 0
    if sys.platform == "win32":
        flags = subprocess.CREATE_NEW_PROCESS_GROUP | subprocess.BELOW_NORMAL_PRIORITY_CLASS
        if sys.prefix != sys.base_prefix:
            # A venv's python.exe only launches the real one. As multiprocessing does, start that one ourselves, so
            # that the process which we end and wait for is the worker itself.
            python, environment["__PYVENV_LAUNCHER__"] = getattr(sys, "_base_executable", python), python
    return subprocess.Popen(
        [python, "-P", "-m", "scheduler.solver.runtime.worker_main"],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        env=environment,
        # In a group of its own, the worker never sees the terminal's Ctrl-C, which is for its parent to handle.
        process_group=0,
        creationflags=flags,
    )


def _write(process: subprocess.Popen[Any], jobs: SimpleQueue[Job | None]) -> None:
    assert process.stdin
    with suppress(OSError), process.stdin:
        for job in iter(jobs.get, None):
            pickle.dump(job, process.stdin)
            process.stdin.flush()


def _keep_last_printed(process: subprocess.Popen[bytes], printed: bytearray) -> None:
    assert process.stderr
    with suppress(OSError), process.stderr:
        for line in process.stderr:
            printed += line
            del printed[:-ERROR_BYTES_KEPT]
