"""A bound that is carried to another problem is true there, whichever field the two differ in."""

from contextlib import suppress
from dataclasses import fields, replace
from datetime import timedelta
from decimal import Decimal
from random import Random

import pytest

from scheduler.analysis import bounds
from scheduler.analysis.bounds import carried_bound, cost_ratio
from scheduler.domain import (
    ORDER_FIELDS,
    SETTING_FIELDS,
    CalendarDay,
    InputError,
    Machine,
    Order,
    Outage,
    Plan,
    Problem,
    Settings,
    ShaftSetup,
    SideProgress,
)
from tests.analysis.cases import START, costly_problems, crowded, proven
from tests.oracle import best_penalty, best_plan

PROBLEMS = costly_problems(40, further_rules=True, stage1_days=2)
EVERY_FIELD = [
    *(("order", name) for name in ORDER_FIELDS),
    *(("setting", name) for name in SETTING_FIELDS),
    *(("problem", field.name) for field in fields(Problem) if field.name != "settings"),
]
NEVER_CARRIED = {("setting", "start"), ("setting", "penalty_period"), ("order", "order_id")} | {
    ("problem", name) for name in ("progress", "pinned", "frozen_until")
}


def other_values(field, value, start, rng):
    """Values near `value`, by the field's kind, so that a field that is added later is tried too."""
    if field.may_be_none:
        yield None
    match field.kind:
        case "whole":
            yield from (rng.randint(0, 6), 2) if value is None else (value - 1, value + rng.randint(1, 3), value * 2)
        case "money" | "rate":
            yield (value or Decimal("0.02")) * rng.choice((0, 3, Decimal("0.37")))
        case "date":
            yield from ((value or start + timedelta(6)) + timedelta(days) for days in (-rng.randint(1, 4), 3))
        case "flag":
            yield not value
        case "text":
            yield "Another"
        case "choice":
            yield from field.choices
        case "machines":
            yield (Machine("M", 2),)
        case _:
            raise AssertionError(f"Say here which values to try for a field of the kind {field.kind}.")


def other_parts(problem, name, rng):
    day, order = problem.settings.start + timedelta(rng.randint(0, 6)), rng.choice(problem.orders)
    single_days = (CalendarDay(day, True), CalendarDay(day, True, 1), CalendarDay(day, False))
    plan = best_plan(problem) if name == "pinned" else Plan()
    return {
        "orders": [tuple(each for each in problem.orders if each is not order)],
        "calendar": [
            *(problem.calendar.with_days([single]) for single in single_days),
            replace(problem.calendar, weekend=frozenset({day.weekday()})),
        ],
        "outages": [(*problem.outages, Outage(1, day, day + timedelta(1)))],
        "progress": [(), (SideProgress(order.order_id, "A", stage1_finished=True),)],
        "pinned": [(), tuple(task for task in plan.tasks if task.order_id == order.order_id)],
        "frozen_until": [None, day],
        "setups": [(), (ShaftSetup(1, order.order_id, "A"),)],
    }[name]


def neighbours(problem, owner, name, rng):
    """The valid problems that differ from `problem` in that one field."""
    settings, order = problem.settings, rng.choice(problem.orders)

    def changed(value):
        if owner == "order":
            orders = [replace(each, **{name: value}) if each is order else each for each in problem.orders]
            return replace(problem, orders=orders)
        if owner == "setting":
            return replace(problem, settings=replace(settings, **{name: value}))
        return replace(problem, **{name: value})

    if owner == "problem":
        values = other_parts(problem, name, rng)
    else:
        declared, holder = (ORDER_FIELDS, order) if owner == "order" else (SETTING_FIELDS, settings)
        values = list(other_values(declared[name], getattr(holder, name), settings.start, rng))
    for value in values:
        with suppress(InputError):
            if (other := changed(value)) != problem and other.orders and other.shaft_days <= problem.shaft_days + 6:
                yield other


def true_bounds_between(one, other):
    """How many bounds pass between the two. Each is held against brute force."""
    passed = 0
    for easy, hard in ((one, other), (other, one)):
        if cost_ratio(easy, hard) and (optimum := best_penalty(hard)) is not None:
            assert best_penalty(easy) is not None, (easy, hard)
            assert carried_bound(proven(easy), hard) <= optimum, (easy, hard)
            passed += 1
    return passed


@pytest.mark.parametrize(("owner", "name"), EVERY_FIELD)
def test_a_bound_carried_across_one_field_never_exceeds_the_optimum(owner, name):
    rng = Random(name)
    pairs = [(problem, other) for problem in PROBLEMS for other in neighbours(problem, owner, name, rng)]
    passed = sum(true_bounds_between(*pair) for pair in pairs)
    known = {"order": bounds.ORDER_RULES, "setting": bounds.SETTING_RULES, "problem": bounds.PROBLEM_RULES}[owner]
    assert len(pairs) >= 10
    assert bool(passed) == (name in known and (owner, name) not in NEVER_CARRIED)


def test_a_bound_carried_across_several_fields_never_exceeds_the_optimum():
    rng, passed = Random(0), 0
    movable = [each for each in EVERY_FIELD if each not in NEVER_CARRIED]
    for problem in PROBLEMS * 8:
        other = problem
        for owner, name in rng.sample(movable, 3):
            other = rng.choice(list(neighbours(other, owner, name, rng)) or [other])
        passed += true_bounds_between(problem, other)
    assert passed >= 100


@pytest.mark.parametrize("stronger", [{"capacity": 2}, {"daily_output": 200}, {"max_days_late": 4}])
def test_what_ends_an_exemption_does_not_make_a_problem_easier(stronger):
    """The cheap order cannot meet the limit, so it waits. Once it can, it must go before the dear one."""
    cheap = Order("Cheap", 400, Decimal(1), START + timedelta(1), sides=1)
    dear = Order("Dear", 100, Decimal(9000), START - timedelta(9), sides=1)
    weak = Problem((cheap, dear), Settings(START, stage1_days=0, capacity=1, max_days_late=0, penalty_period=1))
    strong = replace(weak, settings=replace(weak.settings, **stronger))
    assert best_penalty(strong) > best_penalty(weak)
    assert carried_bound(proven(strong), weak) == 0


@pytest.mark.parametrize(
    ("table", "name", "value"),
    [("ORDER_RULES", "part", "Lens"), ("SETTING_RULES", "shipping_days", 1), ("PROBLEM_RULES", "frozen_until", START)],
)
def test_no_bound_is_carried_while_an_unknown_field_is_in_use(monkeypatch, table, name, value):
    def using_it(problem):
        if table == "ORDER_RULES":
            return replace(problem, orders=[replace(order, **{name: value}) for order in problem.orders])
        if table == "SETTING_RULES":
            return replace(problem, settings=replace(problem.settings, **{name: value}))
        return replace(problem, **{name: value})

    easy, hard = crowded(capacity=3), crowded()
    assert cost_ratio(using_it(easy), using_it(hard)) == 1
    monkeypatch.delitem(getattr(bounds, table), name)
    assert cost_ratio(easy, hard) == 1
    assert not any(cost_ratio(*pair) for pair in ((using_it(easy), hard), (easy, using_it(hard))))
    assert not cost_ratio(using_it(easy), using_it(hard))
