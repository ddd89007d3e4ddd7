"""Plans move between related problems, together with the bounds that hold there."""

from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest

from scheduler.analysis.bounds import carried_bound
from scheduler.analysis.carry import best_known, improved
from scheduler.domain import CalendarDay
from tests.analysis.cases import crowded, marking, poor_result, proven
from tests.oracle import tiny_problem


@pytest.mark.parametrize("seed", range(25))
def test_a_plan_is_carried_to_a_stronger_plant_at_no_higher_penalty(seed):
    result = proven(replace(tiny_problem(seed, marks=False, further_rules=True), pinned=()))
    settings = result.problem.settings
    for stronger in (
        replace(settings, capacity=settings.capacity + 1),
        replace(settings, daily_output=settings.daily_output * 2),
        replace(settings, stage1_days=max(0, settings.stage1_days - 1)),
        replace(settings, max_shafts=None, shipping_days=0),
    ):
        problem = replace(result.problem, settings=stronger)
        assert best_known(problem, [result]).total_penalty <= result.total_penalty


def test_a_plan_that_needs_more_than_the_plant_has_is_not_carried():
    result = proven(crowded())
    for weaker in (crowded(capacity=1), crowded(stage1_days=3), crowded(daily_output=50)):
        assert best_known(weaker, [result]) is None
        assert carried_bound(result, weaker) == result.lower_bound > 0


def test_another_penalty_rate_is_proven_without_a_solve():
    carried = best_known(crowded(penalty_rate=Decimal("0.035")), [proven(crowded())])
    assert (carried.status, carried.total_penalty) == ("optimal", Decimal("35.04"))


def test_a_plan_is_carried_over_an_extra_working_day():
    result = proven(crowded(stage1_days=3))
    saturday = result.problem.calendar.with_days([CalendarDay(date(2024, 8, 3), True)])
    carried = best_known(replace(result.problem, calendar=saturday), [result])
    assert carried.total_penalty == result.total_penalty
    assert date(2024, 8, 3) in {task.date for task in carried.plan.tasks}


def test_a_better_plan_found_with_a_mark_is_carried_back():
    problem = crowded()
    base = improved(poor_result(problem), proven(marking(problem, "Y")))
    assert (base.problem, base.total_penalty, base.lower_bound) == (problem, Decimal("10.01"), 0)
