"""A search from the command line: its time, its progress and Ctrl-C."""

import argparse
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

from scheduler.cli.output import progress_line, tell
from scheduler.domain import Problem, Result
from scheduler.wording import money

# The time that writing a plan's files takes, kept back from the search so that the limit holds for the whole command.
WRITING_SECONDS_PER_TASK = 9e-6
LEAST_SHARE_FOR_SEARCH = 0.25


@dataclass(frozen=True)
class Search:
    args: argparse.Namespace
    show: Callable[[str], None]
    _told: set[str] = field(default_factory=set)

    def options(self, problem: Problem) -> dict[str, Any]:
        """Keyword arguments for `solve`, with what is left of the command's time limit."""
        limit = self.args.time_limit
        left = limit - (time.monotonic() - self.args.began) - problem.shaft_days * WRITING_SECONDS_PER_TASK
        return {
            "time_limit": max(left, limit * LEAST_SHARE_FOR_SEARCH),
            "seed": self.args.seed,
            "model": self.args.model,
            "on_progress": self._show_best,
            "on_status": self._show_status,
            "cancel": self.args.stop,
        }

    def _show_status(self, sentence: str) -> None:
        self.show(sentence or "Planning")
        if sentence and sentence not in self._told and not sys.stderr.isatty():  # a log, too, explains a long first run
            self._told.add(sentence)
            tell(sentence)

    def _show_best(self, best: Result) -> None:
        bound = f" (no plan is below {money(best.lower_bound)})" if best.lower_bound else ""
        self.show(f"Penalty {money(best.total_penalty)}{bound}. Ctrl-C keeps it.")


@contextmanager
def search_for(args: argparse.Namespace) -> Iterator[Search]:
    with progress_line() as show, _ctrl_c_sets(args.stop):
        yield Search(args, show)
    if args.stop.is_set():
        tell("Stopped early, with the best found so far.")


def solve_with_progress(problem: Problem, args: argparse.Namespace, **more: Any) -> Result:
    from scheduler.solver import solve

    with search_for(args) as search:
        return solve(problem, **search.options(problem), **more)


@contextmanager
def _ctrl_c_sets(stop: threading.Event) -> Iterator[None]:
    """The first Ctrl-C asks the search to end; a second one ends the command at once."""
    if threading.current_thread() is not threading.main_thread():  # only that one may handle signals
        yield
        return

    def ask_to_stop(*_: object) -> None:
        signal.signal(signal.SIGINT, signal.default_int_handler)
        stop.set()

    earlier = signal.signal(signal.SIGINT, ask_to_stop)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, earlier)
