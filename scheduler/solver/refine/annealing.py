"""Runs the compiled searches for each aim in turn. Importing this module loads numba."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from scheduler.domain import Problem
from scheduler.domain.machines import shafts_by_machine
from scheduler.domain.settings import FEWEST_CHANGEOVERS
from scheduler.solver.construct.assign_shafts import grid_of_draft
from scheduler.solver.construct.shaft_grid import IDLE, Grid, draft_of_grid, first_sides
from scheduler.solver.model.arrays import Ints
from scheduler.solver.model.instance import Instance
from scheduler.solver.model.lanes import TAKEN, Lanes
from scheduler.solver.refine.ejection_chains import anneal
from scheduler.solver.refine.profiles import TRIAL, draft_of_profiles, profiles_of
from scheduler.solver.refine.schedule import Cooling, cool
from scheduler.solver.refine.shaft_swaps import Floor, swap_shafts
from scheduler.solver.runtime.clock import Clock
from scheduler.solver.runtime.jit import new_seed


class Aim(NamedTuple):
    """What a released shaft-day kept, a changeover and the horizon's delay of a shaft-day weigh, and the search's heat."""

    keep: float
    changeover: float
    delay: float
    hottest: float
    coldest: float
    effort: float


CLOSENESS = Aim(keep=1.0, changeover=0.0, delay=0.02, hottest=1.0, coldest=0.1, effort=40)
CALM = Aim(keep=1000.0, changeover=1.0, delay=0.002, hottest=0.2, coldest=0.09, effort=20)
PARAMS = dict(p0=.05,p1=.5,p2=.08,p3=25,p4=.7,p5=.95,p6=8,p7=.5,p8=0,p9=0,p10=0,p11=0)
PARAMS_CLOSE = dict(PARAMS, p0=.3)


def annealed(problem: Problem, instance: Instance, grid: Grid, deadlines: Ints, released: Grid | None, clock: Clock) -> Grid:
    calms = problem.settings.prefer == FEWEST_CHANGEOVERS
    if released is not None:
        instance = _with_a_lane_a_shaft(instance)
    search = _Search(problem, instance, released)
    if released is not None:
        grid = search.swap_shafts(grid, clock.share(0.05), machines=False)
        grid = search.move_work(grid, deadlines, CLOSENESS, clock.share(0.65 if calms else 0.85))
    if calms:
        last_day = draft_of_grid(instance, grid).completion.max()
        grid = search.move_work(grid, np.minimum(deadlines, last_day), CALM, clock.share(0.75 if problem.settings.machines else 0.9))
    return search.swap_shafts(grid, clock, machines=bool(problem.settings.machines))


class _Search:
    def __init__(self, problem: Problem, instance: Instance, released: Grid | None) -> None:
        self._problem, self._instance, self._released = problem, instance, released
        self._setups, self._seed = first_sides(problem), new_seed(0)
        self._size = int(instance.size.sum())

    def move_work(self, grid: Grid, deadlines: Ints, aim: Aim, clock: Clock) -> Grid:
        instance = self._instance
        profiles = profiles_of(instance, grid, self._setups, deadlines, self._released)
        trial, movable = np.zeros(1, TRIAL), np.flatnonzero(instance.work)
        trial["keep"], trial["changeover"], trial["delay"] = aim.keep * (self._released is not None), aim.changeover, aim.delay / instance.horizon
        trial["p"] = list((PARAMS if aim.changeover else PARAMS_CLOSE).values())
        cooling = Cooling(aim.hottest, aim.coldest, 5000 + int(aim.effort * self._size**1.3), 5000 + 3 * self._size)
        cool(lambda moves, heat: anneal(profiles, trial, movable, moves, heat, self._seed), profiles, cooling, clock)
        draft = draft_of_profiles(instance, profiles.sides, profiles.cells)
        return grid_of_draft(self._problem, instance, draft, self._released)

    def swap_shafts(self, grid: Grid, clock: Clock, machines: bool) -> Grid:
        days = int(np.flatnonzero((grid != IDLE).any(axis=1))[-1]) + 1
        released = np.full_like(grid, IDLE) if self._released is None else self._released
        is_taken = self._instance.lanes.of_shaft == TAKEN
        floor = Floor(grid[:days], is_taken, released, self._setups, *_machine_bounds(self._problem, machines))
        moves = 2000 + (100 if machines else 5) * self._size
        cooling = Cooling(1.0 if machines else 1e-3, 0.1 if machines else 1e-3, moves, 2000 + self._size // 2)
        cool(lambda moves, heat: swap_shafts(floor, moves, heat, self._seed), [floor.grid], cooling, clock)
        return grid


def _with_a_lane_a_shaft(instance: Instance) -> Instance:
    is_free = instance.lanes.of_shaft != TAKEN
    of_shaft = np.where(is_free, np.arange(is_free.shape[1]), TAKEN).astype(np.int32)
    return replace(instance, lanes=Lanes(of_shaft, np.ascontiguousarray(is_free.T, np.int64)))


def _machine_bounds(problem: Problem, machines: bool) -> tuple[Ints, Ints]:
    """By shaft: the first shaft of its machine, and the one after its last. Shafts of no machine count as one more."""
    capacity = problem.settings.capacity
    named = shafts_by_machine(problem.settings.machines).values() if machines else ()
    edges = np.unique([0, capacity, *(min(capacity, shafts.stop - 1) for shafts in named)]).astype(np.int64)
    return np.repeat(edges[:-1], np.diff(edges)), np.repeat(edges[1:], np.diff(edges))
