"""Why late, and the cost of being on time, against brute force."""

from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal

import pytest

from scheduler.analysis import cost_of_on_time, why_late, why_order_is_late
from scheduler.domain import ConflictError, Decision, InputError, Order, Problem, Settings
from scheduler.replanning import PlantState, Situation
from scheduler.reports.answers import reason
from tests.analysis.cases import START, costly_problems, crowded, marking, poor_result, proven
from tests.oracle import best_penalty


def can_end_by(problem, order_id, day):
    orders = [replace(order, finish_by=day) if order.order_id == order_id else order for order in problem.orders]
    return best_penalty(replace(problem, orders=orders)) is not None


def lone_order(days_to_due=6, **fields):
    """Four shaft-days of stage 2 on four shafts: complete on the first day, unless `fields` hold it back."""
    order = Order("X", 400, Decimal(1000), START + timedelta(days_to_due), sides=1, **fields)
    return Problem([order], Settings(START, stage1_days=0, capacity=4))


@pytest.mark.parametrize("problem", costly_problems(30, marks=False, further_rules=True))
def test_the_earliest_date_is_the_first_that_any_plan_meets(problem):
    result = proven(problem)
    reasons = why_late(result)
    assert len(reasons) == result.late_orders
    for late in reasons:
        order = late.lateness.order
        assert can_end_by(problem, order.order_id, late.earliest_date)
        assert not can_end_by(problem, order.order_id, late.earliest_date - timedelta(1))
        assert late.gives_way == can_end_by(problem, order.order_id, problem.last_day_within(order, 0))
        assert why_order_is_late(result, order.order_id) == late


@pytest.mark.parametrize(
    ("problem", "causes", "without", "words"),
    [
        (lone_order(material_date=date(2024, 8, 8), max_shafts=2), ("material",), 2, "its material date. Otherwise"),
        (lone_order(1, max_shafts=1), ("jigs",), 1, "having only 1 jig. Otherwise it could be complete on Thu 1 Aug"),
        (lone_order(material_date=date(2024, 8, 6), max_shafts=1), ("material", "jigs"), 1, "date and by having"),
        (lone_order(1, material_date=date(2024, 8, 6), max_shafts=1), ("material", "jigs"), 1, "2024, in time."),
        (lone_order(-1, max_shafts=1), ("jigs",), 1, "which is still late."),
        (lone_order(shipping_days=9, max_shafts=4), (), None, "Thu 1 Aug 2024, and shipping takes 9 days."),
    ],
)
def test_the_material_or_the_jigs_are_named_where_they_are_the_cause(problem, causes, without, words):
    (late,) = why_late(proven(problem))
    assert (late.gives_way, late.causes) == (False, causes)
    assert late.earliest_without_causes == (without and date(2024, 8, without))
    assert words in reason(late, problem)


def test_a_hand_decision_is_not_taken_for_the_material():
    problem = lone_order(material_date=date(2024, 8, 2))
    waiting = Decision("not_before", "X", date(2024, 8, 12))
    situation = Situation(problem.orders, problem.settings, state=PlantState(decisions=(waiting,)))
    (late,) = why_late(proven(situation.problem), situation)
    assert (late.causes, late.earliest_without_causes) == (("hand decision",), date(2024, 8, 2))


def test_an_order_that_a_hand_decision_puts_first_is_named():
    first = Decision("finish_by", "X", date(2024, 8, 6))
    situation = Situation(crowded().orders, crowded().settings, state=PlantState(decisions=(first,)))
    late = why_order_is_late(proven(situation.problem), "Y", situation)
    assert "among them order X, put first by a hand decision" in reason(late, situation.problem)


def test_an_exempt_order_is_said_to_be():
    problem = lone_order(material_date=date(2024, 8, 30))
    problem = replace(problem, settings=replace(problem.settings, max_days_late=5))
    assert "exempt from the lateness limit" in reason(why_late(proven(problem))[0], problem)


def test_an_order_that_is_on_time_has_no_reason():
    assert why_order_is_late(proven(crowded()), "Y") is None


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
