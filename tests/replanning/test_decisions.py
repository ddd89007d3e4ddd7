from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from scheduler.domain import CalendarDay, Decision, Order, Outage, Problem, Settings, SideProgress, Task, WorkCalendar
from scheduler.replanning.decisions import apply_decisions, describe


def august(day):
    """5 August 2024 is a Monday."""
    return date(2024, 8, day)


ORDER = Order("X", 250, Decimal(1000), august(30))
PROBLEM = Problem((ORDER, replace(ORDER, order_id="Y")), Settings(august(5), stage1_days=2, capacity=3))
STAGE1 = tuple(Task(august(day), 1, "X", "A", 1, 0) for day in (6, 7))
RUN = tuple(Task(august(day), 2, "X", "A", 2, 100) for day in (9, 12))
PIN = Decision("pin", "X", august(6), STAGE1 + RUN)


def with_settings(**changes):
    return replace(PROBLEM, settings=replace(PROBLEM.settings, **changes))


def test_each_kind_tightens_the_problem():
    decisions = (Decision("finish_by", "X", august(14)), Decision("not_before", "Y", august(8)), PIN)
    decided = apply_decisions(PROBLEM, decisions)
    first, second = decided.problem.orders
    assert (first.finish_by, second.material_date, decided.problem.pinned) == (august(14), august(8), STAGE1 + RUN)
    assert (decided.in_force, decided.notes, decided.undecided) == (decisions, (), PROBLEM)
    assert describe(PIN) == "X: side A, stage 2 on shaft 2 from Fri 9 Aug 2024"


def test_a_decision_never_loosens_the_books_own_dates():
    problem = replace(PROBLEM, orders=(replace(ORDER, material_date=august(8), finish_by=august(20)),))
    decisions = (Decision("finish_by", "X", august(23)), Decision("not_before", "X", august(6)))
    assert apply_decisions(problem, decisions).problem == problem


@pytest.mark.parametrize(
    ("problem", "decision", "reason"),
    [
        (PROBLEM, Decision("finish_by", "X", august(2)), "That day has passed"),
        (PROBLEM, Decision("finish_by", "X", august(7)), "even alone in the plant"),
        (PROBLEM, Decision("finish_by", "Z", august(20)), "no longer in the book"),
        (replace(PROBLEM, pinned=STAGE1), Decision("not_before", "X", august(7)), "frozen or pinned before"),
        (with_settings(start=august(7)), PIN, "before the start date"),
        (with_settings(capacity=1), PIN, "The plant has 1 shaft"),
        (replace(PROBLEM, outages=(Outage(1, august(7), august(7)),)), PIN, "Shaft 1 is out on Wed 7 Aug 2024"),
        (replace(PROBLEM, pinned=tuple(task._replace(order_id="Y") for task in STAGE1)), PIN, "Order Y holds shaft 1"),
    ],
)
def test_an_overtaken_decision_is_set_aside_with_a_note(problem, decision, reason):
    decided = apply_decisions(problem, [decision])
    assert (decided.problem, decided.in_force) == (problem, ())
    assert "is set aside" in decided.notes[0]
    assert reason in decided.notes[0]


def test_a_pin_keeps_the_days_that_it_can():
    closed = replace(PROBLEM, calendar=WorkCalendar(days=(CalendarDay(august(9), working=False),)))
    decided = apply_decisions(closed, [PIN])
    assert decided.problem.pinned == STAGE1 + RUN[1:]
    assert decided.notes[0].endswith("is kept in part. It loses 1 day. Fri 9 Aug 2024 is a day off.")


def test_a_pin_follows_the_days_of_stage_1_and_the_quantity():
    problem = replace(with_settings(stage1_days=3), orders=(replace(ORDER, quantity=130),))
    pinned = apply_decisions(problem, [PIN]).problem.pinned
    assert [(task.date.day, task.quantity) for task in pinned] == [(6, 0), (7, 0), (8, 0), (9, 100), (12, 30)]


def test_what_the_plant_has_carried_out_needs_no_note():
    problem = replace(with_settings(start=august(12)), progress=(SideProgress("X", "A", 2, 2, 100, True),))
    decisions = [PIN, Decision("not_before", "X", august(6)), Decision("finish_by", "Z", august(9))]
    decided = apply_decisions(problem, decisions, finished={"Z"})
    assert (decided.problem.pinned, decided.in_force, decided.notes) == (RUN[1:], (PIN,), ())


@given(
    st.builds(Settings, st.dates(august(1), august(14)), st.integers(0, 4), st.integers(40, 300)),
    st.integers(1, 3),
    st.builds(replace, st.just(ORDER), quantity=st.integers(1, 400), max_shafts=st.integers(1, 2)),
    st.lists(st.tuples(st.sampled_from("XY"), st.integers(0, 1), st.booleans()), max_size=4),
)
def test_any_pins_give_a_problem_that_the_domain_accepts(settings, capacity, order, pins):
    problem = Problem((order, PROBLEM.orders[1]), replace(settings, capacity=capacity))
    decisions = []
    for order_id, shift, has_run in pins:
        tasks = (task._replace(order_id=order_id, shaft=task.shaft + shift) for task in STAGE1 + RUN * has_run)
        decisions.append(Decision("pin", order_id, august(6), tuple(tasks)))
    decided = apply_decisions(problem, decisions)
    assert {task.order_id for task in decided.problem.pinned} == {each.order_id for each in decided.in_force}
