"""Each kind of conflict offers the change that lifts it."""

from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest

from scheduler.domain import ConflictError, Decision, InputError, Order, Settings
from scheduler.planning.ways_out import ways_out
from scheduler.replanning import PlantState
from scheduler.store import Scenario
from tests.store.example import RELEASE

DUE = date(2024, 8, 7)
X, Y = (Order(name, 100, Decimal(1000), DUE) for name in "XY")
SETTINGS = Settings(date(2024, 8, 5))
PLAIN = Scenario(1, 1, "Plan", SETTINGS, (X, Y))
LIMITED = replace(SETTINGS, max_days_late=3)
ON_X = ConflictError("They conflict.", ["X"])


@pytest.mark.parametrize(
    ("demand", "label"),
    [
        ({"orders": (replace(X, must_be_on_time=True), Y)}, "Let X be late"),
        ({"orders": (replace(X, finish_by=DUE), Y)}, "Let X finish after Wed 7 Aug 2024"),
        ({"plant": PlantState(decisions=(Decision("finish_by", "X", DUE),))}, "Remove the hand decision on X"),
        ({"plant": PlantState(pinned_orders=("X",))}, "Unpin X"),
        ({"settings": LIMITED}, "Remove the lateness limit"),
    ],
)
def test_the_way_out_lifts_just_that_demand(demand, label):
    scenario = replace(PLAIN, **demand)
    way = ways_out(scenario, ON_X)[-1]
    assert (way.label, replace(scenario, **way.changes)) == (label, PLAIN)


def test_demands_that_have_no_part_in_the_conflict_are_not_offered():
    orders = (replace(X, must_be_on_time=True), replace(Y, finish_by=DUE))
    assert [way.label for way in ways_out(replace(PLAIN, orders=orders, settings=LIMITED), ON_X)] == ["Let X be late"]


def test_the_lateness_limit_can_be_raised():
    way = ways_out(replace(PLAIN, settings=LIMITED), ON_X)[0]
    assert (way.label, way.changes["settings"].max_days_late) == ("Raise the lateness limit to 10 days", 10)


def test_a_start_before_the_released_plan_can_move_or_begin_afresh():
    scenario = replace(PLAIN, settings=Settings(date(2024, 7, 1)), plant=PlantState(RELEASE))
    with pytest.raises(InputError) as refusal:
        scenario.problem()
    ways = ways_out(scenario, refusal.value)
    assert [replace(scenario, **way.changes).problem().settings.start.month for way in ways] == [8, 7]
