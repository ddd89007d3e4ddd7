"""The planner's exceptions, on top of the assumed progress."""

from dataclasses import replace

import pytest

from scheduler.domain import ConflictError, InputError
from scheduler.intake import ListedRun
from scheduler.replanning import ProgressRow
from tests.replanning.plants import EMPTY_PLANT, Y, aug, left, on, replanned


@pytest.mark.parametrize(
    ("day", "cells", "expected"),
    [
        (9, {"quantity_made": 30}, (0, None, 120)),
        (9, {"quantity_made": 0}, (0, None, 150)),
        (9, {"stage1_days_done": 2}, (1, 1, 150)),
        (9, {"stage1_days_done": 0}, (3, None, 150)),
        (6, {"quantity_made": 10}, (0, None, 140)),
        (6, {"shaft": 3}, (2, 3, 150)),
        (5, {"stage1_days_done": 1}, (2, 1, 150)),
        (7, {"finished_on": aug(6)}, (0, None, 0)),
    ],
)
def test_blank_cells_follow_from_the_filled_ones_and_the_plan(day, cells, expected):
    now = on(day, capacity=3)
    corrected = now.corrected([ProgressRow("X", "A", **cells)])
    assert left(corrected, "X", "A") == expected
    assert left(corrected, "X", "B") == left(now, "X", "B")


@pytest.mark.parametrize(
    ("cells", "cause"),
    [
        ({"quantity_made": 151}, "151 cannot be made, as the order is for 150"),
        ({"quantity_made": -1}, "-1 cannot be made"),
        ({"stage1_days_done": 4}, "4 days of stage 1 cannot be done, as it takes 3"),
        ({"stage1_days_done": 2, "quantity_made": 5}, "5 cannot be made after only 2 of the 3 days"),
        ({"stage1_days_done": 2, "stage1_finished": True}, "stage 1 cannot be finished after 2 of its 3 days"),
        ({"shaft": 3}, "there is no shaft 3"),
        ({"shaft": 0}, "there is no shaft 0"),
        ({"finished_on": aug(9)}, "it cannot have been finished on 2024-08-09, as progress counts up to"),
        ({"finished_on": aug(8), "quantity_made": 20}, "it cannot have been finished on 2024-08-08 with 20 of 150"),
    ],
)
def test_impossible_progress_is_refused_with_its_row_and_cause(cells, cause):
    with pytest.raises(InputError, match=f"^Row 7, order X side A: {cause}"):
        on(9).corrected([ProgressRow("X", "A", row=7, **cells)])


def test_all_faults_are_named_together():
    rows = [ProgressRow("Z", "A"), ProgressRow("X", "A", 1), ProgressRow("X", "B"), ProgressRow("X", "B")]
    with pytest.raises(InputError, match=r"no such order.*\n.*say which shaft.*\n.*given twice"):
        EMPTY_PLANT.corrected(rows)


def test_two_sides_cannot_be_in_stage_1_on_one_shaft():
    with pytest.raises(ConflictError, match="cannot both be in stage 1 on shaft 1") as refused:
        on(13).corrected([ProgressRow("X", "A", stage1_days_done=2)])
    assert refused.value.order_ids == ("X", "Y")


def test_work_under_way_needs_no_earlier_plan():
    now = EMPTY_PLANT.corrected([ProgressRow("Y", "B", 1, 2), ProgressRow("X", "A", 3, None, 40)])
    assert (left(now, "Y", "B"), left(now, "X", "A")) == ((2, 2, 100), (0, None, 110))
    assert left(on(6, replanned(now)), "Y", "B") == (1, 2, 100)


def test_a_shortfall_stays_when_the_date_moves_on_without_a_release():
    corrected = on(9).corrected([ProgressRow("X", "A", quantity_made=30)])
    assert left(on(13, corrected), "X", "A") == (0, None, 70)


def test_a_late_stage_1_goes_on_and_holds_back_the_work_after_it():
    corrected = on(7).corrected([ProgressRow("X", "A", stage1_days_done=1)])
    assert left(on(12, corrected), "X", "A") == (0, None, 100)


def test_a_side_that_is_ahead_stops_at_its_quantity():
    corrected = on(8).corrected([ProgressRow("X", side, quantity_made=90) for side in "AB"])
    assert on(12, corrected).completion_dates == {"X": aug(8)}
    assert on(12, corrected).notes == ()


def test_a_second_correction_of_the_day_builds_on_the_first_and_replaces_it():
    now = on(7, capacity=3).corrected([ProgressRow("X", "A", shaft=3)]).corrected([ProgressRow("X", "A", 1)])
    assert (left(now, "X", "A"), len(now.state.corrections)) == ((2, 3, 150), 1)


def test_an_order_recorded_as_finished_can_be_opened_again():
    now = on(13, replanned(on(12))).corrected([ProgressRow("X", "B", quantity_made=140)])
    assert (left(now, "X", "A"), left(now, "X", "B"), now.finished) == ((0, None, 0), (0, None, 10), ())


