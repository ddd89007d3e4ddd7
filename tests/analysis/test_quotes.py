"""Quotes against brute force."""

from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal
from random import Random
from threading import Event

import pytest

from scheduler.analysis import quote
from scheduler.domain import InputError, Order
from tests.analysis.cases import START, costly_problems, crowded, first_free_date, poor_result, proven, with_order
from tests.oracle import best_penalty


@pytest.mark.parametrize(
    ("seed", "problem"), list(enumerate(costly_problems(24, orders=2, stage1_days=2, further_rules=True)))
)
def test_a_quote_is_that_of_brute_force(seed, problem):
    rng, start = Random(seed), problem.settings.start
    quantity, revenue = problem.settings.daily_output * rng.randint(1, 2), Decimal(rng.choice((0, 700, 90_000)))
    due_date = start + timedelta(rng.randint(-1, 9))
    further = {"max_shafts": 1, "stage1_days": 0, "shipping_days": 3, "sides": 1, "material_date": start + timedelta(3)}
    fields = dict(rng.sample(sorted(further.items()), 2))
    order = Order("New-1", quantity, revenue, due_date, **fields)
    earliest, as_asked = first_free_date(problem, order), best_penalty(with_order(problem, order))

    seen = []
    answer = quote(proven(problem), quantity, revenue, due_date, on_progress=seen.append, **fields)

    assert (answer.earliest_date, answer.proven) == (earliest, True)
    assert seen[-1] == answer
    assert all(early.not_before <= earliest <= early.earliest_date for early in seen)
    if as_asked is None:
        assert answer.asked is None and answer.refusal
        return
    added = as_asked - best_penalty(problem)
    assert (answer.asked.added_penalty.value, answer.asked.added_penalty.proven) == (added, True)
    for early in filter(None, (each.asked for each in seen)):
        assert early.added_penalty.low <= added <= early.added_penalty.high


def test_the_date_promised_is_that_of_delivery():
    empty = replace(crowded(shipping_days=5), orders=())
    assert quote(proven(empty), 100, Decimal(500)).earliest_date == date(2024, 8, 10)
    assert quote(proven(empty), 100, Decimal(500), shipping_days=1).not_before == date(2024, 8, 6)


def test_a_finish_by_date_binds_only_the_date_asked():
    answer = quote(proven(crowded()), 100, Decimal(500), date(2024, 9, 30), finish_by=date(2024, 8, 5))
    assert (answer.asked.added_penalty.value, answer.earliest_date) == (Decimal("40.04"), date(2024, 8, 15))
    assert answer.proven


def test_a_date_that_cannot_be_kept_is_refused_and_another_offered():
    answer = quote(proven(crowded()), 100, Decimal(500), START, must_be_on_time=True)
    assert (answer.asked, answer.earliest_date) == (None, date(2024, 8, 15))
    assert "New-1" in answer.refusal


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
    assert answer.earliest_date == first_free_date(crowded(), Order("New-1", 100, Decimal(500), START))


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
