"""One run of OR-Tools CP-SAT on the pooled model. It imports nothing of Shaftplan's, whose libraries clash with it."""

import pickle
import sys
import time
from itertools import pairwise
from pathlib import Path
from typing import Any

from ortools.sat.python import cp_model

# More workers than cores, since with fewer than eight CP-SAT leaves out most of its strategies.
WORKERS = 8


class PooledModel:
    """By order and day: the sides that have started stage 1, and the stage-2 shaft-days done, both so far."""

    def __init__(self, book: dict[str, Any]) -> None:
        self.stage1_days, self.capacity, self.horizon = book["stage1_days"], book["capacity"], book["horizon"]
        self.model = cp_model.CpModel()
        self.started: list[list[Any]] = []
        self.worked: list[list[Any]] = []
        self.costs: list[Any] = []

    def add_order(self, order: dict[str, Any]) -> None:
        started = self._running_total(2, order["started"])
        worked = self._running_total(2 * order["stage2_days"], order["worked"])
        for day, work in enumerate(worked):
            self.model.add(work <= order["stage2_days"] * self._by(started, day - self.stage1_days))
        finish, before, choices = order["worked"].index(order["worked"][-1]), -1, []
        for deadline, cost in order["deadlines"]:
            chosen = self.model.new_bool_var("")
            self.model.add_hint(chosen, before < finish <= deadline)
            choices.append(chosen)
            self.model.add(worked[deadline] >= 2 * order["stage2_days"] * sum(choices))
            self.model.add(self._by(started, deadline - self.stage1_days) >= 2 * sum(choices))
            self.costs.append(cost * chosen)
            before = deadline
        self.model.add_exactly_one(choices)
        self.started.append(started)
        self.worked.append(worked)

    def add_capacity(self, day: int) -> None:
        in_stage1 = (started[day] - self._by(started, day - self.stage1_days) for started in self.started)
        in_stage2 = (worked[day] - self._by(worked, day - 1) for worked in self.worked)
        self.model.add(cp_model.LinearExpr.sum([*in_stage1, *in_stage2]) <= self.capacity)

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
    """Each order's running totals, the bound, and the seconds taken; None without a plan. Building counts as time."""
    began = time.perf_counter()
    ends = began + book["time_limit"]
    pooled = PooledModel(book)
    for add, parts in ((pooled.add_order, book["orders"]), (pooled.add_capacity, range(pooled.horizon))):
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
        for started, worked in zip(pooled.started, pooled.worked, strict=True)
    ]
    return totals, solver.best_objective_bound, seconds


if __name__ == "__main__":
    Path(sys.argv[2]).write_bytes(pickle.dumps(solve(pickle.loads(Path(sys.argv[1]).read_bytes()))))
