"""Why late, and the cost of being on time, against brute force."""

from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal

import pytest

from scheduler.analysis import cost_of_on_time, why_late
from scheduler.domain import ConflictError, InputError
from tests.analysis.cases import costly_problems, crowded, marking, poor_result, proven
from tests.oracle import best_penalty


def can_end_by(problem, order_id, day):
    orders = [
        replace(order, due_date=day, must_be_on_time=True) if order.order_id == order_id else order
        for order in problem.orders
    ]
    return best_penalty(replace(problem, orders=orders)) is not None


@pytest.mark.parametrize("problem", costly_problems(20, marks=False))
def test_the_earliest_date_is_the_first_that_any_plan_meets(problem):
    result = proven(problem)
    reasons = why_late(result)
    assert len(reasons) == result.late_orders
    for late in reasons:
        order = late.lateness.order
        assert can_end_by(problem, order.order_id, late.earliest_date)
        assert not can_end_by(problem, order.order_id, late.earliest_date - timedelta(1))
        assert late.gives_way == can_end_by(problem, order.order_id, order.due_date)


def test_the_cost_of_on_time_is_that_of_brute_force():
    answered = 0
    for problem in costly_problems(30):
        result = proven(problem)
        for late in filter(lambda late: late.gives_way, why_late(result)):
            order_id = late.lateness.order.order_id
            optimum = best_penalty(marking(problem, order_id))
            if optimum is None:
                with pytest.raises(ConflictError):
                    cost_of_on_time(result, order_id)
            else:
                added = cost_of_on_time(result, order_id).added_penalty
                assert (added.value, added.proven) == (optimum - result.total_penalty, True)
                answered += 1
    assert answered >= 5


def test_it_names_who_slips():
    seen = []
    cost = cost_of_on_time(proven(crowded()), "X", on_progress=seen.append)
    assert [(slip.order_id, slip.after.completion_date) for slip in cost.slips] == [("Y", date(2024, 8, 12))]
    assert seen[0].added_penalty.low <= Decimal("20.02") <= seen[0].added_penalty.high


def test_an_order_that_is_late_only_in_a_poor_plan_costs_nothing():
    cost = cost_of_on_time(poor_result(crowded()), "Y")
    assert (cost.before.total_penalty, cost.added_penalty.value, cost.slips) == (Decimal("10.01"), 0, ())


def test_a_conflict_with_another_mark_names_both():
    with pytest.raises(ConflictError) as raised:
        cost_of_on_time(proven(marking(crowded(), "Y")), "X")
    assert set(raised.value.order_ids) == {"X", "Y"}


def test_an_unknown_order_is_refused():
    with pytest.raises(InputError, match="Order Q is not among"):
        cost_of_on_time(proven(crowded()), "Q")
