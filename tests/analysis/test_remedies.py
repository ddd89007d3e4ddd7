"""Remedies against brute force."""

from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest

from scheduler.analysis import rank_remedies
from scheduler.domain import InputError
from tests.analysis.cases import costly_problems, crowded, poor_result, proven
from tests.oracle import best_penalty


@pytest.mark.parametrize("problem", costly_problems(8))
def test_each_saving_is_that_of_brute_force_and_the_largest_comes_first(problem):
    remedies = rank_remedies(problem, known=[proven(problem)])
    savings = []
    for remedy in remedies:
        if remedy.saving is None:
            with pytest.raises(InputError):
                replace(problem, settings=remedy.settings, calendar=remedy.calendar)
        else:
            optimum = best_penalty(replace(problem, settings=remedy.settings, calendar=remedy.calendar))
            assert (remedy.saving.value, remedy.saving.proven) == (best_penalty(problem) - optimum, True)
            savings.append(remedy.saving.value)
    assert savings and savings == sorted(savings, reverse=True)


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
