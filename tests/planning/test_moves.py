"""Where work may be moved by hand. The plan is reports' small one: both sides side by side, on shafts 1 and 2."""

from dataclasses import replace
from datetime import timedelta

import pytest

from scheduler.domain import Decision, InputError, Result
from scheduler.planning.moves import Moves
from scheduler.replanning.decisions import apply_decisions
from tests.oracle import best_plan, tiny_problem
from tests.reports.small_plan import august, small_plan

PLAN = small_plan()


def moves_of(order_id, *decisions, problem=PLAN.problem):
    decided = apply_decisions(problem, decisions)
    return Moves(Result(decided.problem, PLAN.plan), decided, order_id)


def with_order(order_id, **fields):
    orders = (replace(order, **fields) if order.order_id == order_id else order for order in PLAN.problem.orders)
    return replace(PLAN.problem, orders=tuple(orders))


def places(tasks):
    return [(task.date.day, task.shaft, task.stage) for task in tasks]


def pinned_in_place(order_id, run):
    moves = moves_of(order_id)
    return moves.pin(moves.runs[run], moves.runs[run][0].shaft, moves.runs[run][0].date).decision


def test_a_run_goes_on_over_days_off():
    assert places(moves_of("late").runs[0]) == [(1, 1, 1), (2, 1, 1), (5, 1, 1)]


def test_a_pinned_run_skips_days_off_and_leaves_its_stage_1_where_it_is():
    moves = moves_of("late")
    move = moves.pin(moves.runs[1], 3, august(9))
    assert places(move.problem.pinned) == [(1, 1, 1), (2, 1, 1), (5, 1, 1), (9, 3, 2), (12, 3, 2), (13, 3, 2)]


def test_a_run_pinned_early_brings_its_stage_1_to_a_shaft_that_runs():
    moves = moves_of("timely")
    assert places(moves.pin(moves.runs[1], 3, august(7)).problem.pinned) == [(1, 2, 1), (2, 2, 1), (5, 2, 1), (7, 3, 2)]


def test_moving_again_replaces_the_decision():
    moves = moves_of("timely", pinned_in_place("timely", 1), Decision("finish_by", "timely", august(20)))
    assert [each.kind for each in moves.pin(moves.runs[1], 3, august(16)).decisions] == ["finish_by", "pin"]
    assert moves.finish_by(august(22)).problem.orders[1].finish_by == august(22)
    stage1_moved = moves.pin(moves.runs[0], 3, august(8))
    assert places(stage1_moved.problem.pinned) == [(8, 3, 1), (9, 3, 1), (12, 3, 1), (15, 1, 2)]
    assert stage1_moved.in_force == stage1_moved.decisions


@pytest.mark.parametrize(
    ("run", "shaft", "day", "reason"),
    [
        (0, 3, 1, "Shaft 3 is out until Mon 5 Aug 2024."),
        (0, 3, 6, "Tue 6 Aug 2024 is a day off."),
        (0, 4, 7, "There is no shaft 4: the plant has 3."),
        (0, 1, 5, "Order late side A holds shaft 1 until Mon 5 Aug 2024."),
        (1, 2, 5, "Stage 1 comes first, and cannot end before Mon 5 Aug 2024."),
        (1, 2, 21, "It could no longer finish by Tue 20 Aug 2024, as it must."),
        (0, 2, 16, "It could no longer finish by Tue 20 Aug 2024, as it must."),
    ],
)
def test_a_place_that_breaks_a_rule_is_refused_with_the_reason(run, shaft, day, reason):
    moves = moves_of("timely", pinned_in_place("late", 0), problem=with_order("timely", finish_by=august(20)))
    with pytest.raises(InputError) as refusal:
        moves.pin(moves.runs[run], shaft, august(day))
    assert str(refusal.value) == reason


def test_the_finish_and_the_start_keep_to_the_orders_own_days():
    moves = moves_of("timely", problem=with_order("timely", material_date=august(7), finish_by=august(20)))
    assert moves.finish_by(august(12)).problem.orders[1].finish_by == august(12)
    assert moves.not_before(august(15)).problem.orders[1].material_date == august(15)
    for move, day, reason in [
        (moves.finish_by, 11, "Even alone in the plant, it cannot finish before Mon 12 Aug 2024"),
        (moves.finish_by, 21, "It must finish by Tue 20 Aug 2024 anyway"),
        (moves.not_before, 5, "Its material comes on Wed 7 Aug 2024"),
        (moves.not_before, 16, "It could no longer finish by Tue 20 Aug 2024"),
    ]:
        with pytest.raises(InputError, match=reason):
            move(august(day))


def test_a_mistyped_year_is_refused():
    with pytest.raises(InputError, match="Check the year"):
        moves_of("late").not_before(august(7).replace(year=2042))


def test_frozen_work_and_frozen_days_are_closed():
    frozen = tuple(task for task in PLAN.plan.tasks if task.date <= august(7))
    problem = replace(PLAN.problem, pinned=frozen, frozen_until=august(7))
    late, timely = moves_of("late", problem=problem), moves_of("timely", problem=problem)
    assert [bool(late.lock(run)) for run in late.runs[:3]] == [True, True, False]
    with pytest.raises(InputError, match="Frozen until Wed 7 Aug 2024"):
        timely.pin(timely.runs[0], 3, august(7))


@pytest.mark.parametrize("seed", range(20))
def test_any_move_is_refused_or_in_force_as_it_was_made(seed):
    problem = tiny_problem(seed, marks=False)
    moves = Moves(Result(problem, best_plan(problem)), apply_decisions(problem, ()), problem.orders[0].order_id)
    for run in moves.runs:
        if not moves.lock(run):
            assert set(run) <= set(moves.pin(run, run[0].shaft, run[0].date).problem.pinned)
        for offset in range(-1, 10):
            shaft, day = 1 + offset % problem.settings.capacity, problem.settings.start + timedelta(offset)
            try:
                move = moves.pin(run, shaft, day)
            except InputError:
                continue
            assert move.in_force == (move.decision,)
            assert run[0]._replace(date=day, shaft=shaft) in move.problem.pinned
