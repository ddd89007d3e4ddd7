"""The best draft and the best bound so far."""

from fractions import Fraction
from math import ceil

from scheduler.domain.money import to_cents
from scheduler.solver.alone import earliest_days
from scheduler.solver.draft import Draft
from scheduler.solver.instance import Instance

# A bound worked out in floating point is lowered by this share before it is believed.
ROUNDING = 1e-9


class Best:
    def __init__(self, instance: Instance, draft: Draft) -> None:
        """`draft` must meet the marks."""
        self.instance, self.draft = instance, draft
        self.penalty = instance.penalty(draft.completion)
        self.earliest = earliest_days(instance)
        self.bound = instance.penalty(self.earliest)
        self.notes: list[str] = []

    @property
    def settled(self) -> bool:
        """Whether there is nothing more to find out."""
        return to_cents(self.bound) == to_cents(self.penalty)

    def offer(self, draft: Draft | None) -> bool:
        """Keeps `draft` if it is better, and says whether it was."""
        if draft is None or len(self.instance.missed_marks(draft.completion)):
            return False
        penalty = self.instance.penalty(draft.completion)
        if penalty >= self.penalty:
            return False
        self.draft, self.penalty = draft, penalty
        return True

    def raise_bound(self, bound: float | Fraction) -> None:
        """A Fraction is taken as exact. Any bound rounds up to a whole grain, since no penalty lies between two."""
        if isinstance(bound, float):
            bound = Fraction(bound - abs(bound) * ROUNDING - 1e-6)
        self.bound = max(self.bound, ceil(bound / self.instance.grain) * self.instance.grain)
