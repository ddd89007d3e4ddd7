"""Finds worker processes, waits for them, and has jobs for them."""

import os
import time
from random import Random

import psutil

AMPLE_SECONDS = 300


def workers_of(parent=None):
    """Among all descendants, since on Windows a venv's python.exe starts the real Python as its child."""
    return [child for child in psutil.Process(parent).children(recursive=True) if _is_worker(child)]


def _is_worker(process):
    try:
        return "worker_main" in " ".join(process.cmdline())
    except (psutil.Error, OSError):  # it has just ended, or under Wine is only just starting
        return False


def do_nothing(send):
    """A job."""


def divide_by_zero(send):
    send(1 / 0)


def crash(send):
    os.abort()


def solve_for_long(send):
    """Splits numbers into halves of equal sums, six lists at once, which no MILP solver finishes."""
    from pulp import LpBinary, LpProblem, lpDot, lpSum

    from scheduler.solver.milp.highs import run_highs

    model, rng = LpProblem("market_split"), Random(0)
    taken = [model.add_variable(f"x{number}", cat=LpBinary) for number in range(50)]
    model += lpSum(taken)
    for _ in range(6):
        numbers = [rng.randrange(100) for _ in taken]
        model += lpDot(numbers, taken) == sum(numbers) // 2
    run_highs(model, on_bound=lambda _: send("HiGHS is running"))


def wait_for(condition):
    end = time.monotonic() + AMPLE_SECONDS
    while not (value := condition()):
        assert time.monotonic() < end
        time.sleep(0.05)
    return value
