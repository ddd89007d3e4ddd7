"""A plant that is planned in parts keeps every rule as a whole."""

from random import Random
from time import monotonic

import numpy as np
import pytest

from scheduler.solver.construct.priorities import fitted
from scheduler.solver.engine import Engine
from scheduler.solver.incumbent import Incumbent
from scheduler.solver.model import subplants
from scheduler.solver.reporter import Reporter
from scheduler.solver.runtime.clock import Clock
from tests.oracle import random_problem


@pytest.fixture(autouse=True)
def narrow_subplants(monkeypatch):
    monkeypatch.setattr(subplants, "FEWEST_SHAFTS", 2)


def plants(count):
    drawn = (random_problem(Random(seed), orders=40, shafts=16, marks=False, further_rules=True) for seed in range(999))
    return [problem for problem in drawn if len(problem.orders) >= 20 and problem.settings.capacity >= 6][:count]


PLANTS = plants(12)


@pytest.mark.parametrize("problem", PLANTS)
def test_each_order_and_each_shaft_goes_to_one_subplant(problem):
    whole, _ = fitted(problem)
    parts = subplants.split(whole, 7)
    assert len(parts) > 1
    assert sorted(np.concatenate([part.orders for part in parts])) == list(range(whole.orders))
    assert np.array_equal(sum(part.instance.free for part in parts), whole.free)
    assert np.array_equal(sum(part.instance.lanes.counts for part in parts), whole.lanes.counts)


@pytest.mark.parametrize("problem", PLANTS)
def test_the_joined_plans_pass_the_checker(problem, monkeypatch):
    whole, first = fitted(problem, least_horizon=200)
    incumbent, offered = Incumbent(whole, first), []
    monkeypatch.setattr(incumbent, "offer", offered.append)
    list(Engine()._search_subplants(incumbent, subplants.split(whole, 7), Clock(monotonic() + 0.2)))
    (draft,) = offered
    assert Reporter(problem, Incumbent(whole, draft), 0, None).selection().result.problem == problem
