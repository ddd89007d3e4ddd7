"""The cache of plans, and its fingerprints."""

from dataclasses import fields, replace
from decimal import Decimal

import pytest
from hypothesis import given, settings

from scheduler.domain import Problem, Result, WorkCalendar
from scheduler.store import Workspace, fingerprint, plan_documents, plans
from scheduler.store.packing import pack, unpack
from scheduler.store.plan_documents import read_result, write_result
from tests.oracle import best_plan, tiny_problems
from tests.store.example import CALENDAR, FULL_RESULT, LENS, PROBLEM, RESULT, SETTINGS, august, one_order_result

OTHER_VALUES = {
    "orders": (replace(LENS, must_be_on_time=True),),
    "settings": replace(SETTINGS, penalty_rate=Decimal("0.0151")),
    "calendar": replace(CALENDAR, weekend=frozenset()),
    "outages": (),
    "progress": (),
    "pinned": (),
    "frozen_until": None,
    "setups": FULL_RESULT.problem.setups,
}


@pytest.mark.parametrize("field", [field.name for field in fields(Problem)])
def test_every_field_of_a_problem_changes_the_fingerprint(field):
    assert fingerprint(replace(PROBLEM, **{field: OTHER_VALUES[field]})) != fingerprint(PROBLEM)


def test_the_spelling_of_a_number_does_not():
    respelled = replace(
        PROBLEM,
        orders=(replace(LENS, revenue=Decimal("1.2005E+3")),),
        settings=replace(SETTINGS, penalty_rate=Decimal("0.01500")),
    )
    assert fingerprint(respelled) == fingerprint(PROBLEM)


@settings(max_examples=40)
@given(tiny_problems(marks=False))
def test_any_result_reads_back_the_same(problem):
    result = Result(problem, best_plan(problem))
    assert unpack(pack(write_result(result)), read_result) == result


def test_settings_already_seen_come_back_after_a_restart(workspace):
    workspace.keep_result(RESULT)
    assert Workspace.open().result_for(PROBLEM) == RESULT
    assert workspace.result_for(replace(PROBLEM, outages=())) is None
    assert workspace.last_result(workspace.scenario().id) is None


def test_each_plan_kept_changes_the_revision(workspace):
    revisions = {workspace.plans_revision()}
    for late_days in (3, 2):
        workspace.keep_result(one_order_result(late_days))
        revisions.add(workspace.plans_revision())
    assert len(revisions) == 3


@pytest.mark.parametrize("order", [1, -1])
def test_the_cheaper_plan_the_higher_bound_and_the_longer_search_are_kept(workspace, order):
    for result in [one_order_result(2, seconds=1), one_order_result(5, bound="1.00", seconds=9)][::order]:
        workspace.keep_result(result)
    kept = workspace.result_for(result.problem)
    assert (kept.total_penalty, kept.lower_bound, kept.seconds) == (2, 1, 9)


def test_a_bound_that_a_plan_refutes_is_dropped(workspace):
    workspace.keep_result(one_order_result(5, bound="5.00"))
    workspace.keep_result(better := one_order_result(2))
    assert workspace.result_for(better.problem) == better


@pytest.mark.parametrize("limit", ["SPARE_PLANS", "SPARE_BYTES"])
def test_the_cache_is_bounded_but_keeps_each_scenarios_own_plan(workspace, monkeypatch, limit):
    own, *spares = (one_order_result(capacity=capacity) for capacity in range(2, 8))
    room = 2 if limit == "SPARE_PLANS" else 2.5 * len(pack(write_result(own)))
    monkeypatch.setattr(plans, limit, room)
    workspace.keep_result(own, workspace.scenario().id)
    for spare in spares:
        workspace.keep_result(spare)
    assert [workspace.result_for(spare.problem) for spare in spares] == [None, None, None, *spares[-2:]]
    assert workspace.last_result(workspace.scenario().id) == own


def test_a_plan_keeps_its_days_and_loses_its_bound_when_the_holidays_have_changed(monkeypatch):
    result = one_order_result(2, bound="1.00")
    result = replace(result, problem=replace(result.problem, calendar=WorkCalendar("TW", frozenset())))
    document, before = write_result(result), fingerprint(result.problem)
    monkeypatch.setattr(plan_documents, "_holidays_version", lambda: "later")
    monkeypatch.setattr("scheduler.domain.countries.holiday_name", lambda _, day: "New" if day == august(3) else None)
    read = read_result(document)
    assert (read.plan, read.total_penalty, read.lower_bound) == (result.plan, 2, 0)
    assert read.problem != result.problem
    assert fingerprint(result.problem) != before
