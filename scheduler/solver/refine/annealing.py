"""Runs the compiled searches for each aim in turn. Importing this module loads numba."""

from collections import Counter
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from scheduler.domain import Problem
from scheduler.domain.machines import shafts_by_machine
from scheduler.domain.settings import FEWEST_CHANGEOVERS
from scheduler.solver.construct.assign_shafts import grid_of_draft
from scheduler.solver.construct.shaft_grid import IDLE, Grid, count_changeovers, count_kept, draft_of_grid, first_sides
from scheduler.solver.model.arrays import Ints
from scheduler.solver.model.instance import Instance
from scheduler.solver.model.lanes import TAKEN, Lanes
from scheduler.solver.refine.cooling import Cooling, cool
from scheduler.solver.refine.earliness import fill_idle_shafts
from scheduler.solver.refine.ejection_chains import anneal
from scheduler.solver.refine.profiles import TRIAL, draft_of_profiles, profiles_of
from scheduler.solver.refine.shaft_swaps import Floor, swap_shafts
from scheduler.solver.runtime.clock import Clock
from scheduler.solver.runtime.jit import new_seed


class Aim(NamedTuple):
    """The weights of a released shaft-day kept, of a changeover, and of a shaft-day that waits the whole horizon.

    The temperatures are on the same scale. `effort` is in proportion to the number of moves.
    """

    keep: float
    changeover: float
    delay: float
    hottest: float
    coldest: float
    effort: float


CLOSENESS = Aim(keep=1.0, changeover=0.0, delay=0.02, hottest=3.0, coldest=0.2, effort=40)
CALM = Aim(keep=1000.0, changeover=1.0, delay=0.002, hottest=0.2, coldest=0.09, effort=20)
LEAST_MOVES = 5_000
GROWTH = 1.3  # a small book settles in fewer moves a shaft-day than a large one
# A small book is calmed several times, as each run has only a chance of saving the last changeover.
MOST_CALMING_RUNS, MOVES_FOR_SMALL_BOOKS = 8, 900_000


def annealed(
    problem: Problem, instance: Instance, grid: Grid, deadlines: Ints, released: Grid | None, clock: Clock
) -> Grid:
    """A grid that meets `deadlines`: first as close to `released` as is found, and then calm, if that is preferred.

    Calming may not make the plan end later than it did before that step.
    """
    calms = problem.settings.prefer == FEWEST_CHANGEOVERS
    if released is not None:
        instance = _with_a_lane_a_shaft(instance)
    search = _Search(problem, instance, released)
    if released is not None:
        grid = search.swap_shafts(grid, clock.share(0.05), machines=False)
        grid = search.move_work(grid, deadlines, CLOSENESS, clock.share(0.65 if calms else 0.85))
        grid = search.close_gaps(grid, released)
    if calms:
        last_day = draft_of_grid(instance, grid).completion.max()
        calming = clock.share(0.75 if problem.settings.machines else 0.9)
        first = grid
        for _ in range(max(1, min(MOST_CALMING_RUNS, MOVES_FOR_SMALL_BOOKS // search.moves(CALM)))):
            calm = search.move_work(first, np.minimum(deadlines, last_day), CALM, calming)
            # A profile overlooks that a shaft stays set up while idle, so the exact count may be worse.
            grid = min(calm, grid, key=search.rank)
            if not calming.left:
                break
    return search.swap_shafts(grid, clock, machines=bool(problem.settings.machines))


class _Search:
    def __init__(self, problem: Problem, instance: Instance, released: Grid | None) -> None:
        self._problem, self._instance, self._released = problem, instance, released
        self._setups, self._seed = first_sides(problem), new_seed(0)
        self._size = int(instance.size.sum())

    def moves(self, aim: Aim) -> int:
        return LEAST_MOVES + int(aim.effort * self._size**GROWTH)

    def move_work(self, grid: Grid, deadlines: Ints, aim: Aim, clock: Clock) -> Grid:
        instance = self._instance
        profiles = profiles_of(instance, grid, self._setups, deadlines, self._released)
        trial, movable = np.zeros(1, TRIAL), np.flatnonzero(instance.work)
        trial["keep"], trial["changeover"], trial["delay"] = (
            aim.keep * (self._released is not None),
            aim.changeover,
            aim.delay / instance.horizon,
        )
        cooling = Cooling(aim.hottest, aim.coldest, self.moves(aim), LEAST_MOVES + 3 * self._size)
        cool(lambda moves, heat: anneal(profiles, trial, movable, moves, heat, self._seed), profiles, cooling, clock)
        draft = draft_of_profiles(instance, profiles.sides, profiles.cells)
        return grid_of_draft(self._problem, instance, draft, self._released)

    def rank(self, grid: Grid) -> tuple[int, int]:
        kept = 0 if self._released is None else count_kept(grid, self._released)
        return -kept, count_changeovers(grid, self._setups)

    def close_gaps(self, grid: Grid, released: Grid) -> Grid:
        """Work that is new or had to move takes the first idle shafts."""
        days, shafts = np.nonzero((grid == released) & (grid != IDLE) & (grid % 2 == 1))
        staying = Counter(zip(days.tolist(), (grid[days, shafts] >> 1).tolist(), strict=True))
        draft = fill_idle_shafts(self._instance, draft_of_grid(self._instance, grid), staying)
        return grid_of_draft(self._problem, self._instance, draft, released)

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
