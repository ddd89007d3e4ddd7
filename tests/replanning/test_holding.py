"""Frozen days and pinned orders."""

from dataclasses import replace

import pytest

from scheduler.domain import ConflictError, Outage
from scheduler.replanning import ProgressRow
from tests.replanning.plants import EMPTY_PLANT, PLAN, aug, holding, on


def pinned(situation, order_id, side):
    tasks = situation.problem.pinned
    return [(task.date.day, task.quantity) for task in tasks if (task.order_id, task.side) == (order_id, side)]


def test_working_days_are_frozen_and_a_stage_1_begun_in_them_is_held_whole():
    now = holding(on(9), freeze_days=2)
    assert now.problem.frozen_until == aug(12)
    assert now.problem.pinned == tuple(task for task in PLAN.tasks if aug(9) <= task.date <= aug(14))


def test_nothing_is_frozen_without_a_released_plan():
    assert holding(EMPTY_PLANT, freeze_days=3).problem == EMPTY_PLANT.problem


def test_a_pinned_order_keeps_all_its_work():
    now = holding(on(6), pinned_orders=["Y"])
    assert now.problem.pinned == tuple(task for task in PLAN.tasks if task.order_id == "Y")


@pytest.mark.parametrize(("made", "expected"), [(10, [(9, 50)]), (70, [(9, 80)]), (100, [(9, 50)]), (150, [])])
def test_held_quantities_follow_the_progress(made, expected):
    now = holding(on(9), freeze_days=1).corrected([ProgressRow("X", "A", quantity_made=made)])
    assert (pinned(now, "X", "A"), now.notes) == (expected, ())


def test_held_work_that_a_late_stage_1_displaces_is_let_go():
    now = holding(on(7), pinned_orders=["X"]).corrected([ProgressRow("X", "A", stage1_days_done=1)])
    assert pinned(now, "X", "A") == [(9, 50)]
    assert now.notes == (
        "1 frozen or pinned shaft-day can no longer run as released, so that work is free to move: order X.",
    )


def test_a_shorter_stage_1_keeps_its_frozen_start():
    assert pinned(holding(on(12, stage1_days=2), freeze_days=1), "Y", "A") == [(12, 0), (13, 0)]


def test_an_outage_frees_frozen_work():
    now = replace(holding(on(12), freeze_days=4), outages=(Outage(1, aug(13), aug(13)),))
    assert (pinned(now, "Y", "A"), len(pinned(now, "Y", "B"))) == ([], 4)
    assert "free to move: order Y" in now.notes[0]


@pytest.mark.parametrize(("today", "out"), [(6, 13), (6, 15), (13, 14)])
def test_a_pin_against_an_outage_is_named(today, out):
    now = replace(holding(on(today), pinned_orders=["Y"]), outages=(Outage(2, aug(out), aug(out)),))
    with pytest.raises(ConflictError, match=f"Order Y side B is pinned to shaft 2 on 2024-08-{out}") as refused:
        _ = now.problem
    assert refused.value.order_ids == ("Y",)
