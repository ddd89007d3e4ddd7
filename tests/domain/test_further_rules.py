"""Jigs, material dates, parts that differ, shipping and last allowed days: how they are checked, priced and refused."""

from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest

from scheduler.domain import ConflictError, InputError, Plan, Result, SideProgress, Task, check
from tests.domain.example import PLAN, PROBLEM, SETTINGS, X, Y, at, aug


def example(x=None, y=None, **settings):
    """The example with these fields of its two orders, and these settings, changed."""
    orders = (replace(X, **x or {}), replace(Y, **y or {}))
    return replace(PROBLEM, orders=orders, settings=replace(SETTINGS, **settings))


def broken_rules(problem, plan=PLAN):
    return {violation.rule for violation in check(problem, plan)}


def without(*tasks):
    return Plan(tuple(task for task in PLAN.tasks if task not in tasks))


@pytest.mark.parametrize(
    ("rule", "broken", "only_just_kept"),
    [
        ("jig limit", example(max_shafts=1), example(max_shafts=2)),
        ("jig limit", example({"max_shafts": 1}, max_shafts=2), example({"max_shafts": 2}, max_shafts=1)),
        ("material date", example(y={"material_date": aug(7)}), example(y={"material_date": aug(6)})),
        ("stage 1 length", example({"stage1_days": 0}), example({"stage1_days": 2}, {"stage1_days": 2}, stage1_days=8)),
        ("finish by", example(y={"finish_by": aug(7)}), example(y={"finish_by": aug(8)}, shipping_days=5)),
        ("lateness limit", example(max_days_late=0), example(max_days_late=1)),
        ("lateness limit", example(max_days_late=2, shipping_days=2), example(max_days_late=3, shipping_days=2)),
        (
            "must be on time",
            example({"must_be_on_time": True}, shipping_days=1),
            example({"must_be_on_time": True, "shipping_days": 0}, shipping_days=1),
        ),
    ],
)
def test_a_rule_is_broken_one_step_past_where_it_is_kept(rule, broken, only_just_kept):
    assert broken_rules(broken) == {rule}
    assert broken_rules(only_just_kept) == set()


def test_an_order_with_one_side_has_no_work_on_side_b():
    problem = example(y={"sides": 1})
    assert broken_rules(problem) == {"unknown work"}
    assert broken_rules(problem, without(at(6, 3), at(7, 3), at(8, 3))) == set()
    assert problem.shaft_days == len(PLAN.tasks) - 3


def test_a_repeat_part_has_no_stage1_and_still_waits_for_its_material():
    plan = without(at(6, 1), at(7, 1), at(6, 3), at(7, 3))
    assert broken_rules(example(y={"stage1_days": 0, "material_date": aug(8)}), plan) == set()
    assert broken_rules(example(y={"stage1_days": 0, "material_date": aug(9)}), plan) == {"material date"}


def test_a_stage1_under_way_goes_on_without_material_but_its_stage2_waits():
    def on_friday(material_date):
        progress = (SideProgress("X", "A", 1, shaft=1), SideProgress("X", "B", 1, shaft=2))
        return replace(example({"material_date": material_date}, start=aug(2)), progress=progress)

    rest = without(at(1, 1), at(1, 2))
    assert broken_rules(on_friday(aug(5)), rest) == set()
    assert broken_rules(on_friday(aug(6)), rest) == {"material date"}


def test_lateness_counts_from_delivery_and_completion_stays_the_last_day_of_work():
    x, y = Result(example({"shipping_days": 1}, shipping_days=7), PLAN).lateness
    assert (x.completion_date, x.days_late, x.periods_late, x.penalty) == (aug(6), 1, 1, Decimal("10.00"))
    assert (y.completion_date, y.days_late, y.periods_late, y.penalty) == (aug(8), 8, 2, Decimal("46.91"))


@pytest.mark.parametrize(
    ("problem", "day"),
    [
        (example(), None),
        (example(y={"finish_by": aug(20)}, shipping_days=3), aug(20)),
        (example(y={"finish_by": aug(20)}, shipping_days=3, max_days_late=10), aug(14)),
        (example(y={"finish_by": aug(20), "must_be_on_time": True}, shipping_days=1, max_days_late=10), aug(6)),
        (example(y={"due_date": date.max}, max_days_late=10), date.max),
    ],
)
def test_the_last_allowed_day_is_the_earliest_that_a_rule_sets(problem, day):
    assert problem.last_allowed_day(problem.orders_by_id["Y"]) == day


@pytest.mark.parametrize(
    ("problem", "pinned", "words"),
    [
        (example({"material_date": aug(2)}), (at(1, 1), at(2, 1)), "cannot begin before 2024-08-02"),
        (example({"sides": 1}), (at(1, 2), at(2, 2)), "no such work"),
        (example({"stage1_days": 3}), (at(1, 1), at(2, 1)), "the 3 working days in a row"),
        (example(max_shafts=1), (at(1, 1), at(2, 1), at(5, 1), at(5, 3)), "2 shafts on 2024-08-05, where its jigs"),
        (example({"stage1_days": 0}), (Task(aug(1), 1, "X", "A", 1, 0),), "the 0 working days"),
    ],
)
def test_a_pin_that_breaks_a_rule_is_refused_with_its_order(problem, pinned, words):
    with pytest.raises(ConflictError, match=words) as refusal:
        replace(problem, pinned=pinned)
    assert list(refusal.value.order_ids) == ["X"]


@pytest.mark.parametrize(
    ("fields", "done", "words"),
    [
        ({"sides": 1}, SideProgress("X", "B", 1, shaft=1), "has only side A"),
        ({"sides": 1}, SideProgress("X", "A", 2, quantity_made=150), "finished on its one side"),
        ({"stage1_days": 4}, SideProgress("X", "A", 2, shaft=1, quantity_made=10), "has had 2 of 4 days"),
    ],
)
def test_progress_is_held_to_the_orders_own_sides_and_stage1(fields, done, words):
    with pytest.raises(InputError, match=words):
        replace(example(fields), progress=(done,))
