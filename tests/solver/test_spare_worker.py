"""A run of solves shares an idle worker, and never one that could still answer an earlier question."""

from dataclasses import replace

import pytest

from benchmarks.solvers.cases import cases
from scheduler import solve
from scheduler.solver.runtime import workers
from scheduler.solver.runtime.spare_worker import hand_back, keeping_worker, take_worker
from scheduler.solver.runtime.workers import Finished
from tests.solver.processes import AMPLE_SECONDS, do_nothing, wait_for, workers_of


def used_worker():
    worker = take_worker()
    worker.run(do_nothing)
    assert wait_for(worker.receive) == [Finished()]
    return worker


def test_an_idle_worker_is_passed_on_until_the_block_ends():
    with keeping_worker():
        hand_back(used_worker())
        (process,) = workers_of()
        hand_back(used_worker())
        assert workers_of() == [process]
    assert workers_of() == []


def test_outside_a_block_no_worker_is_kept():
    hand_back(used_worker())
    assert workers_of() == []


def test_an_error_in_the_block_leaves_no_worker():
    with pytest.raises(KeyboardInterrupt), keeping_worker():
        hand_back(used_worker())
        raise KeyboardInterrupt
    assert workers_of() == []


def test_a_worker_that_is_still_at_a_job_is_ended():
    with keeping_worker():
        worker = used_worker()
        (process,) = workers_of()
        process.suspend()
        worker.run(do_nothing)
        hand_back(worker)
        assert workers_of() == []


def test_messages_of_an_earlier_job_do_not_reach_the_next_solve(monkeypatch):
    monkeypatch.setattr(workers, "SECONDS_TO_FALL_IDLE", AMPLE_SECONDS)
    with keeping_worker():
        worker = used_worker()
        worker.run(do_nothing)
        hand_back(worker)
        assert take_worker() is worker
        with worker:
            assert worker.receive(0.2) == []


def test_solves_that_share_a_worker_prove_the_same_penalties():
    (case,) = cases("small-12", None)
    settings = case.problem.settings
    problems = [replace(case.problem, settings=replace(settings, capacity=settings.capacity + n)) for n in (0, 4, 2)]

    def proofs():
        return [(r.total_penalty, r.lower_bound) for r in (solve(p, time_limit=AMPLE_SECONDS) for p in problems)]

    with keeping_worker():
        shared = proofs()
    assert shared == proofs()
    assert workers_of() == []
