"""An order's own rules in a running plant, and the side that each shaft last ran."""

from dataclasses import replace

import pytest

from scheduler.domain import Decision, InputError, Plan, Result, ShaftSetup
from scheduler.replanning import ProgressRow, Situation
from tests.replanning.plants import EMPTY_PLANT, NOW, PLAN, RELEASED, SETTINGS, X, Y, aug, holding, left, on, replanned


def released(orders, tasks, settings=SETTINGS):
    empty = Situation(orders, settings)
    return replace(empty, state=empty.release(Result(empty.problem, Plan(tuple(tasks))), NOW))


def with_y(situation, **rules):
    return replace(situation, orders=(X, replace(Y, **rules)))


def test_an_order_with_one_side_is_finished_with_side_a():
    plant = released((replace(X, sides=1), Y), (task for task in PLAN.tasks if task[2:4] != ("X", "B")))
    assert on(12, plant).completion_dates == on(13, replanned(on(12, plant))).completion_dates == {"X": aug(9)}
    with pytest.raises(InputError, match="has only side A"):
        on(9, plant).corrected([ProgressRow("X", "B", 1)])


def test_an_order_that_loses_its_second_side_loses_that_sides_progress_and_holds():
    problem = holding(with_y(on(13), sides=1), pinned_orders=["Y"]).problem
    assert {work.side for work in (*problem.progress, *problem.pinned)} == {"A"}


def test_progress_counts_against_the_orders_own_stage_1():
    now = with_y(EMPTY_PLANT, stage1_days=5).corrected([ProgressRow("Y", "A", 4, 1)])
    assert (left(now, "Y", "A"), left(on(6, now), "Y", "A")) == ((1, 1, 100), (0, None, 100))
    with pytest.raises(InputError, match="as it takes 0"):
        with_y(EMPTY_PLANT, stage1_days=0).corrected([ProgressRow("Y", "A", 1, 1)])


def test_a_finished_order_is_late_from_its_delivery():
    (finished,) = on(12, shipping_days=8).finished
    assert (finished.completion_date, finished.days_late, finished.penalty) == (aug(9), 8, 20)


def test_held_work_waits_for_its_material():
    now = holding(with_y(on(9), material_date=aug(13)), pinned_orders=["Y"])
    assert now.problem.pinned == ()
    assert "free to move: order Y" in now.notes[0]


def test_held_work_stays_within_the_jigs():
    wide = [task._replace(date=aug(8), shaft=task.shaft + 2) if task.date == aug(9) else task for task in PLAN.tasks]
    now = holding(on(8, released((X, Y), wide, replace(SETTINGS, capacity=4)), max_shafts=1), freeze_days=1)
    assert [(task.side, task.shaft) for task in now.problem.pinned] == [("A", 1), ("B", 2)]


def test_shafts_begin_with_the_side_that_they_last_ran_even_weeks_later():
    ran_x = (ShaftSetup(1, "X", "A"), ShaftSetup(2, "X", "B"))
    assert (RELEASED.problem.setups, on(12).problem.setups) == ((), ran_x)
    assert on(19, replanned(replace(on(12), orders=()))).problem.setups == ran_x


def test_a_side_that_never_started_was_never_set_up():
    assert on(6).corrected([ProgressRow("X", "A", 0)]).problem.setups == (ShaftSetup(2, "X", "B"),)


def test_hand_decisions_work_before_a_release_and_outlast_it_until_they_are_spent():
    decisions = (Decision("not_before", "Y", aug(12)),)
    now = holding(EMPTY_PLANT, decisions=decisions)
    assert now.problem.orders_by_id["Y"].material_date == aug(12)
    assert (replanned(now).state.decisions, replanned(on(13, now)).state.decisions) == (decisions, ())