def test_an_order_that_has_left_the_book_can_be_given_its_real_date():
    now = replace(on(14), orders=(Y,)).corrected([ProgressRow("X", "A", finished_on=aug(13))])
    assert now.finished[0].days_late == 4
    with pytest.raises(InputError, match="no such order"):
        now.corrected([ProgressRow("Q", "A", finished_on=aug(13))])


def entering(situation, *entries):
    for cells in entries:
        situation = situation.corrected([ProgressRow("X", "A", **cells)])
    return situation


@pytest.mark.parametrize(
    ("day", "entries"),
    [
        (6, [{"quantity_made": 40}, {"quantity_made": 0}]),
        (6, [{"quantity_made": 40}, {"quantity_made": 150}, {"quantity_made": 0}]),
        (5, [{"quantity_made": 40}, {"quantity_made": 0}]),
        (6, [{"stage1_days_done": 3}, {"stage1_days_done": 1}]),
        (6, [{"stage1_days_done": 0}, {"stage1_days_done": 1}]),
        (9, [{"stage1_days_done": 2}, {"stage1_days_done": 3}]),
    ],
)
def test_taking_back_an_entry_takes_back_what_it_implied(day, entries):
    assert entering(on(day), entries[0]).problem != on(day).problem
    assert entering(on(day), *entries) == on(day)


def test_a_quantity_is_taken_back_on_a_later_morning_too():
    later = on(7, entering(on(6), {"quantity_made": 40}))
    assert left(entering(later, {"quantity_made": 0}), "X", "A") == (1, 1, 150)


@pytest.mark.parametrize("said", [{"stage1_days_done": 3}, {"stage1_finished": True}])
def test_an_end_of_stage_1_that_was_entered_outlasts_the_quantity(said):
    assert left(entering(on(6), said, {"quantity_made": 40}, {"quantity_made": 0}), "X", "A") == (0, None, 150)


def test_more_days_of_stage_1_than_have_passed_are_doubted():
    rows = [ProgressRow("X", "A", 3), ProgressRow("Y", "A", 2), ProgressRow("X", "B", quantity_made=5)]
    assert on(7).doubts_about(rows) == [
        "Order X side A is given 3 days of stage 1, but only 2 can have passed by the morning of Wed 7 Aug 2024."
    ]
    assert on(8).doubts_about(rows) == EMPTY_PLANT.doubts_about(rows) == []


def test_an_id_may_have_lost_its_zeros_in_excel_unless_that_leaves_it_in_doubt():
    now = replace(EMPTY_PLANT, orders=[replace(Y, order_id=name) for name in ("004170", "07", "007")])
    assert [now.id_meant_by(name) for name in ("4170", "07", "7")] == ["004170", "07", "7"]


def test_an_order_may_be_named_in_another_letter_case():
    assert left(on(9).corrected([ProgressRow("x", "A", quantity_made=30)]), "X", "A") == (0, None, 120)


def listed(first, last, made, stage=2, shaft=1):
    return [ProgressRow("X", "A", runs=(ListedRun(4, shaft, aug(first), aug(last), stage, 0, made),))]


@pytest.mark.parametrize(
    ("lists", "to_make"),
    [
        ([listed(8, 9, 120)], 30),
        ([listed(8, 8, 70)], 30),
        ([listed(8, 8, 70), listed(9, 9, 20)], 60),
        ([listed(9, 9, 20), listed(8, 8, 70), listed(8, 8, 70)], 60),
        ([listed(8, 8, 70), listed(8, 9, 140)], 10),
        ([[ProgressRow("X", "A", quantity_made=5)], listed(8, 9, 140)], 10),
        ([listed(8, 9, 140), [ProgressRow("X", "A", quantity_made=5)]], 145),
        ([listed(5, 7, 0, stage=1), listed(8, 9, 0)], 150),
    ],
)
def test_a_list_counts_what_each_run_made_in_whatever_order_lists_come(lists, to_make):
    now = on(12)
    for rows in lists:
        now = now.corrected(rows)
    assert left(now, "X", "A") == (0, None, to_make)


def test_a_run_that_is_not_over_counts_up_to_this_morning():
    now = on(9).corrected(listed(8, 9, 60))
    assert (left(now, "X", "A"), left(on(12, now), "X", "A")) == ((0, None, 90), (0, None, 40))


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        (listed(9, 9, 50), "its run begins on 2024-08-09"),
        (listed(8, 8, 50, shaft=2), "the plan in force has no such run on shaft 2"),
        (listed(8, 8, 151), "151 cannot be made"),
        (listed(5, 7, 3, stage=1), "stage 1 makes no parts"),
    ],
)
def test_a_list_that_does_not_fit_the_plan_is_refused(rows, cause):
    with pytest.raises(InputError, match=f"^Row 4, order X side A: {cause}"):
        on(9).corrected(rows)
