"""Two results for one problem become the cheaper plan with the higher bound."""

from decimal import Decimal

import pytest

from scheduler.domain import Plan, Result
from scheduler.domain.merging import merged
from tests.analysis.cases import crowded, poor_result, proven


def test_the_cheaper_plan_takes_the_higher_bound_and_the_longer_time():
    poor = poor_result(crowded()).with_proof(Decimal(9), 5.0, ["Poor."])
    good = proven(crowded()).with_proof(Decimal(2), 1.0, ["Good."])
    for preferred, other in ((poor, good), (good, poor)):
        both = merged(preferred, other)
        assert (both.plan, both.lower_bound, both.seconds, both.notes) == (good.plan, 9, 5.0, preferred.notes)


def test_at_equal_penalty_the_preferred_plan_stays():
    one = proven(crowded())
    mirrored = Result(one.problem, Plan(tuple(task._replace(shaft=3 - task.shaft) for task in one.plan.tasks)))
    assert merged(one, mirrored) is merged(one, None) is one
    assert (merged(mirrored, one).plan, merged(mirrored, one).status) == (mirrored.plan, "optimal")


def test_a_bound_that_the_other_plan_refutes_is_dropped():
    boastful, good = poor_result(crowded()).with_proof(Decimal(30), 0.0), proven(crowded()).with_proof(Decimal(2), 0.0)
    assert merged(boastful, good).lower_bound == merged(good, boastful).lower_bound == 2


def test_results_for_different_problems_are_refused():
    with pytest.raises(ValueError, match="same problem"):
        merged(proven(crowded()), proven(crowded(capacity=3)))
