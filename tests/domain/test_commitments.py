"""Work under way and pinned work: what is left to plan, and what cannot be."""

import pickle
from dataclasses import replace

import pytest

from scheduler.domain import CalendarDay, ConflictError, InputError, Outage, SideProgress, Task, WorkCalendar
from tests.domain.example import PLAN, PROBLEM, SETTINGS, X, at, aug

UNDER_WAY = SideProgress("X", "A", stage1_days_done=1, shaft=3)
STAGE1 = (at(1, 1), at(2, 1))


def test_a_fresh_problem_has_all_its_work_left():
    assert PROBLEM.work_left(X, "A") == (2, None, 2, 150)
    assert PROBLEM.shaft_days == len(PLAN.tasks)


def test_a_stage1_under_way_goes_on_from_the_first_working_day():
    problem = replace(PROBLEM, settings=replace(SETTINGS, start=aug(3)), progress=(UNDER_WAY,))
    assert problem.work_left(X, "A") == (1, 3, 2, 150)
    assert problem.committed == (Task(aug(5), 3, "X", "A", 1, 0),)


def test_a_side_past_stage1_stays_past_it_when_stage1_grows():
    done = SideProgress("X", "A", 2, quantity_made=60, stage1_finished=True)
    problem = replace(PROBLEM, settings=replace(SETTINGS, stage1_days=9), progress=(done,))
    assert problem.work_left(X, "A") == (0, None, 1, 90)


@pytest.mark.parametrize(
    "change", [{"outages": (Outage(3, aug(1), aug(1)),)}, {"settings": replace(SETTINGS, capacity=2)}]
)
def test_a_stage1_that_loses_its_shaft_starts_again(change):
    problem = replace(PROBLEM, progress=(UNDER_WAY,), **change)
    assert (problem.interrupted, problem.committed) == ((UNDER_WAY,), ())
    assert problem.work_left(X, "A") == PROBLEM.work_left(X, "A")


def test_an_outage_after_stage1_has_ended_does_not_interrupt_it():
    assert replace(PROBLEM, progress=(UNDER_WAY,), outages=(Outage(3, aug(2), aug(9)),)).interrupted == ()


def test_shafts_that_are_out_count_once_and_towards_a_short_day():
    outages = (Outage(1, aug(1), aug(5)), Outage(1, aug(1), aug(2)), Outage(9, aug(1), aug(9)))
    calendar = WorkCalendar(days=(CalendarDay(aug(2), True, 2), CalendarDay(aug(5), True, 1)))
    problem = replace(PROBLEM, outages=outages, calendar=calendar)
    assert [problem.shafts_on(aug(day)) for day in range(1, 7)] == [2, 2, 0, 0, 1, 3]


@pytest.mark.parametrize(
    ("progress", "words"),
    [
        ([SideProgress("Z", "A")], "not in the order book"),
        ([UNDER_WAY, UNDER_WAY], "given twice"),
        ([SideProgress("X", "A", 2, quantity_made=151)], "151 are made, but the order is for 150"),
        ([SideProgress("X", "A", 1, 1, quantity_made=10)], "1 of 2 days"),
        ([SideProgress("X", "A", 1)], "which shaft"),
        ([SideProgress("X", side, 2, quantity_made=150) for side in "AB"], "finished on both sides"),
    ],
)
def test_impossible_progress_is_refused(progress, words):
    with pytest.raises(InputError, match=words):
        replace(PROBLEM, progress=progress)


def test_a_whole_valid_plan_can_be_pinned():
    assert replace(PROBLEM, pinned=PLAN.tasks).committed == PLAN.tasks


@pytest.mark.parametrize(
    ("change", "words", "order_ids"),
    [
        ({"pinned": STAGE1, "outages": (Outage(1, aug(2), aug(2)),)}, "shaft is out", ["X"]),
        ({"pinned": [at(1, 1)._replace(date=aug(3))]}, "not a working day", ["X"]),
        ({"pinned": [at(1, 1)._replace(shaft=4)]}, "has 3 shafts", ["X"]),
        ({"pinned": [at(1, 1)._replace(order_id="Z")]}, "no such work", ["Z"]),
        ({"pinned": [at(1, 1)]}, "2 working days in a row", ["X"]),
        ({"pinned": [at(5, 1)]}, "2 working days in a row", ["X"]),
        ({"pinned": [*STAGE1, at(5, 1)._replace(date=aug(2), shaft=2)]}, "before stage 1 has ended", ["X"]),
        ({"pinned": [*STAGE1, at(5, 1)._replace(quantity=101)]}, "does not fit", ["X"]),
        ({"pinned": [*STAGE1, at(5, 1)._replace(quantity=49)]}, "too little", ["X"]),
        ({"progress": [UNDER_WAY, replace(UNDER_WAY, order_id="Y")]}, "both hold shaft 3", ["X", "Y"]),
        (
            {
                "progress": [UNDER_WAY, replace(UNDER_WAY, order_id="Y", shaft=1)],
                "calendar": WorkCalendar(days=(CalendarDay(aug(1), True, 1),)),
            },
            "a short day with 1",
            ["X", "Y"],
        ),
    ],
)
def test_work_that_cannot_stay_is_named(change, words, order_ids):
    with pytest.raises(ConflictError, match=words) as refusal:
        replace(PROBLEM, **change)
    assert sorted(refusal.value.order_ids) == order_ids


def test_a_conflict_keeps_its_orders_on_the_way_from_another_process():
    assert pickle.loads(pickle.dumps(ConflictError("No.", ["X"]))).order_ids == ("X",)
