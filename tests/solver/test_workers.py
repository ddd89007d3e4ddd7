"""Worker processes are few, and none outlives its solve or its parent."""

import subprocess
import sys
import threading
from contextlib import ExitStack
from pathlib import Path

import psutil

from benchmarks.solvers.cases import cases
from scheduler import solve
from scheduler.solver.milp.jobs import wake_up
from scheduler.solver.runtime.workers import MOST_WORKERS, Died, Finished, Worker
from tests.solver.processes import AMPLE_SECONDS, wait_for, workers_of

SOLVE_FOR_LONG = """
from benchmarks.solvers.cases import cases
from scheduler import solve
solve(next(cases("year-300", None)).problem, time_limit=600, model="pooled")
"""


def is_gone(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def test_a_job_waits_until_a_place_is_free():
    with ExitStack() as stack:
        first, *_, last = (stack.enter_context(Worker()) for _ in range(MOST_WORKERS + 1))
        last.run(wake_up)
        assert last.receive(0.1) == []
        assert len(workers_of()) == MOST_WORKERS
        first.stop()
        assert wait_for(last.receive) == [Finished()]
    assert workers_of() == []


def test_a_job_that_raises_names_the_cause():
    with Worker() as worker:
        worker.run(len)
        (message,) = wait_for(worker.receive)
    assert isinstance(message, Died) and "TypeError" in message.cause


def test_when_the_worker_dies_the_plan_is_kept_and_the_planner_is_told():
    (case,) = cases("half-year-120", None)
    cancel = threading.Event()
    killer = threading.Thread(target=lambda: wait_for(workers_of)[0].kill())
    killer.start()
    result = solve(
        case.problem, time_limit=AMPLE_SECONDS, cancel=cancel, on_progress=lambda r: r.notes and cancel.set()
    )
    killer.join()
    assert "stopped unexpectedly" in result.notes[0]
    assert 0 < result.lower_bound < case.best_known
    assert workers_of() == []


def test_a_worker_ends_when_its_parent_is_killed():
    with subprocess.Popen([sys.executable, "-c", SOLVE_FOR_LONG], cwd=Path(__file__).parents[2]) as parent:
        (worker,) = wait_for(lambda: workers_of(parent.pid))
        wait_for(lambda: sum(worker.cpu_times()[:2]) > 2)  # in the middle of its job
        parent.kill()
    assert wait_for(lambda: is_gone(worker))
