"""Which solve is run, what is cached, and the one way to a plan that may be released."""

import logging
from dataclasses import replace
from datetime import UTC, date, datetime
from decimal import Decimal

import pytest

from scheduler.domain import InputError, Machine, Order, Plan, Result, Settings
from scheduler.planning import search
from scheduler.planning.jobs import Control, JobThread
from scheduler.planning.releasing import is_releasable, is_released, release
from scheduler.planning.search import Search, better_plan
from scheduler.replanning.difference import plan_difference
from scheduler.solver import dispatch, solve
from scheduler.store import KeptPlan, Workspace

NOW = datetime(2024, 8, 2, tzinfo=UTC)
# On two shafts each order takes three days. "dear" is late unless it goes before "cheap", and the rest have time.
ORDERS = (
    Order("cheap", 100, Decimal(1000), date(2024, 8, 7)),
    Order("dear", 100, Decimal(5000), date(2024, 8, 8)),
    *(Order(f"easy {number}", 100, Decimal(1000), date(2024, 10, number)) for number in range(1, 7)),
)
SETTINGS = Settings(date(2024, 8, 5), stage1_days=2, capacity=2)


def planned(workspace, scenario, **options):
    return Search(workspace, scenario, **options)(Control())


def mirrored(result):
    """The same plan with the two shafts swapped: it costs the same, and shares no shaft-day with the first."""
    return Result(result.problem, Plan(tuple(task._replace(shaft=3 - task.shaft) for task in result.plan.tasks)))


@pytest.fixture
def scenario(seed):
    return seed(orders=ORDERS, settings=SETTINGS)


@pytest.fixture
def running(workspace, scenario):
    """The dearer plan of a rule of thumb has been released."""
    poor = KeptPlan(dispatch(scenario.problem(), "earliest-due"), agreed=True)
    workspace.keep_plan(poor)
    return workspace.save(scenario, plant=release(scenario, planned(workspace, scenario), NOW, " Week 32 "))


@pytest.fixture
def far_and_cheaper(running):
    """What a sweep may come upon: the cheapest plan, with no thought for the released one."""
    close = solve(running.problem(), stay_close_to=running.situation.released_plan)
    far = mirrored(close)
    assert far.total_penalty < running.plant.released.result.total_penalty
    assert plan_difference(running.situation, far).share_kept < 0.3
    return far


@pytest.fixture
def no_solver(monkeypatch):
    return lambda: monkeypatch.setattr(search, "solve", None)


def test_a_plan_is_searched_for_once_and_comes_back_ready_after_a_restart(workspace, scenario, no_solver):
    first = planned(workspace, scenario)
    assert (first.result.total_penalty, is_releasable(scenario, first)) == (10, True)
    no_solver()
    assert planned(Workspace.open(), scenario) == first
    assert workspace.last_result(scenario.id) == first.result


def test_a_cheaper_plan_from_a_sweep_is_kept_close_before_it_can_be_released(
    workspace, running, far_and_cheaper, no_solver
):
    shown = planned(workspace, running)
    assert is_released(running, shown.result)
    workspace.keep_result(far_and_cheaper)
    found = better_plan(workspace, shown.result)
    with pytest.raises(InputError, match="not been kept close"):
        release(running, found, NOW)

    no_solver()
    offered = planned(workspace, running, earlier=shown, seconds=0)
    assert offered.result.total_penalty == far_and_cheaper.total_penalty
    assert plan_difference(running.situation, offered.result).share_kept >= 0.75
    assert release(running, offered, NOW).released.result == offered.result


@pytest.mark.parametrize("marks", [{"agreed": True}, {"refined_for": 0}, {"refined_for": 99}])
def test_so_is_one_that_was_agreed_on_the_board_or_refined_for_another_release(
    workspace, running, far_and_cheaper, marks
):
    workspace.keep_plan(KeptPlan(far_and_cheaper, **marks))
    assert plan_difference(running.situation, planned(workspace, running).result).share_kept >= 0.75


def test_a_stopped_search_still_ends_in_a_plan_that_was_kept_close(workspace, running, far_and_cheaper):
    workspace.keep_result(far_and_cheaper)
    control = Control()
    control.cancel.set()
    plan = Search(workspace, running)(control)
    assert is_releasable(running, plan)
    assert plan_difference(running.situation, plan.result).share_kept >= 0.75


def test_an_abandoned_search_keeps_its_plan_but_not_as_one_to_release(workspace, scenario):
    control = Control()
    control.abandoned.set()
    control.cancel.set()
    Search(workspace, scenario)(control)
    assert not is_releasable(scenario, workspace.kept_plan(scenario.problem()))


def test_an_unrefined_plan_of_equal_penalty_only_lends_its_bound(workspace, scenario):
    poor = dispatch(scenario.problem(), "earliest-due").with_proof(Decimal(0), 1)
    workspace.keep_plan(KeptPlan(poor, refined_for=0))
    workspace.keep_result(mirrored(poor).with_proof(Decimal(10), 1))
    assert workspace.kept_plan(poor.problem) == KeptPlan(poor.with_proof(Decimal(10), 1), refined_for=0)


def test_an_agreed_plan_stays_as_it_is_in_an_export_too_until_a_longer_search(workspace, scenario, tmp_path):
    poor = dispatch(scenario.problem(), "earliest-due")
    workspace.keep_plan(KeptPlan(poor, agreed=True))
    assert planned(workspace, scenario).result == poor
    elsewhere = Workspace.open(tmp_path / "other.sqlite")
    imported = elsewhere.import_scenario(workspace.export_scenario(scenario))
    assert elsewhere.kept_plan(poor.problem) == KeptPlan(poor, refined_for=0, agreed=True)
    assert planned(elsewhere, imported, seconds=30).result.total_penalty == 10


@pytest.mark.parametrize("change", [{"prefer": "earliest-finish"}, {"machines": (Machine("M", 2),)}])
def test_a_setting_that_changes_no_penalty_needs_no_new_search(workspace, scenario, no_solver, change):
    earlier = planned(workspace, scenario)
    no_solver()
    changed = workspace.save(scenario, settings=replace(SETTINGS, **change))
    plan = planned(workspace, changed, earlier=earlier)
    assert (plan.result.problem, plan.result.status) == (changed.problem(), "optimal")


def test_a_plan_saved_before_setups_were_stored_keeps_its_proof(workspace, running, no_solver):
    later = workspace.save(running, settings=replace(SETTINGS, start=date(2024, 8, 9)))
    assert later.problem().setups
    saved = solve(replace(later.problem(), setups=()))
    workspace.keep_result(saved, later.id)
    no_solver()
    assert planned(workspace, later).result.lower_bound == saved.lower_bound > 0


def test_the_currency_changes_no_search(workspace, scenario):
    assert Search(workspace, workspace.save(scenario, currency="€")).key == Search(workspace, scenario).key


def test_a_release_keeps_its_note(workspace, running):
    assert [each.note for each in workspace.releases()] == [running.plant.released.note] == ["Week 32"]


def test_a_crash_is_logged_with_its_traceback(caplog):
    def crashing_work(control):
        raise KeyError("the cause")

    with caplog.at_level(logging.ERROR):
        JobThread("plan", None, crashing_work, None).run()
    assert "in crashing_work" in caplog.text
    assert "KeyError: 'the cause'" in caplog.text
