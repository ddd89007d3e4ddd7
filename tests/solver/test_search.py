"""The compiled fill, on random running plants too large for brute force."""

from datetime import date, timedelta
from decimal import Decimal
from random import Random

import numpy as np
import pytest

from scheduler import Order, Outage, Problem, Result, Settings
from scheduler.solver.backward import draft_from_counts
from scheduler.solver.best import Best
from scheduler.solver.naming import name_shafts
from scheduler.solver.rules import fitted
from scheduler.solver.runtime.jit import new_seed
from scheduler.solver.search.anneal import Heat, Record, anneal, new_move
from scheduler.solver.search.fill import DEBT, load, new_fill
from scheduler.solver.search.moves import new_book
from tests.oracle import random_problem


def annealed(seed):
    problem = random_problem(Random(seed), orders=25, shafts=8, stage1_days=5, stage2_days=9, marks=False)
    best = Best(*fitted(problem))
    instance, days = best.instance, best.instance.horizon
    fill, keep = new_fill(instance, np.full(days, instance.weight.max() / 4 + 1)), np.zeros(days, np.int64)
    load(fill, instance.last_day_at_same_penalty(best.draft.completion), keep)
    record = Record(np.array([np.inf]), fill.deadline.copy(), keep.copy(), np.zeros_like(instance.lanes.counts))
    book, orders = new_book(instance, best.earliest, np.zeros(days)), np.arange(instance.orders)
    heat = Heat(float(instance.weight.mean()), 1.0, 0.0)
    anneal(fill, book, orders, instance.stage1_days, heat, 5000, new_seed(seed), new_move(days), record)
    return problem, instance, fill, record


@pytest.mark.parametrize("seed", range(60))
def test_thousands_of_partial_refills_end_where_a_fresh_fill_does(seed):
    _, instance, fill, _ = annealed(seed)
    fresh = new_fill(instance, fill.interest)
    load(fresh, fill.deadline, fill.keep)
    assert np.array_equal(fill.states[:, DEBT], fresh.states[:, DEBT])
    assert np.array_equal(fill.starts, fresh.starts)


def test_deadlines_without_debt_are_met_by_a_valid_plan():
    found = [each for each in map(annealed, range(60)) if np.isfinite(each[-1].penalty[0])]
    assert len(found) > 40
    for problem, instance, _, record in found:
        draft = draft_from_counts(instance, record.deadline, record.starts)
        assert (draft.completion <= record.deadline).all()
        assert Result(problem, name_shafts(problem, instance, draft)).total_penalty <= record.penalty[0] + 0.0051


def test_the_first_wave_leaves_out_shafts_that_cannot_hold_a_whole_stage1():
    # Shaft 1 is out on days 0 and 1, and shaft 2 on day 3: two are free on each day, but only one throughout.
    monday = date(2024, 8, 5)
    outages = [Outage(1, monday, monday + timedelta(1)), Outage(2, monday + timedelta(3), monday + timedelta(3))]
    orders = [Order(name, 100, Decimal(1), monday) for name in "XYZ"]
    instance, _ = fitted(Problem(orders, Settings(monday, stage1_days=4, capacity=3), outages=outages))
    fill = new_fill(instance, np.ones(instance.horizon))
    load(fill, np.full(instance.orders, instance.horizon - 1), np.zeros(instance.horizon, np.int64))
    assert fill.wave.started_before.tolist() == [0, 1, 1, 2, 2]
    assert fill.wave.waste == 3
    assert not fill.states[:, DEBT].any()
