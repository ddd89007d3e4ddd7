"""Progress that is assumed from a released plan, across releases and changed inputs."""

from dataclasses import replace
from decimal import Decimal

import pytest

from scheduler.domain import CalendarDay, InputError, Outage, Problem, Result, WorkCalendar
from scheduler.replanning import FinishedOrder, ProgressRow
from tests.replanning.plants import EMPTY_PLANT, NOW, PLAN, RELEASED, SETTINGS, X, Y, aug, left, on, replanned


def test_an_empty_plant_gives_the_plain_problem():
    assert EMPTY_PLANT.problem == Problem((X, Y), SETTINGS)
    assert (EMPTY_PLANT.released_plan, EMPTY_PLANT.notes) == (None, ())


@pytest.mark.parametrize(
    ("day", "expected"),
    [(5, (3, None, 150)), (6, (2, 1, 150)), (7, (1, 1, 150)), (8, (0, None, 150)), (9, (0, None, 50))],
)
def test_the_plan_counts_as_followed_until_that_morning(day, expected):
    assert left(on(day), "X", "A") == expected


def test_a_finished_order_leaves_the_plan():
    assert on(12).problem.orders == (Y,)
    assert on(12).finished == (FinishedOrder(X, aug(9), aug(9), Decimal("0.00")),)


def test_actual_lateness_stands_apart_from_the_planned():
    now = on(14).corrected([ProgressRow("X", "B", finished_on=aug(13))])
    assert now.finished == (FinishedOrder(X, aug(13), aug(9), Decimal("10.00")),)
    assert now.finished[0].days_late == 4


def test_a_recorded_penalty_outlasts_releases_another_rate_and_the_order_itself():
    later = on(20, replanned(on(16)), penalty_rate=Decimal("0.5"))
    assert [each.penalty for each in replanned(replace(later, orders=())).finished] == [0, 50]


def test_a_finished_order_that_grows_needs_only_the_extra_parts():
    now = replace(on(13, replanned(on(12))), orders=(replace(X, quantity=400), Y))
    assert left(now, "X", "A") == (0, None, 250)
    assert now.finished == ()


def test_an_order_cut_below_what_is_made_is_finished_and_the_planner_is_told():
    now = replace(on(9), orders=(replace(X, quantity=80), Y))
    assert now.completion_dates == {"X": aug(8)}
    assert "More has been made than the book now asks for: order X." in now.notes[0]


def test_an_order_under_way_that_leaves_the_book_is_named():
    now = replace(on(7), orders=(Y,))
    assert (now.missing, now.problem.progress) == (("X",), ())
    assert "no longer in the order book" in now.notes[0]


@pytest.mark.parametrize(("day", "days", "expected"), [(8, 5, (0, None)), (7, 5, (3, 1)), (7, 2, (0, None))])
def test_another_length_of_stage_1_never_repeats_a_finished_one(day, days, expected):
    assert left(on(day, stage1_days=days), "X", "A")[:2] == expected


def test_a_stage_1_that_ended_by_being_shortened_stays_ended():
    assert left(on(7, replanned(on(7, stage1_days=2)), stage1_days=6), "X", "A") == (0, None, 150)


def test_a_past_outage_restarts_stage_1_and_undoes_the_work_that_needed_it():
    now = replace(on(12), outages=(Outage(1, aug(6), aug(6)),))
    assert (left(now, "X", "A"), left(now, "X", "B")) == ((3, None, 150), (0, None, 0))
    assert now.notes[0].startswith("Order X side A starts stage 1 again: shaft 1 went out on Tue 6 Aug 2024")


def test_a_past_outage_in_stage_2_loses_only_its_own_days():
    now = replace(on(12), outages=(Outage(1, aug(8), aug(8)),))
    assert left(now, "X", "A") == (0, None, 100)
    assert now.notes[0].startswith("1 shaft-day of stage 2 could not run as released")


def test_a_stage_1_restarted_for_a_coming_outage_counts_from_its_new_start():
    released = replanned(replace(on(6, capacity=3), outages=(Outage(1, aug(7), aug(7)),)))
    first = next(task for task in released.released_plan.tasks if (task.order_id, task.side) == ("X", "A"))
    assert left(on(first.date.day + 1, released), "X", "A") == (2, first.shaft, 150)


def test_a_day_closed_after_the_release_is_not_counted_as_worked():
    now = replace(on(9), calendar=WorkCalendar(days=(CalendarDay(aug(6), working=False),)))
    assert left(now, "X", "A") == (0, None, 150)


def test_a_start_before_a_plan_that_counts_on_earlier_work_is_refused():
    assert left(on(1), "X", "A") == (3, None, 150)
    with pytest.raises(InputError, match="lies before that of the released plan, Wed 7 Aug 2024"):
        _ = on(6, replanned(on(7))).problem


def test_a_plan_for_other_inputs_cannot_be_released():
    with pytest.raises(InputError, match="Plan again"):
        on(7).release(Result(RELEASED.problem, PLAN), NOW)


def test_many_restarts_share_one_note():
    rows = [ProgressRow("X", "A", 1, 1), ProgressRow("X", "B", 1, 2), ProgressRow("Y", "A", 1, 3)]
    outages = [Outage(shaft, aug(5), aug(5)) for shaft in (1, 2, 3)]
    now = replace(on(6, on(5, EMPTY_PLANT, capacity=3).corrected(rows)), outages=outages)
    assert now.notes == (
        "3 sides start stage 1 again, because their shafts went out: "
        "X side A (shaft 1), X side B (shaft 2), Y side A (shaft 3).",
    )
