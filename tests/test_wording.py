import re
from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest
from hypothesis import given, settings, strategies

from scheduler import wording
from scheduler.domain import Result
from tests.reports.small_plan import august, small_plan


def priced(penalty, bound):
    plan = small_plan()
    late, timely = plan.problem.orders
    problem = replace(plan.problem, orders=(replace(late, revenue=Decimal(penalty) * 100), timely))
    return Result(problem, plan.plan, lower_bound=Decimal(bound))


@pytest.mark.parametrize(
    ("penalty", "bound", "sentence"),
    [
        ("0", "0", "No better plan exists"),
        ("10", "10", "No better plan exists"),
        ("1021", "1000", "At most 2.1% above the best possible"),
        ("1021.01", "1000", "At most 2.2% above the best possible"),
        ("1000000.01", "1000000", "At most 0.1% above the best possible"),
        ("150", "100", "At most 50.0% above the best possible"),  # where the gap is 33%
        ("10", "0", "A valid plan, not yet proven close to the best"),
    ],
)
def test_quality_is_a_share_of_the_bound_rounded_up(penalty, bound, sentence):
    assert wording.quality(priced(penalty, bound)) == sentence


@settings(derandomize=True, deadline=None, max_examples=60)
@given(strategies.integers(2, 10**12), strategies.data())
def test_quality_never_promises_more_than_the_bound_proves(bound_cents, data):
    penalty_cents = data.draw(strategies.integers(bound_cents + 1, 2 * bound_cents - 1))
    penalty, bound = Decimal(penalty_cents) / 100, Decimal(bound_cents) / 100
    percent = Decimal(re.search(r"[\d.]+", wording.quality(priced(penalty, bound)))[0])
    assert bound * (100 + percent - Decimal("0.1")) < penalty * 100 <= bound * (100 + percent)


@pytest.mark.parametrize(
    ("penalty", "other", "text"),
    [
        ("1378.09", "6553.02", "5,174.93 (78%) less"),
        ("0", "12", "12.00 (100%) less"),
        ("0.01", "1000", "999.99 (99%) less"),
        ("999", "1000", "1.00 (under 1%) less"),
        ("0", "0", "the same"),
        ("12", "0", "12.00 more"),
    ],
)
def test_saving_is_never_overstated(penalty, other, text):
    assert wording.saving(Decimal(penalty), Decimal(other)) == text


def test_days_and_counts():
    assert wording.day(august(1)) == "Thu 1 Aug 2024"
    assert [wording.count(number, "order") for number in (0, 1, 1200)] == ["0 orders", "1 order", "1,200 orders"]


@pytest.mark.parametrize(
    ("amount", "currency", "shown"),
    [("1200.5", "", "1,200.50"), ("1200.5", "EUR", "1,200.50 EUR"), ("3", "NT$", "NT$3.00"), ("-3", "€", "-€3.00")],
)
def test_a_currency_sign_leads_and_a_word_follows(amount, currency, shown):
    assert wording.money(Decimal(amount), currency) == shown


def test_a_download_is_named_for_its_scenario_and_date_in_characters_that_any_system_takes():
    assert (
        wording.download_name('八月 a/b: "c"', "work list.csv", date(2024, 8, 1))
        == "八月-a-b-c-work-list-2024-08-01.csv"
    )


def test_the_heading_of_the_periods_late_follows_the_period():
    assert [wording.periods_late_heading(days) for days in (7, 30)] == ["Weeks late", "30-day periods late"]
