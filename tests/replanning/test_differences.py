"""The difference between two plans, and between two order books."""

from dataclasses import replace
from decimal import Decimal

from scheduler.domain import Plan, Result
from scheduler.replanning.book_changes import book_changes
from scheduler.replanning.difference import Move, plan_difference
from scheduler.solver import dispatch
from tests.replanning.plants import X, Y, aug, on

Z = replace(Y, order_id="Z", due_date=aug(30))


def test_the_released_plan_does_not_differ_from_itself():
    now = on(9)
    difference = plan_difference(now, Result(now.problem, now.released_plan))
    assert (difference.moves, difference.share_kept) == ((), 1)
    assert difference.released_penalty == difference.new_penalty == 50


def test_one_late_task_shows_in_penalty_dates_and_share():
    now = on(9)
    *kept, last = now.released_plan.tasks
    difference = plan_difference(now, Result(now.problem, Plan((*kept, last._replace(date=aug(22))))))
    assert difference.moves == (Move(Y, aug(15), aug(22), Decimal(50), Decimal(100)),)
    assert (difference.moves[0].days_later, difference.new_penalty) == (7, 100)
    assert (difference.shaft_days_kept, difference.shaft_days) == (9, 10)


def test_a_new_order_has_no_released_date():
    now = replace(on(13), orders=(X, Y, Z))
    difference = plan_difference(now, dispatch(now.problem, "earliest-due"))
    assert [(move.order, move.days_later) for move in difference.moves] == [(Z, None)]


def test_a_fresh_book_is_sorted_into_new_changed_and_gone():
    changes = book_changes([X, Y], [Z, replace(Y, quantity=7, revenue=Decimal("5000.00"))])
    assert (changes.new, changes.gone, changes.unchanged) == ((Z,), (X,), 0)
    assert [change.fields for change in changes.changed] == [("quantity",)]
    assert changes.book_keeping({"X"}) == (*changes.fresh, X)


def test_marks_outlast_an_export_that_has_none():
    marked = replace(X, must_be_on_time=True)
    assert book_changes([marked, Y], [X, Y]).fresh == (marked, Y)
    assert book_changes([marked, Y], [X, replace(Y, must_be_on_time=True)]).fresh[0] == X
