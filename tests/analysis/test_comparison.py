"""A comparison names the inputs that differ, and claims no more than is proven."""

from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest

from scheduler.analysis import Estimate, compare
from scheduler.domain import CalendarDay, Order, Outage, Result, SideProgress, WorkCalendar
from scheduler.reports.answers import verdict
from scheduler.solver import dispatch
from tests.analysis.cases import START, costly_problems, crowded, marking, poor_result, proven
from tests.oracle import best_penalty


def test_it_says_which_orders_gain_and_lose():
    comparison = compare(proven(crowded()), proven(marking(crowded(), "X")))
    assert comparison.added_penalty == Estimate(Decimal("20.02"), Decimal("20.02"), Decimal("20.02"))
    assert [(change.order_id, str(change.added_penalty), change.slips) for change in comparison.changes] == [
        ("Y", "30.03", True),
        ("X", "-10.01", False),
    ]
    assert verdict(comparison, "Now", "Marked") == "“Now” costs 20.02 less than “Marked”. Proven."


def test_a_lucky_search_is_not_shown_as_a_difference():
    comparison = compare(poor_result(crowded()), proven(marking(crowded(), "Y")))
    assert comparison.before.total_penalty == Decimal("10.01")
    assert (comparison.added_penalty.value, comparison.changes) == (0, ())


def test_overlapping_ranges_are_called_too_close():
    comparison = compare(poor_result(crowded()), Result(crowded(capacity=4), proven(crowded(capacity=4)).plan))
    assert comparison.added_penalty == Estimate(Decimal("-30.03"), Decimal("-30.03"), Decimal(0))
    assert verdict(comparison, "Two", "Four").startswith("Too close to call")


@pytest.mark.parametrize("problem", costly_problems(15, marks=False))
def test_the_range_holds_the_true_difference_however_poor_the_plans(problem):
    other = replace(problem, settings=replace(problem.settings, capacity=problem.settings.capacity + 1))
    truth = best_penalty(other) - best_penalty(problem)
    for before, after in ((dispatch(problem, "longest"), proven(other)), (proven(problem), dispatch(other, "longest"))):
        added = compare(before, after).added_penalty
        assert added.low <= truth <= added.high
        assert added.low <= added.value <= added.high


def test_it_lists_every_kind_of_input_that_differs():
    before = crowded()
    after = replace(
        crowded(capacity=3, penalty_rate=Decimal("0.025")),
        orders=(replace(before.orders[0], quantity=1200), Order("Z", 10, Decimal(5), START)),
        calendar=WorkCalendar("DE", days=(CalendarDay(date(2024, 8, 3), True),)),
        outages=(Outage(3, START, START),),
        progress=(SideProgress("X", "A", 1, 2),),
        frozen_until=START,
    )
    assert compare(dispatch(before, "longest"), dispatch(after, "longest")).inputs == (
        ("Penalty rate", "1%", "2.5%"),
        ("Capacity", "2", "3"),
        ("Country", "none", "DE"),
        ("Sat 3 Aug 2024", "day off", "working day"),
        ("Shaft 3 is out", "never", "Thu 1 Aug 2024 to Thu 1 Aug 2024"),
        ("Frozen until", "none", "Thu 1 Aug 2024"),
        ("Order X, side A", "not started", "1 day of stage 1 done on shaft 2"),
        ("Order X: quantity", "200", "1,200"),
        ("Order Y", "200 for 3,003.00, due Tue 6 Aug 2024", "not in the book"),
        ("Order Z", "not in the book", "10 for 5.00, due Thu 1 Aug 2024"),
    )


def test_a_limit_that_is_not_set_is_not_shown_as_having_none():
    limited = crowded(max_shafts=2)
    limited = replace(limited, orders=(replace(limited.orders[0], max_shafts=1), limited.orders[1]))
    assert compare(proven(crowded()), proven(limited)).inputs == (
        ("Jigs", "no limit", "2"),
        ("Order X: jigs", "as in the settings", "1"),
    )
