"""Remedies against brute force."""

from contextlib import suppress
from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest

from scheduler.analysis import rank_remedies
from scheduler.domain import InputError, Order, Problem, Settings
from tests.analysis.cases import START, costly_problems, crowded, poor_result, proven
from tests.oracle import best_penalty


def with_remedy(problem, remedy):
    changed = {order.order_id: order for order in remedy.orders}
    orders = [changed.get(order.order_id, order) for order in problem.orders]
    return replace(problem, orders=orders, settings=remedy.settings, calendar=remedy.calendar)


@pytest.mark.parametrize("problem", costly_problems(12, further_rules=True))
def test_each_saving_is_that_of_brute_force_and_the_largest_comes_first(problem):
    remedies = rank_remedies(problem, known=[proven(problem)])
    savings = []
    for remedy in remedies:
        if remedy.saving is None:
            with suppress(InputError):
                assert best_penalty(with_remedy(problem, remedy)) is None
        else:
            optimum = best_penalty(with_remedy(problem, remedy))
            assert (remedy.saving.value, remedy.saving.proven) == (best_penalty(problem) - optimum, True)
            savings.append(remedy.saving.value)
    assert savings and savings == sorted(savings, reverse=True)


@pytest.mark.parametrize(
    ("fields", "name"),
    [
        ({"max_shafts": 1}, "One more jig for order {}"),
        ({"material_date": date(2024, 8, 5)}, "Material for order {} on Thu 1 Aug 2024, not Mon 5 Aug 2024"),
    ],
)
def test_jigs_and_material_are_offered_for_the_orders_where_they_save_most(fields, name):
    revenues = {"A": 100, "B": 500, "C": 200, "D": 400, "E": 300}
    orders = [Order(each, 200, Decimal(revenue), START, sides=1, **fields) for each, revenue in revenues.items()]
    remedies = rank_remedies(Problem(orders, Settings(START, stage1_days=0, capacity=10)), [])
    single = [(remedy.name, remedy.saving.value) for remedy in remedies if len(remedy.orders) == 1]
    assert single == [(name.format("B"), 5), (name.format("D"), 4), (name.format("E"), 3)]


def test_remedies_for_the_whole_plant_also_change_the_orders_own_figures():
    problem = crowded(stage1_days=0, max_shafts=1, capacity=3)
    problem = replace(problem, orders=[replace(problem.orders[0], stage1_days=3, max_shafts=2), problem.orders[1]])
    remedies = {remedy.name: remedy for remedy in rank_remedies(problem, [])}
    shorter, wider = remedies["One day less of stage 1"], remedies["One more jig for every order"]
    assert (shorter.settings.stage1_days, [order.stage1_days for order in shorter.orders]) == (0, [2])
    assert (wider.settings.max_shafts, [order.max_shafts for order in wider.orders]) == (2, [3])


def test_only_saturdays_before_the_last_late_order_ends_are_tried():
    assert {remedy.name for remedy in rank_remedies(crowded())} == {
        "One more shaft",
        "One day less of stage 1",
        "Work on Sat 3 Aug 2024",
        "Work on Sat 10 Aug 2024",
    }


def test_given_days_replace_the_saturdays():
    remedies = rank_remedies(crowded(stage1_days=0, capacity=1, daily_output=80), [date(2024, 8, 4)])
    assert {remedy.name for remedy in remedies} == {"One more shaft", "Work on Sun 4 Aug 2024"}


def test_a_remedy_gets_no_credit_for_a_poor_present_plan():
    remedies = rank_remedies(crowded(), known=[poor_result(crowded())])
    assert {remedy.difference.before.total_penalty for remedy in remedies} == {Decimal("10.01")}
