"""The checker accepts a valid plan, and names each rule when that rule alone is broken."""

from dataclasses import replace

import pytest

from scheduler.domain import CalendarDay, Outage, Plan, Problem, SideProgress, Task, WorkCalendar, check
from tests.domain.example import PLAN, PROBLEM, SETTINGS, X, Y, at, aug


def broken_rules(problem, plan):
    return {violation.rule for violation in check(problem, plan)}


def edited(*, without=(), plus=()):
    return Plan((*(task for task in PLAN.tasks if task not in without), *plus))


def changed(task, **fields):
    return edited(without=[task], plus=[task._replace(**fields)])


def with_day(day):
    return replace(PROBLEM, calendar=WorkCalendar(days=(day,)))


def test_the_example_is_valid():
    assert check(PROBLEM, PLAN) == []


def test_an_empty_book_takes_only_an_empty_plan():
    assert check(Problem((), SETTINGS), Plan()) == []
    assert broken_rules(Problem((), SETTINGS), PLAN) == {"unknown work"}


@pytest.mark.parametrize(
    ("rule", "words", "plan"),
    [
        ("unknown work", "Order Z", edited(plus=[Task(aug(9), 1, "Z", "A", 2, 1)])),
        ("unknown work", "side C", edited(plus=[Task(aug(9), 1, "X", "C", 2, 1)])),
        ("unknown work", "stage 3", edited(plus=[Task(aug(9), 1, "X", "A", 3, 1)])),
        ("day off", "2024-08-10", changed(at(8, 1), date=aug(10))),
        ("unknown shaft", "shaft 4", changed(at(8, 1), shaft=4)),
        ("unknown shaft", "shaft 0", changed(at(8, 1), shaft=0)),
        ("double booking", "Shaft 3", changed(at(8, 1), shaft=3)),
        ("stage 1 length", "1 days instead of 2", edited(without=[at(1, 1)])),
        ("stage 1 length", "0 days instead of 2", edited(without=[at(1, 1), at(2, 1)])),
        ("stage 1 break", "X side A", changed(at(2, 1), shaft=3)),
        (
            "stage 1 break",
            "Y side B",
            edited(without=[at(6, 3)], plus=[at(6, 3)._replace(date=aug(2))]),
        ),
        ("stage order", "Y side A", changed(at(8, 1), date=aug(7), shaft=2)),
        ("stage order", "Y side A", changed(at(8, 1), date=aug(1), shaft=3)),
        ("stage 2 length", "1 shaft-days instead of 2", edited(without=[at(6, 2)])),
        ("stage 2 length", "2 shaft-days instead of 1", edited(plus=[Task(aug(9), 1, "Y", "A", 2, 1)])),
        ("quantity", "39 instead of 40", changed(at(8, 1), quantity=39)),
        ("quantity", "41 instead of 40", changed(at(8, 1), quantity=41)),
        ("quantity", "must be 0", changed(at(1, 1), quantity=5)),
        (
            "quantity",
            "from 1 to 100",
            edited(
                without=[at(5, 2), at(6, 2)], plus=[at(5, 2)._replace(quantity=101), at(6, 2)._replace(quantity=49)]
            ),
        ),
    ],
)
def test_a_faulty_plan_breaks_that_rule_alone(rule, words, plan):
    (violation,) = check(PROBLEM, plan)
    assert violation.rule == rule
    assert words in violation.message


