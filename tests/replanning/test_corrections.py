"""The planner's exceptions, on top of the assumed progress."""

from dataclasses import replace

import pytest

from scheduler.domain import ConflictError, InputError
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
        now.corrected([ProgressRow("x", "A", finished_on=aug(13))])
