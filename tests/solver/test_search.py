"""The compiled search, on random running plants too large for brute force."""

from random import Random

import numpy as np
import pytest

from scheduler import Result
from scheduler.solver.bounds.subgradient import Prices
from scheduler.solver.construct.assign_shafts import assign_shafts
from scheduler.solver.construct.priorities import fitted
from scheduler.solver.incumbent import Incumbent
from scheduler.solver.model.options import deadline_options
from scheduler.solver.parameters import Parameters
from scheduler.solver.runtime.jit import new_seed
from scheduler.solver.search import schedule as columns
from scheduler.solver.search.anneal import impose
from scheduler.solver.search.annealer import Annealer, Scale
from tests.oracle import random_problem


def annealed(seed):
    problem = random_problem(
        Random(seed), orders=25, shafts=8, stage1_days=5, stage2_days=9, marks=False, further_rules=seed % 3 > 0
    )
    incumbent = Incumbent(*fitted(problem))
    instance = incumbent.instance
    if not instance.costs.weight.any():
        pytest.skip("nothing costs anything, so there is no search")
    prices = Prices(instance, incumbent.options())
    list(prices.ascend(200, 0.1, 60))
    options = deadline_options(instance, incumbent.earliest, instance.horizon, open_ended=False)
    annealer = Annealer(instance, options, prices, Parameters(), new_seed(seed))
    annealer.adopt(incumbent.draft)
    annealer.return_to_best()
    outline, everything = annealer.cheapest_outline(), np.arange(instance.orders)
    list(annealer.impose(outline) if seed % 2 else annealer.build(options.meeting(outline.completion), everything))
    scale = Scale(float(instance.costs.weight.mean()), 3.0)
    list(annealer.cool(everything, 5000, 600, scale))
    list(annealer.clear_overload(scale))
    return problem, incumbent, annealer


@pytest.mark.parametrize("seed", range(60))
def test_after_thousands_of_moves_the_counts_are_right_and_the_best_schedule_is_a_valid_plan(seed):
    problem, incumbent, annealer = annealed(seed)
    instance, schedule, deadlines = incumbent.instance, annealer._schedule, annealer._deadlines
    load = schedule.shafts.sum(axis=0)
    for stage1, ready in schedule.sides[:, [columns.STAGE1, columns.READY]]:
        load[ready - stage1 : ready] += 1
    assert np.array_equal(load, schedule.days[columns.LOAD])
    assert np.array_equal(schedule.shafts.sum(axis=1), instance.work)
    assert (schedule.lane_room >= 0).all()
    slack = deadlines.slack.copy()
    none = np.zeros(0, np.int64)
    impose(schedule, deadlines, annealer._paths, annealer._scratch, none, none, new_seed(0))  # which counts afresh
    assert np.array_equal(slack, deadlines.slack)

    draft = annealer.best_draft()
    assert (draft.completion <= annealer.deadlines()).all()
    penalty = Result(problem, assign_shafts(problem, instance, draft)).total_penalty
    assert penalty <= annealer.best_cost + 0.0051 <= incumbent.cost + 0.0052
