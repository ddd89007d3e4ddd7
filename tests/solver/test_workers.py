"""Worker processes are few, and none outlives its solve or its parent."""

import subprocess
import sys
import threading
from contextlib import ExitStack
from pathlib import Path

import psutil

from benchmarks.solvers.cases import cases
from scheduler import solve
from scheduler.solver.runtime.workers import MOST_WORKERS, Died, Finished, Worker
from tests.solver.processes import AMPLE_SECONDS, crash, divide_by_zero, do_nothing, wait_for, workers_of

SOLVE_FOR_LONG = """
import time
from scheduler.solver.runtime.workers import Worker
from tests.solver.processes import AMPLE_SECONDS, solve_for_long, wait_for

with Worker() as worker:
    worker.run(solve_for_long)
    print(wait_for(worker.receive)[0], flush=True)
    time.sleep(AMPLE_SECONDS)
"""


def is_gone(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def test_a_job_waits_until_a_place_is_free():
    with ExitStack() as stack:
        first, *_, last = (stack.enter_context(Worker()) for _ in range(MOST_WORKERS + 1))
        last.run(do_nothing)
        assert last.receive(0.1) == []
        assert len(workers_of()) == MOST_WORKERS
        first.stop()
        assert wait_for(last.receive) == [Finished()]
    assert workers_of() == []


def death_by(job):
    with Worker() as worker:
        worker.run(job)
        (message,) = wait_for(worker.receive)
    assert isinstance(message, Died)
    return message


def test_a_job_that_raises_is_logged_with_its_traceback(caplog):
    assert death_by(divide_by_zero).cause == "ZeroDivisionError: division by zero"
    assert "in divide_by_zero" in caplog.text


def test_a_crash_of_the_process_is_logged_with_the_place(caplog):
    assert death_by(crash).cause.startswith("exit status")
    assert "in crash" in caplog.text


def test_a_job_that_the_worker_cannot_load_is_logged(caplog, monkeypatch):
    monkeypatch.setattr(do_nothing, "__qualname__", "known_only_here")
    monkeypatch.setattr("tests.solver.processes.known_only_here", do_nothing, raising=False)
    death_by(do_nothing)
    assert "AttributeError" in caplog.text and "known_only_here" in caplog.text


def test_a_worker_that_is_stopped_has_not_died(caplog):
    with Worker() as worker:
        worker.run(do_nothing)
        wait_for(worker.receive)
    assert caplog.records == []


def test_when_the_worker_dies_the_plan_is_kept_and_the_planner_is_told():
    (case,) = cases("half-year-120", None)
    killer = threading.Thread(target=lambda: wait_for(workers_of)[0].kill())
    killer.start()
    result = solve(case.problem, model="pooled", time_limit=AMPLE_SECONDS)
    killer.join()
    assert "stopped unexpectedly" in result.notes[0]
    assert result.lower_bound < case.best_known
    assert workers_of() == []


def test_a_worker_ends_when_its_parent_is_killed():
    program = [sys.executable, "-c", SOLVE_FOR_LONG]
    with subprocess.Popen(program, cwd=Path(__file__).parents[2], stdout=subprocess.PIPE, text=True) as launched:
        try:
            assert launched.stdout.readline() == "HiGHS is running\n"
            (worker,) = workers_of(launched.pid)
            psutil.Process(worker.ppid()).kill()
        finally:
            launched.kill()
    assert wait_for(lambda: is_gone(worker))
