"""The dispatch rules give the published figures of the benchmark books."""

from decimal import Decimal

import pytest

from benchmarks.solvers.cases import OWN_BOOKS, cases
from scheduler import InputError, dispatch


@pytest.mark.parametrize("name", ["small-12", "month-28", "short-runs-60", "half-year-120"])
@pytest.mark.parametrize(("rule", "column"), [("earliest-due", "earliest_due_first"), ("longest", "longest_first")])
def test_a_rule_costs_what_is_listed(name, rule, column):
    (case,) = cases(name, None)
    assert dispatch(case.problem, rule).total_penalty == Decimal(OWN_BOOKS[name][column])


def test_an_unknown_rule_is_refused():
    (case,) = cases("small-12", None)
    with pytest.raises(InputError, match="earliest-due, longest"):
        dispatch(case.problem, "shortest")
