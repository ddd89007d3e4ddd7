"""Any change that outdates the released plan is named, and nothing else is."""

from dataclasses import replace

import pytest

from scheduler.domain import CalendarDay, Decision, Machine, Outage, WorkCalendar
from scheduler.replanning import Line, ProgressRow
from scheduler.replanning.outdated import why_outdated
from tests.replanning.plants import EMPTY_PLANT, PLAN, X, Y, aug, holding, on, replanned

MOVED = Decision("pin", "Y", aug(19), (PLAN.tasks[-3]._replace(date=aug(19)),))


@pytest.mark.parametrize(
    ("now", "words"),
    [
        (replace(on(6), orders=(X,)), "no longer in the book: order Y"),
        (replace(on(6), orders=(X, Y, replace(Y, order_id="Z"))), "now in the book: order Z"),
        (replace(on(6), orders=(X, replace(Y, quantity=5, due_date=aug(1)))), "(quantity, due date): order Y"),
        (on(6, capacity=3, max_shafts=1), "capacity in shafts, number of jigs"),
        (replace(on(6), calendar=WorkCalendar(days=(CalendarDay(aug(13), False),))), "changed for Tue 13 Aug 2024"),
        (replace(on(6), outages=(Outage(2, aug(13), aug(30)),)), "outages of shaft 2"),
        (on(9).corrected([ProgressRow("X", "A", quantity_made=5)]), "progress differs from it: order X"),
        (holding(on(8), lines=[Line("X", "X", "", 0, 150, 150, aug(8))]), "progress differs from it: order X"),
        (holding(on(6), decisions=[Decision("finish_by", "Y", aug(14))]), "decisions were made after its release"),
        (holding(on(6), decisions=[MOVED]), "decisions were made after its release"),
    ],
)
def test_each_kind_of_change_is_named(now, words):
    (sentence,) = why_outdated(now)
    assert words in sentence


@pytest.mark.parametrize(
    "now",
    [
        EMPTY_PLANT,
        on(1),
        on(13),
        replace(on(12), orders=(Y,)),
        replace(on(6), outages=(Outage(1, aug(16), aug(30)),)),
        on(6, machines=(Machine("Left", 2),), prefer="earliest-finish"),
        on(9).corrected([ProgressRow("X", "A", quantity_made=100)]),
        on(14, replanned(holding(on(6), decisions=[Decision("not_before", "Y", aug(12))]))),
    ],
)
def test_a_plan_that_is_being_followed_is_not_outdated(now):
    assert why_outdated(now) == ()


def test_a_decision_that_is_taken_back_outdates_the_plan_made_for_it():
    decided = replanned(holding(on(6), decisions=[Decision("not_before", "Y", aug(12))]))
    assert "order Y" in why_outdated(holding(decided, decisions=()))[0]
