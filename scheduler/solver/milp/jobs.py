"""The worker's jobs: MILPs that send drafts and bounds back as they find them.

The parent imports this module only to describe a job, so PuLP and HiGHS are imported where a job runs.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from scheduler.domain import Problem
from scheduler.solver.backward import draft_from_counts, meet_deadlines
from scheduler.solver.instance import Instance, Ints
from scheduler.solver.options import Options
from scheduler.solver.runtime.workers import Send

if TYPE_CHECKING:
    from scheduler.solver.milp.deadline_choice import DeadlineChoice
    from scheduler.solver.milp.highs import Outcome, Values

SPAN = 1e4
TOLERANCE = 1e-3  # of HiGHS's bounds on that scale, with a wide margin
SECONDS_TO_TRY_DEADLINES = 2.0

# The search supplies the plans, so HiGHS's own heuristics only cost time. So does its presolve, on these models.
PROOF_ONLY: dict[str, Any] = {
    "presolve": "off",
    "mip_heuristic_effort": 0.0,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_feasibility_jump": False,
    "mip_heuristic_run_root_reduced_cost": False,
}


@dataclass(frozen=True)
class Bound:
    """A Fraction is exact."""

    value: float | Fraction


def wake_up(send: Send) -> None:
    """Finishes as soon as the worker has loaded."""


@dataclass(frozen=True)
class _OptionsJob:
    """Looks for a plan cheaper than `penalty` among `options`, which must hold every such plan.

    HiGHS's tolerances are absolute, so it sees only the penalty that can still be saved, scaled to SPAN.
    """

    instance: Instance
    options: Options
    penalty: Fraction

    @cached_property
    def _least(self) -> Fraction:
        return self.instance.penalty(self.options.day[self.options.first[:-1]])

    @cached_property
    def _unit(self) -> float:
        return float(max(self.penalty - self._least, self.instance.grain)) / SPAN

    @cached_property
    def _scaled(self) -> Options:
        options = self.options
        late = self.instance.periods_late(options.day, options.order)
        more = late - late[options.first[options.order]]
        return replace(options, cost=self.instance.weight[options.order] * more / self._unit)

    @property
    def _cutoff(self) -> float:
        return float(self.penalty - self._least - self.instance.grain / 2) / self._unit

    def _bound(self, scaled: float) -> Bound:
        return Bound(self._least + Fraction(max(0.0, scaled - TOLERANCE) * self._unit))

    def _conclude(self, send: Send, model: "DeadlineChoice", outcome: "Outcome") -> None:
        """An optimum is exact only where HiGHS could tell one grain, or a tenth of a cent, from the next."""
        if outcome.finished:
            optimum = self.instance.penalty(model.deadlines(outcome.values)) if outcome.values else self.penalty
            optimum = min(optimum, self.penalty)
            is_exact = max(float(self.instance.grain), 0.001) / self._unit > TOLERANCE / 100
            send(Bound(optimum) if is_exact else self._bound(float(optimum - self._least) / self._unit))

    def _run(self, send: Send, model: "DeadlineChoice", send_draft: "Callable[[Values], None]", quiet: bool) -> None:
        from scheduler.solver.milp.highs import run_highs

        outcome = run_highs(
            model.build(),
            on_solution=send_draft,
            on_bound=lambda bound: send(self._bound(bound)),
            cutoff=self._cutoff,
            **(PROOF_ONLY if quiet else {}),
        )
        if outcome.values:
            send_draft(outcome.values)
        self._conclude(send, model, outcome)

    def _open_ended(self, deadlines: Ints) -> Ints:
        return np.where(deadlines < self.options.horizon, deadlines, self.instance.horizon)


@dataclass(frozen=True)
class TreeJob(_OptionsJob):
    """The deadline MILP with fractional stage-1 starts. Its optimal deadlines are then tried in the pooled MILP."""

    thresholds: int

    def __call__(self, send: Send) -> None:
        from scheduler.solver.milp.highs import run_highs
        from scheduler.solver.milp.pooled import PooledModel
        from scheduler.solver.milp.relaxation import DeadlineModel
        from scheduler.solver.milp.tree import Tree

        model = DeadlineModel(self.instance, self._scaled, self.thresholds, whole_starts=False)
        outcome = Tree(model, self._cutoff).search(lambda bound: send(self._bound(bound)))
        self._conclude(send, model, outcome)
        if outcome.values:
            deadlines = model.deadlines(outcome.values)
            pooled = PooledModel(self.instance, self._scaled.where(self.options.day == deadlines[self.options.order]))
            if values := run_highs(pooled.build(), time_limit=SECONDS_TO_TRY_DEADLINES).values:
                send(meet_deadlines(self.instance, self._open_ended(deadlines), pooled.starts(values, deadlines)))


@dataclass(frozen=True)
class DeadlineJob(_OptionsJob):
    """The deadline MILP with whole stage-1 starts."""

    thresholds: int

    def __call__(self, send: Send) -> None:
        from scheduler.solver.milp.relaxation import DeadlineModel

        model = DeadlineModel(self.instance, self._scaled, self.thresholds, whole_starts=True)

        def send_draft(values: "Values") -> None:
            deadlines = self._open_ended(model.deadlines(values))
            send(draft_from_counts(self.instance, deadlines, model.starts_by_lane(values)))

        self._run(send, model, send_draft, quiet=True)


@dataclass(frozen=True)
class PooledJob(_OptionsJob):
    quiet: bool

    def __call__(self, send: Send) -> None:
        from scheduler.solver.milp.pooled import PooledModel

        model = PooledModel(self.instance, self._scaled)

        def send_draft(values: "Values") -> None:
            deadlines = model.deadlines(values)
            send(meet_deadlines(self.instance, self._open_ended(deadlines), model.starts(values, deadlines)))

        self._run(send, model, send_draft, self.quiet)


@dataclass(frozen=True)
class PerShaftJob:
    """`beyond` is the least penalty of a plan that runs past `horizon`, or that of a known plan if less."""

    problem: Problem
    horizon: int
    beyond: Fraction

    def __call__(self, send: Send) -> None:
        from scheduler.domain.pricing import exact_penalty
        from scheduler.solver.milp.highs import run_highs
        from scheduler.solver.milp.per_shaft import PerShaftModel

        model = PerShaftModel(self.problem, self.horizon)
        outcome = run_highs(
            model.build(),
            on_solution=lambda values: send(model.plan(values)),
            on_bound=lambda bound: send(Bound(min(bound, float(self.beyond)))),
        )
        if outcome.finished and outcome.values:
            send(plan := model.plan(outcome.values))
            ends = plan.completion_dates
            least = sum(exact_penalty(self.problem, order, ends[order.order_id]) for order in self.problem.orders)
            send(Bound(min(Fraction(least), self.beyond)))
