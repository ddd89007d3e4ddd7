"""The worker's jobs: MILPs that send drafts and bounds back as they find them.

The parent imports this module only to describe a job, so PuLP and HiGHS are imported where a job runs.
"""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING

import numpy as np

from scheduler.domain import Problem
from scheduler.solver.backward import draft_from_counts, meet_deadlines
from scheduler.solver.instance import Instance, Ints
from scheduler.solver.options import Options
from scheduler.solver.workers import Send

if TYPE_CHECKING:
    from scheduler.solver.deadline_choice import DeadlineChoice
    from scheduler.solver.highs import Values

# The search supplies the plans, so HiGHS's own heuristics only cost time. So does its presolve, on these models.
PROOF_ONLY = {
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
    """Looks for a plan cheaper than `penalty` among `options`, which must hold every such plan."""

    instance: Instance
    options: Options
    penalty: Fraction

    def _solve(self, send: Send, model: "DeadlineChoice", send_draft: "Callable[[Values], None]", quiet: bool) -> None:
        from scheduler.solver.highs import run_highs

        outcome = run_highs(
            model.build(),
            on_solution=send_draft,
            on_bound=lambda bound: send(Bound(bound)),
            cutoff=float(self.penalty - self.instance.grain / 2),
            **(PROOF_ONLY if quiet else {}),
        )
        if outcome.values:
            send_draft(outcome.values)
        if outcome.finished:
            send(Bound(self.instance.penalty(model.deadlines(outcome.values)) if outcome.values else self.penalty))

    def _open_ended(self, deadlines: Ints) -> Ints:
        return np.where(deadlines < self.options.horizon, deadlines, self.instance.horizon)


@dataclass(frozen=True)
class DeadlineJob(_OptionsJob):
    thresholds: int
    whole_starts: bool

    def __call__(self, send: Send) -> None:
        from scheduler.solver.relaxation import DeadlineModel

        model = DeadlineModel(self.instance, self.options, self.thresholds, self.whole_starts)

        def send_draft(values: "Values") -> None:
            deadlines, starts = self._open_ended(model.deadlines(values)), model.starts_by_lane(values)
            if self.whole_starts or len(starts) == 1:  # rounded in several lanes at once, they may not fit a short day
                send(draft_from_counts(self.instance, deadlines, starts))

        self._solve(send, model, send_draft, quiet=True)


@dataclass(frozen=True)
class PooledJob(_OptionsJob):
    quiet: bool

    def __call__(self, send: Send) -> None:
        from scheduler.solver.pooled import PooledModel

        model = PooledModel(self.instance, self.options)

        def send_draft(values: "Values") -> None:
            deadlines = model.deadlines(values)
            send(meet_deadlines(self.instance, self._open_ended(deadlines), model.starts(values, deadlines)))

        self._solve(send, model, send_draft, self.quiet)


@dataclass(frozen=True)
class PerShaftJob:
    """`beyond` is the least penalty of a plan that runs past `horizon`, or that of a known plan if less."""

    problem: Problem
    horizon: int
    beyond: Fraction

    def __call__(self, send: Send) -> None:
        from scheduler.domain.pricing import exact_penalty
        from scheduler.solver.highs import run_highs
        from scheduler.solver.per_shaft import PerShaftModel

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
