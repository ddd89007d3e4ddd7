"""A changeover is a shaft taking up a side other than the one that it last ran."""

from dataclasses import replace

import pytest

from scheduler.domain import Plan, Result, ShaftSetup, SideProgress
from scheduler.domain.changeovers import changeovers
from tests.domain.example import PLAN, PROBLEM, SETTINGS, at, aug


def test_a_shafts_first_task_counts_and_going_on_to_stage2_does_not():
    assert list(changeovers(PROBLEM, PLAN)) == [
        (at(1, 1), None),
        (at(1, 2), None),
        (at(5, 3), None),
        (at(6, 1), ("X", "A")),
        (at(6, 3), ("X", "A")),
    ]


@pytest.mark.parametrize(("shaft", "count"), [(2, 5), (3, 6)])
def test_idle_days_change_nothing_but_another_side_in_between_does(shaft, count):
    moved = at(6, 2)._replace(date=aug(9), shaft=shaft)
    plan = Plan((moved, *(task for task in PLAN.tasks if task != at(6, 2))))
    assert Result(PROBLEM, plan).changeovers == count


@pytest.mark.parametrize(("setup", "count"), [(("X", "A"), 4), (("X", "B"), 5), (("Shipped", "A"), 5)])
def test_a_shaft_begins_with_the_side_that_it_last_ran(setup, count):
    assert Result(replace(PROBLEM, setups=(ShaftSetup(3, *setup),)), PLAN).changeovers == count


def test_a_stage1_under_way_is_no_changeover_whatever_the_setups_say():
    progress = (SideProgress("X", "A", 1, shaft=1), SideProgress("X", "B", 1, shaft=2))
    problem = replace(
        PROBLEM, settings=replace(SETTINGS, start=aug(2)), progress=progress, setups=(ShaftSetup(1, "Y", "B"),)
    )
    assert Result(problem, Plan(PLAN.tasks[2:])).changeovers == 3
