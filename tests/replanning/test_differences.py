"""The difference between two plans."""

from dataclasses import replace
from decimal import Decimal

from scheduler.domain import Plan, Result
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
