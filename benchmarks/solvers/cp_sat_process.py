"""One run of OR-Tools CP-SAT on the pooled model. It imports nothing of Shaftplan's, whose libraries clash with it."""

import pickle
import sys
import time
from itertools import pairwise
from pathlib import Path
from typing import Any, NamedTuple

from ortools.sat.python import cp_model

# More workers than cores, since with fewer than eight CP-SAT leaves out most of its strategies.
WORKERS = 8


class Pool(NamedTuple):
    """Sides of one order. By day: those that have started stage 1, and the stage-2 shaft-days done, both so far."""

    stage1_days: int
    started: list[Any]
    worked: list[Any]


class PooledModel:
    def __init__(self, shafts: list[int]) -> None:
        self.shafts = shafts
        self.model = cp_model.CpModel()
        self.pools: list[Pool] = []
        self.costs: list[Any] = []

    def add_order(self, order: dict[str, Any]) -> None:
        complete_by = self._choose_deadline(order)
        pools = [self._add_pool(order, hint, complete_by) for hint in order["pools"]]
        for leader, follower in pairwise(pools):  # the sides are alike, so one may as well lead
            for ahead, behind in zip(leader.started + leader.worked, follower.started + follower.worked, strict=True):
                self.model.add(ahead >= behind)
        self.pools += pools

    def add_capacity(self, day: int) -> None:
        in_stage1 = (pool.started[day] - self._by(pool.started, day - pool.stage1_days) for pool in self.pools)
        in_stage2 = (pool.worked[day] - self._by(pool.worked, day - 1) for pool in self.pools)
        self.model.add(cp_model.LinearExpr.sum([*in_stage1, *in_stage2]) <= self.shafts[day])

    def _choose_deadline(self, order: dict[str, Any]) -> dict[int, Any]:
        """By deadline: 1 if the order is complete by then."""
        finish = max(hint["worked"].index(hint["worked"][-1]) for hint in order["pools"])
        before, choices, complete_by = -1, [], {}
        for deadline, cost in order["deadlines"]:
            chosen = self.model.new_bool_var("")
            self.model.add_hint(chosen, before < finish <= deadline)
            choices.append(chosen)
            complete_by[deadline] = sum(choices)
            self.costs.append(cost * chosen)
            before = deadline
        self.model.add_exactly_one(choices)
        return complete_by

    def _add_pool(self, order: dict[str, Any], hint: dict[str, Any], complete_by: dict[int, Any]) -> Pool:
        stage1_days, stage2_days, jigs, sides = order["stage1_days"], order["stage2_days"], order["jigs"], hint["sides"]
        started = self._running_total(sides, hint["started"])
        worked = self._running_total(sides * stage2_days, hint["worked"])
        if order["first_day"]:
            self.model.add(started[order["first_day"] - 1] == 0)
        for day, work in enumerate(worked):
            ready = self._by(started, day - stage1_days)
            self.model.add(work <= stage2_days * ready)
            if jigs:
                self.model.add(work - self._by(worked, day - 1) <= jigs * ready)
        shortest_stage2 = -(-stage2_days // jigs) if jigs else 1
        for deadline, complete in complete_by.items():
            self.model.add(worked[deadline] >= sides * stage2_days * complete)
            self.model.add(self._by(started, deadline + 1 - shortest_stage2 - stage1_days) >= sides * complete)
        return Pool(stage1_days, started, worked)

    def _running_total(self, most: int, hint: list[int]) -> list[Any]:
        totals = [self.model.new_int_var(0, most, "") for _ in hint]
        for total, value in zip(totals, hint, strict=True):
            self.model.add_hint(total, value)
        for total, following in pairwise(totals):
            self.model.add(total <= following)
        return totals

    @staticmethod
    def _by(totals: list[Any], day: int) -> Any:
        return totals[day] if day >= 0 else 0


def solve(book: dict[str, Any]) -> tuple[Any, float, float] | None:
    """Each pool's running totals, the bound, and the seconds taken; None without a plan. Building counts as time."""
    began = time.perf_counter()
    ends = began + book["time_limit"]
    pooled = PooledModel(book["shafts"])
    for add, parts in ((pooled.add_order, book["orders"]), (pooled.add_capacity, range(len(pooled.shafts)))):
        for part in parts:
            add(part)
            if time.perf_counter() > ends:
                return None
    pooled.model.minimize(cp_model.LinearExpr.sum(pooled.costs))
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = WORKERS
    solver.parameters.random_seed = book["seed"]
    solver.parameters.max_time_in_seconds = max(0.0, ends - time.perf_counter())
    if solver.solve(pooled.model) not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return None
    seconds = time.perf_counter() - began
    totals = [
        ([solver.value(total) for total in started], [solver.value(total) for total in worked])
        for _, started, worked in pooled.pools
    ]
    return totals, solver.best_objective_bound, seconds


if __name__ == "__main__":
    Path(sys.argv[2]).write_bytes(pickle.dumps(solve(pickle.loads(Path(sys.argv[1]).read_bytes()))))
