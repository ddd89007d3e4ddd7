"""What holds on any tiny plant, with random calendars, outages and work under way."""

from contextlib import suppress
from dataclasses import replace
from datetime import timedelta

from hypothesis import given, settings
from hypothesis import strategies as st

from scheduler.domain import SIDES, ConflictError, InputError, Outage, Plan, Result
from scheduler.replanning import Correction, PlantState, ProgressRow, Situation
from scheduler.solver import dispatch
from tests.oracle import random_problem
from tests.replanning.plants import NOW, holding, replanned

randoms = st.randoms(use_true_random=False)


def released_plant(rng):
    problem = random_problem(rng, orders=5, shafts=4, marks=False)
    problem = replace(problem, pinned=(), frozen_until=None)
    under_way = tuple(Correction(problem.settings.start, done) for done in problem.progress if not problem.interrupted)
    state = PlantState(corrections=tuple(each for each in under_way if not each.progress.quantity_made))
    return replanned(Situation(problem.orders, problem.settings, problem.calendar, problem.outages, state))


def later(situation, days):
    return replace(situation, settings=replace(situation.settings, start=situation.today + timedelta(days)))


@settings(max_examples=80)
@given(randoms, st.lists(st.integers(0, 6), min_size=1, max_size=5))
def test_the_rest_of_a_followed_plan_is_valid_and_can_all_be_held(rng, steps):
    now = first = released_plant(rng)
    for days in steps:
        now = later(now, days)
        held = holding(now, freeze_days=rng.randint(0, 4), pinned_orders=[rng.choice(now.orders).order_id])
        assert held.notes == ()
        now = replace(now, state=now.release(Result(now.problem, Result(held.problem, now.released_plan).plan), NOW))
    dates = first.released_plan.completion_dates
    assert now.completion_dates == {order_id: day for order_id, day in dates.items() if day < now.today}


@settings(max_examples=80)
@given(randoms, st.lists(st.integers(1, 6), max_size=4))
def test_the_days_worked_under_successive_plans_add_up_to_one_valid_plan(rng, steps):
    now = released_plant(rng)
    whole_job, worked = now.problem, []
    for days in steps:
        worked += [task for task in now.released_plan.tasks if task.date < now.today + timedelta(days)]
        now = later(now, days)
        now = replace(now, state=now.release(dispatch(now.problem, rng.choice(["longest", "earliest-due"])), NOW))
    result = Result(whole_job, Plan((*worked, *now.released_plan.tasks)))
    assert now.completion_dates.items() <= result.plan.completion_dates.items()


@settings(max_examples=200)
@given(randoms)
def test_held_work_stays_plannable_whatever_went_differently(rng):
    now = later(released_plant(rng), rng.randint(0, 8))
    day, capacity = now.today + timedelta(rng.randint(-4, 4)), now.settings.capacity
    name, value = rng.choice(
        [("stage1_days", rng.randint(0, 4)), ("daily_output", 40), ("capacity", rng.randint(1, 4))]
    )
    now = replace(
        now,
        orders=[replace(order, quantity=max(1, order.quantity + rng.choice([0, 0, -3, 3]))) for order in now.orders],
        settings=replace(now.settings, **{name: value}),
        outages=(*now.outages, Outage(rng.randint(1, capacity), day, day + timedelta(2))),
    )
    for order in now.orders:
        cells = rng.choice([{"stage1_days_done": rng.randint(0, 3)}, {"quantity_made": rng.randint(0, order.quantity)}])
        with suppress(InputError):
            now = later(now.corrected([ProgressRow(order.order_id, rng.choice(SIDES), **cells)]), rng.randint(0, 1))
    try:
        free = now.problem
    except ConflictError as error:
        assert "a short day" in str(error)
        return
    pin = rng.choice(now.orders).order_id
    try:
        held = holding(now, freeze_days=rng.randint(0, 5), pinned_orders=[pin]).problem
    except ConflictError as error:
        assert (error.order_ids, "that shaft is out" in str(error)) == ((pin,), True)
    else:
        assert len(dispatch(held, "earliest-due").plan.tasks) == free.shaft_days