@pytest.mark.parametrize(
    ("rule", "problem"),
    [
        ("before start", replace(PROBLEM, settings=replace(SETTINGS, start=aug(2)))),
        ("day off", with_day(CalendarDay(aug(8), working=False))),
        ("capacity", with_day(CalendarDay(aug(5), working=True, capacity=2))),
        ("outage", replace(PROBLEM, outages=(Outage(2, aug(6), aug(9)),))),
        ("outage", replace(PROBLEM, outages=(Outage(3, aug(1), aug(5)),))),
        ("stage 1 length", replace(PROBLEM, settings=replace(SETTINGS, stage1_days=0))),
        ("quantity", replace(PROBLEM, orders=(replace(X, daily_output=80), Y))),
        ("must be on time", replace(PROBLEM, orders=(X, replace(Y, must_be_on_time=True)))),
        ("pin", replace(PROBLEM, pinned=(at(1, 1)._replace(shaft=3), at(2, 1)._replace(shaft=3)))),
        ("frozen day", replace(PROBLEM, pinned=(at(1, 1), at(2, 1)), frozen_until=aug(1))),
    ],
)
def test_the_plan_breaks_the_one_rule_that_a_changed_problem_adds(rule, problem):
    assert broken_rules(problem, PLAN) == {rule}


@pytest.mark.parametrize(
    "problem",
    [
        with_day(CalendarDay(aug(1), working=True, capacity=2)),
        replace(PROBLEM, outages=(Outage(3, aug(1), aug(2)), Outage(2, aug(7), aug(30)), Outage(9, aug(1), aug(30)))),
        replace(PROBLEM, orders=(replace(X, must_be_on_time=True), Y)),
        replace(PROBLEM, pinned=PLAN.tasks[:4], frozen_until=aug(4)),
    ],
)
def test_a_rule_that_is_only_just_kept_is_kept(problem):
    assert check(problem, PLAN) == []


def test_stage1_bridges_a_weekend_but_may_not_skip_an_extra_working_day():
    friday_and_monday = edited(
        without=[at(5, 3), at(6, 3), at(7, 3)],
        plus=[at(6, 3)._replace(date=aug(2)), at(7, 3)._replace(date=aug(5)), at(5, 3)._replace(date=aug(6))],
    )
    assert check(PROBLEM, friday_and_monday) == []
    assert broken_rules(with_day(CalendarDay(aug(3), working=True)), friday_and_monday) == {"stage 1 break"}


def test_every_broken_rule_is_reported_at_once():
    plan = edited(without=[at(1, 1), at(8, 1)], plus=[at(8, 1)._replace(date=aug(10), shaft=7)])
    assert broken_rules(PROBLEM, plan) == {"stage 1 length", "day off", "unknown shaft"}


class TestWorkUnderWay:
    """On Friday morning, both sides of X have had one day of stage 1."""

    progress = (SideProgress("X", "A", 1, shaft=1), SideProgress("X", "B", 1, shaft=2))
    problem = replace(PROBLEM, settings=replace(SETTINGS, start=aug(2)), progress=progress)
    thursday = (at(1, 1), at(1, 2))

    def test_the_rest_of_the_plan_is_valid_even_on_frozen_days(self):
        assert check(replace(self.problem, frozen_until=aug(2)), edited(without=self.thursday)) == []

    def test_stage1_may_not_move_to_another_shaft(self):
        plan = edited(without=[*self.thursday, at(2, 1)], plus=[at(2, 1)._replace(shaft=3)])
        assert broken_rules(self.problem, plan) == {"under way"}

    def test_stage1_may_not_wait(self):
        problem = replace(self.problem, settings=SETTINGS)
        assert broken_rules(problem, edited(without=self.thursday)) == {"under way"}

    def test_an_interrupted_stage1_needs_all_its_days_again(self):
        problem = replace(self.problem, outages=(Outage(1, aug(2), aug(2)),))
        plan = edited(without=[*self.thursday, at(2, 1)], plus=[at(2, 1)._replace(shaft=3)])
        assert broken_rules(problem, plan) == {"stage 1 length"}

    def test_work_that_is_done_is_not_done_again(self):
        problem = replace(PROBLEM, progress=(SideProgress("X", "B", quantity_made=100, stage1_finished=True),))
        assert broken_rules(problem, PLAN) == {"stage 1 length", "stage 2 length"}
        assert check(problem, edited(without=[at(1, 2), at(2, 2), at(5, 2)])) == []
