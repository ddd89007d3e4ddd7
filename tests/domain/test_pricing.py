"""Money is exact to the cent, and a result's figures follow from its plan."""

import pickle
from dataclasses import replace
from datetime import timedelta
from decimal import Decimal
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from scheduler.domain import BrokenPlanError, Plan, Problem, Result
from scheduler.domain.money import share_cents, to_cents
from tests.domain.example import PLAN, PROBLEM, SETTINGS, X, Y, aug


def lateness_of_y(order=Y, **terms):
    return Result(Problem((X, order), replace(SETTINGS, **terms)), PLAN).lateness[1]


@pytest.mark.parametrize(
    ("amount", "cents"), [("0", "0.00"), ("1/3", "0.33"), ("0.005", "0.01"), ("0.025", "0.03"), ("1.00499", "1.00")]
)
def test_halves_round_up(amount, cents):
    assert str(to_cents(Fraction(amount))) == cents


@settings(derandomize=True, deadline=None)
@given(st.lists(st.fractions(0, 10**15, max_denominator=10**4), max_size=8))
def test_shares_add_up_to_the_total_and_each_is_within_a_cent(amounts):
    shares = share_cents(amounts)
    assert sum(shares) == to_cents(sum(amounts, Fraction()))
    assert all(abs(Fraction(share) - amount) < Fraction(1, 100) for share, amount in zip(shares, amounts, strict=True))


def test_the_largest_remainder_gets_the_odd_cent():
    shares = share_cents([Fraction("0.003"), Fraction(0), Fraction("0.004")])
    assert list(map(str, shares)) == ["0.00", "0.00", "0.01"]


@pytest.mark.parametrize(("days_past_due", "days", "weeks"), [(-3, 0, 0), (0, 0, 0), (1, 1, 1), (7, 7, 1), (8, 8, 2)])
def test_each_week_begun_costs_a_week(days_past_due, days, weeks):
    row = lateness_of_y(replace(Y, revenue=Decimal(500), due_date=aug(8) - timedelta(days_past_due)))
    assert (row.completion_date, row.days_late, row.periods_late, row.penalty) == (aug(8), days, weeks, 5 * weeks)


def test_the_period_can_be_a_day_and_the_amount_is_rounded_once():
    assert lateness_of_y(replace(Y, due_date=aug(4)), penalty_period=1).penalty == Decimal("93.82")


@pytest.mark.parametrize(("rate", "penalty"), [(None, "23.46"), (Decimal("0.1"), "234.55"), (Decimal(0), "0.00")])
def test_an_orders_own_rate_overrides_the_setting(rate, penalty):
    assert str(lateness_of_y(replace(Y, penalty_rate=rate)).penalty) == penalty


def test_an_order_is_complete_when_its_later_side_is():
    assert PLAN.completion_dates == {"X": aug(6), "Y": aug(8)}


def test_a_late_order_without_revenue_is_late_at_no_cost():
    result = Result(replace(PROBLEM, orders=(X, replace(Y, revenue=Decimal(0)))), PLAN)
    assert (result.total_penalty, result.late_orders, result.status, result.gap) == (0, 1, "optimal", 0)


def test_optimal_needs_a_bound_equal_to_the_cent():
    result = Result(PROBLEM, PLAN)
    assert result.with_proof(Decimal("23.45"), 1).status == "feasible"
    assert result.with_proof(Decimal("23.46"), 1).status == "optimal"
    assert result.with_proof(Decimal("11.73"), 1).gap == 0.5
    assert result.gap == 1


def test_a_bound_above_the_penalty_is_refused():
    with pytest.raises(ValueError, match="is false"):
        Result(PROBLEM, PLAN, Decimal("23.47"))
    with pytest.raises(ValueError, match="is false"):
        Result(PROBLEM, PLAN).with_proof(Decimal("23.47"), 1)


def test_a_result_cannot_hold_a_broken_plan():
    with pytest.raises(BrokenPlanError, match="Order X side A"):
        Result(PROBLEM, Plan(PLAN.tasks[1:]))


def test_a_result_can_be_sent_to_another_process():
    copy = pickle.loads(pickle.dumps(Result(PROBLEM, PLAN)))
    assert (copy.plan, copy.problem, copy.total_penalty) == (PLAN, PROBLEM, Decimal("23.46"))
