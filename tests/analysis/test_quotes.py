"""Quotes against brute force."""

from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal
from random import Random
from threading import Event

import pytest

from scheduler.analysis import quote
from scheduler.domain import InputError, Order
from tests.analysis.cases import START, costly_problems, crowded, poor_result, proven
from tests.oracle import best_penalty


def with_order(problem, quantity, revenue, due_date, marked=False):
    order = Order("New-1", quantity, revenue, due_date, must_be_on_time=marked)
    return replace(problem, orders=(*problem.orders, order))


def first_free_date(problem, quantity, revenue):
    days = problem.calendar.working_days(problem.settings.start)
    optimum = best_penalty(problem)
    return next(day for day in days if best_penalty(with_order(problem, quantity, revenue, day, True)) == optimum)


@pytest.mark.parametrize(("seed", "problem"), list(enumerate(costly_problems(14, orders=2, stage1_days=2))))
def test_a_quote_is_that_of_brute_force(seed, problem):
    rng = Random(seed)
    quantity, revenue = problem.settings.daily_output * rng.randint(1, 2), Decimal(rng.choice((0, 700, 90_000)))
    due_date = problem.settings.start + timedelta(rng.randint(-1, 9))
    earliest = first_free_date(problem, quantity, revenue)
    added = best_penalty(with_order(problem, quantity, revenue, due_date)) - best_penalty(problem)

    seen = []
    answer = quote(proven(problem), quantity, revenue, due_date, on_progress=seen.append)

    assert (answer.earliest_date, answer.proven) == (earliest, True)
    assert (answer.asked.added_penalty.value, answer.asked.added_penalty.proven) == (added, True)
    assert seen[-1] == answer
    for early in seen:
        assert early.not_before <= earliest <= early.earliest_date
        assert early.asked.added_penalty.low <= added <= early.asked.added_penalty.high


def test_the_date_uses_the_slack_of_an_order_that_is_late_anyway():
    seen = []
    answer = quote(proven(crowded(stage1_days=1, penalty_period=30, daily_output=50)), 50, 900, on_progress=seen.append)
    assert answer.earliest_date == date(2024, 8, 2) < seen[0].earliest_date
    assert answer.asked is None


def test_an_asked_date_names_who_slips():
    asked = quote(proven(crowded()), 200, Decimal(90_000), date(2024, 8, 6)).asked
    assert asked.newcomers[0].days_late == 0
    assert {slip.order_id: str(slip.added_penalty) for slip in asked.slips} == {"Y": "30.03", "X": "10.01"}
    assert asked.added_penalty.value == Decimal("40.04")


def test_the_new_orders_own_penalty_is_included():
    asked = quote(proven(crowded()), 200, Decimal(100), date(2024, 8, 6)).asked
    assert (asked.added_penalty.value, asked.newcomers[0].penalty, asked.slips) == (2, 2, ())


@pytest.mark.parametrize("due_date", [None, date(2024, 8, 6)])
def test_slack_in_a_poor_plan_is_not_given_away(due_date):
    answer = quote(poor_result(crowded()), 100, Decimal(500), due_date)
    assert answer.earliest.before.total_penalty == Decimal("10.01")
    assert answer.earliest_date == first_free_date(crowded(), 100, Decimal(500))


def test_a_cancelled_quote_still_gives_a_safe_date():
    cancel = Event()
    cancel.set()
    answer = quote(proven(crowded()), 100, Decimal(500), cancel=cancel)
    assert answer.earliest.after.total_penalty == Decimal("10.01")
    assert not answer.proven


def test_an_empty_book_is_quoted():
    answer = quote(proven(replace(crowded(), orders=())), 100, Decimal(500))
    assert (answer.earliest_date, answer.proven) == (date(2024, 8, 5), True)


def test_the_new_order_never_takes_an_id_in_use():
    book = proven(replace(crowded(), orders=(Order("New-1", 100, Decimal(1), START),)))
    assert quote(book, 100, Decimal(500)).order_id == "New-2"
    with pytest.raises(InputError, match="the id New-1"):
        quote(book, 100, Decimal(500), order_id="New-1")
