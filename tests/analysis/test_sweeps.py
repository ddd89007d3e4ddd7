"""Sweeps against brute force, in turn and on executors."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from datetime import UTC, datetime
from decimal import Decimal
from itertools import pairwise
from threading import Event

import pytest

from scheduler.analysis import effort, sweep
from scheduler.domain import InputError, Order, Problem, Settings
from scheduler.replanning import Situation
from scheduler.reports.answers import sweep_notes
from scheduler.solver import dispatch
from tests.analysis.cases import START, costly_problems, crowded, marking, proven
from tests.oracle import best_penalty


def optimum(problem, settings):
    try:
        return best_penalty(replace(problem, settings=settings))
    except InputError:
        return None


def assert_exact(problem, swept):
    assert len(swept.points) == swept.size
    for point in swept.points:
        if (expected := optimum(problem, point.settings)) is None:
            assert point.result is None and point.reason
        else:
            assert (point.result.total_penalty, point.result.status) == (expected, "optimal")


@pytest.mark.parametrize("problem", costly_problems(8, stage2_days=2, further_rules=True))
def test_each_point_is_that_of_brute_force(problem):
    output = problem.settings.daily_output
    assert_exact(problem, sweep(problem, {"capacity": [1, 2, 3], "stage1_days": [2, 0]}))
    assert_exact(problem, sweep(problem, {"daily_output": [output, 2 * output], "penalty_rate": [0, 0.01, 0.035]}))
    assert_exact(problem, sweep(problem, {"max_shafts": [1, None], "max_days_late": [None, 0, 3, 6]}))


@pytest.mark.parametrize("parallel", [False, True])
@pytest.mark.parametrize(
    ("name", "easier_and_easier"),
    [
        ("capacity", range(1, 6)),
        ("daily_output", [50, 70, 100, 150, 200]),
        ("stage1_days", [4, 3, 2, 1, 0]),
        ("penalty_rate", [0.05, 0.04, 0.03, 0.02, 0.01]),
    ],
)
def test_the_curve_never_rises_however_erratic_the_solver(monkeypatch, name, easier_and_easier, parallel):
    problem = replace(crowded(), orders=(*crowded().orders, Order("Z", 900, Decimal(1), START.replace(day=30))))
    lucky = easier_and_easier[1]

    def erratic(problem, **_):
        good = float(getattr(problem.settings, name)) == lucky
        return dispatch(problem, "earliest-due" if good else "longest")

    monkeypatch.setattr(effort, "solve", erratic)
    with ThreadPoolExecutor(2) as pool:
        swept = sweep(problem, {name: easier_and_easier}, executor=pool if parallel else None, time_limit=0.1)
    penalties = [result.total_penalty for result in swept.results]
    assert all(harder >= easier for harder, easier in pairwise(penalties))
    assert penalties[2] < erratic(swept.results[2].problem).total_penalty


def test_points_are_reported_as_they_finish_and_a_cancel_keeps_them():
    cancel, seen = Event(), []

    def watch(so_far):
        seen.append([point.settings.capacity for point in so_far.points])
        if len(seen) == 3:
            cancel.set()

    swept = sweep(crowded(), {"capacity": range(1, 6)}, on_progress=watch, cancel=cancel)
    assert seen == [[1], [1, 5], [1, 3, 5]]
    assert len(swept.points) == 3


def test_points_that_their_neighbours_settle_are_not_solved(monkeypatch):
    monkeypatch.setattr(effort, "solve", None)
    swept = sweep(crowded(), {"penalty_rate": [0.02, 0.03]}, known=[proven(crowded())])
    assert [str(result.lower_bound) for result in swept.results] == ["20.02", "30.03"]


@pytest.mark.parametrize("problem", costly_problems(25, orders=2, stage1_days=2, stage2_days=2, further_rules=True))
def test_the_fewest_shafts_are_those_of_brute_force(problem):
    fewest = sweep(problem, {"capacity": [problem.settings.capacity]}).fewest_shafts
    on_time = replace(problem, orders=[replace(order, must_be_on_time=True) for order in problem.orders])
    enough = (shafts for shafts in range(1, 10) if optimum(on_time, replace(problem.settings, capacity=shafts)) == 0)
    assert (fewest.shafts, fewest.proven) == (next(enough, None), True)


def test_an_order_without_revenue_counts_as_late_too():
    problem = replace(crowded(), orders=[replace(order, revenue=0) for order in crowded().orders])
    assert sweep(problem, {"capacity": [2, 9]}).fewest_shafts.shafts == 4


def test_orders_that_no_number_of_shafts_can_save_are_named():
    fewest = sweep(crowded(stage1_days=4), {"capacity": [2]}).fewest_shafts
    assert (fewest.shafts, fewest.out_of_reach) == (None, ("X", "Y"))


def test_a_point_at_which_marks_cannot_be_met_says_so():
    too_few, enough = sweep(marking(crowded(), "X"), {"capacity": [1, 2]}).points
    assert too_few.result is None and "X" in too_few.reason and too_few.conflicting == ("X",)
    assert enough.result.total_penalty == Decimal("30.03")


def test_a_lateness_limit_may_exempt_conflict_or_hold():
    problem = replace(crowded(), orders=[replace(order, due_date=START) for order in crowded().orders])
    swept = sweep(problem, {"max_days_late": [4, 5, 11]})
    assert [set(point.conflicting) for point in swept.points] == [set(), {"X", "Y"}, set()]
    assert [len(result.problem.exempt_from_limit) for result in swept.results] == [2, 0]
    assert "exempt" in sweep_notes(swept)[0]


def test_a_sweep_of_the_jigs_shows_what_calm_costs():
    problem = Problem(
        [Order("X", 400, Decimal(1000), START, sides=1)], Settings(START, 0, penalty_period=1, capacity=4)
    )
    points = sweep(problem, {"max_shafts": [1, 2, None]}).points
    assert [(point.result.total_penalty, point.changeovers) for point in points] == [(50, 1), (10, 2), (0, 4)]
    assert [point.changeovers for point in sweep(problem, {"max_shafts": [1, 2]}, refine=False).points] == [None] * 2


def test_frozen_work_is_refitted_to_each_point():
    problem = crowded()
    situation = Situation(problem.orders, problem.settings)
    state = replace(situation.release(proven(problem), datetime.now(UTC)), freeze_days=3)
    swept = sweep(replace(situation, state=state), {"daily_output": [70, 100, 200]})
    assert len(swept.results) == 3
    for result in swept.results:
        assert result.problem.pinned
        assert result.total_penalty == best_penalty(result.problem)


def test_it_runs_on_a_local_dask_cluster():
    from distributed import Client, LocalCluster

    options = {"n_workers": 1, "threads_per_worker": 2, "host": "127.0.0.1", "dashboard_address": None}
    problem = marking(crowded(), "X")
    with LocalCluster(**options) as cluster, Client(cluster) as client:
        swept = sweep(problem, {"capacity": [1, 2, 4], "stage1_days": [2, 3]}, executor=client.get_executor())
        assert client.run(lambda dask_worker: dask_worker.state.executed_count).popitem()[1] == swept.size
    assert_exact(problem, swept)


@pytest.mark.parametrize(
    ("vary", "message"),
    [
        ({}, "one or two settings"),
        ({"start": [START]}, "cannot be varied"),
        ({"capacity": []}, "at least one value"),
        ({"capacity": [2, 0]}, "capacity in shafts must be"),
        ({"capacity": range(1, 100), "daily_output": range(1, 100)}, "9,801 points"),
    ],
)
def test_a_senseless_sweep_is_refused(vary, message):
    with pytest.raises(InputError, match=message):
        sweep(crowded(), vary)
