"""Who is exempt from the lateness limit: an order that could not meet it even alone in the plant."""

from dataclasses import replace
from datetime import timedelta
from random import Random

import pytest

from scheduler.domain import Outage, check
from scheduler.domain.alone import EmptyPlant
from tests.domain.example import PLAN, PROBLEM, SETTINGS, X, Y, aug
from tests.oracle import earliest_alone, exempt_orders, random_problem

NEVER_LATE = replace(PROBLEM, settings=replace(SETTINGS, max_days_late=0))


@pytest.mark.parametrize("size", [{}, {"orders": 4, "shafts": 4, "stage1_days": 4, "stage2_days": 6}])
def test_an_order_can_complete_on_the_day_that_brute_force_finds_and_no_sooner(size):
    for seed in range(300):
        problem = random_problem(Random(seed), further_rules=True, **size)
        plant = EmptyPlant(problem)
        for order in problem.orders:
            day = earliest_alone(problem, order.order_id)
            assert (plant.can_complete(order, day), plant.can_complete(order, day - timedelta(1))) == (True, False), (
                seed
            )
        assert problem.exempt_from_limit == exempt_orders(problem), seed


@pytest.mark.parametrize(
    "change", [{"due_date": aug(2)}, {"material_date": aug(6)}, {"shipping_days": 3}, {"stage1_days": 5}]
)
def test_an_order_that_cannot_be_in_time_is_exempt_and_has_no_last_allowed_day(change):
    problem = replace(NEVER_LATE, orders=(X, replace(Y, **change)))
    assert problem.exempt_from_limit == {"Y"}
    assert [problem.last_allowed_day(order) for order in problem.orders] == [aug(6), None]


def test_the_checker_lets_an_exempt_order_be_late():
    assert check(replace(NEVER_LATE, orders=(X, replace(Y, due_date=aug(2)))), PLAN) == []


def test_a_stage1_needs_the_same_shaft_throughout():
    """Two shafts are free on every day, but until Tuesday only shaft 3 is free on two days in a row."""
    outages = tuple(Outage(1 + turn % 2, aug(day), aug(day)) for turn, day in enumerate((1, 2, 5)))
    order = replace(Y, due_date=aug(6))
    assert replace(NEVER_LATE, orders=(order,), outages=outages).exempt_from_limit == {"Y"}
    one_shaft_out = tuple(replace(outage, shaft=1) for outage in outages)
    assert replace(NEVER_LATE, orders=(order,), outages=one_shaft_out).exempt_from_limit == set()


def test_a_day_far_away_is_judged_as_exactly_as_a_near_one():
    order = replace(Y, quantity=100 * 200, max_shafts=1)
    last = PROBLEM.working_days(202)[-1]
    plant = EmptyPlant(replace(PROBLEM, orders=(order,)))
    assert (plant.can_complete(order, last), plant.can_complete(order, last - timedelta(1))) == (True, False)
