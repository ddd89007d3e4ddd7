from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal

import pytest

from scheduler.domain import ConflictError, InputError, Order, Problem, Result, Settings
from scheduler.planning.jobs import Control
from scheduler.planning.moves import Moves
from scheduler.planning.proposals import Proposal
from scheduler.replanning.decisions import apply_decisions
from tests.oracle import best_plan, tiny_problem


def proven(problem):
    result = Result(problem, best_plan(problem))
    return result.with_proof(result.total_penalty, 0)


@pytest.mark.parametrize("seed", range(8))
def test_the_price_of_a_move_agrees_with_brute_force(seed):
    problem = tiny_problem(seed, marks=False)
    before = proven(problem)
    moves = Moves(before, apply_decisions(problem, ()), problem.orders[-1].order_id)
    run = moves.runs[-1]
    for make in (
        lambda: moves.finish_by(moves.finish_fences[0].last_day + timedelta(1)),
        lambda: moves.not_before(moves.first_day + timedelta(1)),
        lambda: moves.pin(run, 1, next(problem.calendar.working_days(run[0].date + timedelta(1)))),
    ):
        try:
            move = make()
        except InputError:
            continue
        if best_plan(move.problem) is None:
            with pytest.raises(ConflictError):
                Proposal(before, move)(Control())
        else:
            assert Proposal(before, move)(Control()).after.total_penalty == proven(move.problem).total_penalty


def test_a_pin_that_makes_another_order_exempt_does_not_inherit_the_bound():
    """The limit puts the cheap order first. With the dear one pinned there it is exempt, and the plan is cheaper."""
    monday = date(2024, 8, 5)
    cheap = Order("cheap", 100, Decimal(100), monday - timedelta(1), sides=1)
    dear = replace(cheap, order_id="dear", revenue=Decimal(9000), due_date=monday)
    problem = Problem((cheap, dear), Settings(monday, stage1_days=0, capacity=1, max_days_late=1))
    before = proven(problem)
    moves = Moves(before, apply_decisions(problem, ()), "dear")
    price = Proposal(before, moves.pin(moves.runs[0], 1, monday))(Control())
    assert (before.total_penalty, price.after.total_penalty) == (Decimal(91), Decimal(1))
