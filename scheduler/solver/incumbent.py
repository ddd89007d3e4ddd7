"""The best draft and the best bound so far."""

from fractions import Fraction
from math import ceil

import numpy as np

from scheduler.domain.money import to_cents
from scheduler.solver.bounds.alone import earliest_days
from scheduler.solver.model.costs import DECLINED
from scheduler.solver.model.draft import Draft, Outline
from scheduler.solver.model.instance import Instance
from scheduler.solver.model.options import Options, deadline_options

# A bound worked out in floating point is lowered by this share before it is believed.
ROUNDING = 1e-9


class Incumbent:
    def __init__(self, instance: Instance, draft: Draft) -> None:
        """`draft` must keep every last allowed day."""
        self.instance, self.draft, costs = instance, draft, instance.costs
        self.cost = costs.total(draft.completion)
        self.earliest = earliest_days(instance)
        soonest = costs.in_grains(np.where(self.earliest > instance.last_day, DECLINED, self.earliest))
        declined = costs.in_grains(np.where(costs.optional, DECLINED, self.earliest))
        self.bound = costs.grain * sum(map(min, soonest, declined))
        self.notes: list[str] = []
        self.earlier: Outline | None = None  # of a plan for a similar problem, which the search mends first

    @property
    def settled(self) -> bool:
        """Whether there is nothing more to find out. A choice of orders can turn on less than a cent."""
        if self.instance.costs.optional.any():
            return self.bound == self.cost
        return to_cents(self.bound) == to_cents(self.cost)

    @property
    def cutoff(self) -> float:
        """A bound above this rules out any cheaper plan, since no cost lies between two whole grains."""
        return float(self.cost - self.instance.costs.grain) * (1 + ROUNDING) + ROUNDING * float(
            self.instance.costs.grain
        )

    def offer(self, draft: Draft | None) -> bool:
        """Keeps `draft` if it is better, and says whether it was."""
        if draft is None or len(self.instance.too_late(draft.completion)):
            return False
        cost = self.instance.costs.total(draft.completion)
        if cost >= self.cost:
            return False
        self.draft, self.cost = draft, cost
        return True

    def raise_bound(self, bound: float | Fraction) -> None:
        """A Fraction is taken as exact. Any bound rounds up to a whole grain."""
        if bound > 0:
            exact = Fraction(bound * (1 - ROUNDING)) if isinstance(bound, float) else bound
            self.bound = max(self.bound, ceil(exact / self.instance.costs.grain) * self.instance.costs.grain)

    def options(self, horizon: int | None = None) -> Options:
        """Those that a cheaper plan could use. By default the horizon is a little longer than this plan."""
        instance = self.instance
        if horizon is None:
            last = max(self.draft.completion.max(), self.earliest.max())
            waiting = int(instance.size[self.draft.completion == DECLINED].sum()) // max(1, int(instance.free.max()))
            horizon = min(instance.horizon, int(last + waiting + instance.stage1.max()) + 6)
        return deadline_options(instance, self.earliest, horizon, self.cost)
