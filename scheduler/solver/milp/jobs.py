"""The worker's jobs: MILPs that send drafts and bounds back as they find them.

The parent imports this module only to describe a job, so PuLP and HiGHS are imported where a job runs.
"""

from dataclasses import dataclass, replace
from fractions import Fraction

from scheduler.domain import Problem
from scheduler.solver.model.instance import Instance
from scheduler.solver.model.options import Options
from scheduler.solver.runtime.workers import Send

SPAN = 1e4
TOLERANCE = 1e-3  # of HiGHS's bounds on that scale, with a wide margin


@dataclass(frozen=True)
class Bound:
    """A Fraction is exact."""

    value: float | Fraction


@dataclass(frozen=True)
class PooledJob:
    """Looks for a plan cheaper than `cost` among `options`. Its bounds are for plans with those options, up to `cost`.

    HiGHS's tolerances are absolute, so it sees only the cost that can still be saved, scaled to SPAN.
    """

    instance: Instance
    options: Options
    cost: Fraction

    def __call__(self, send: Send) -> None:
        from scheduler.solver.milp.highs import run_highs
        from scheduler.solver.milp.pooled import PooledModel

        costs, options = self.instance.costs, self.options
        firsts = options.first[:-1]
        least = costs.total(options.completion[firsts])
        unit = float(max(self.cost - least, costs.grain)) / SPAN

        def bound(scaled: float) -> Bound:
            return Bound(min(self.cost, least + Fraction(max(0.0, scaled - TOLERANCE) * unit)))

        model = PooledModel(
            self.instance, replace(options, cost=(options.cost - options.cost[firsts[options.order]]) / unit)
        )
        outcome = run_highs(
            model.build(),
            on_solution=lambda values: send(model.draft(values)),
            on_bound=lambda scaled: send(bound(scaled)),
            cutoff=float(self.cost - least - costs.grain / 2) / unit,
        )
        optimum = self.cost
        if outcome.values:
            send(model.draft(outcome.values))
            optimum = min(optimum, costs.total(options.completion[model.options_taken(outcome.values)]))
        if outcome.finished:
            # An optimum is exact only where HiGHS could tell one grain, or a tenth of a cent, from the next.
            step = max(float(costs.grain), 0.0 if costs.optional.any() else 0.001)
            send(Bound(optimum) if step / unit > TOLERANCE / 100 else bound(float(optimum - least) / unit))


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
