"""A checked plan, with its price and the proof of how good it is."""

from collections.abc import Sequence
from copy import copy
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property
from typing import Literal

from scheduler.domain.changeovers import changeovers
from scheduler.domain.checker import Violation, check
from scheduler.domain.plan import Plan
from scheduler.domain.pricing import Lateness, price
from scheduler.domain.problem import Problem
from scheduler.domain.values import assign

NO_PENALTY = Decimal("0.00")


class BrokenPlanError(Exception):
    """A plan that the checker rejects was offered as a result."""

    def __init__(self, violations: Sequence[Violation]) -> None:
        super().__init__(violations)
        self.violations = tuple(violations)

    def __str__(self) -> str:
        return " ".join(violation.message for violation in self.violations[:5])


@dataclass(frozen=True)
class Result:
    """Making one runs the checker, so whatever shows or writes a Result never holds an invalid plan.

    No plan for `problem` costs less than `lower_bound`. `notes` are sentences that the planner should see.
    """

    problem: Problem = field(repr=False)
    plan: Plan = field(repr=False)
    lower_bound: Decimal = NO_PENALTY
    seconds: float = 0.0
    notes: tuple[str, ...] = ()
    lateness: tuple[Lateness, ...] = field(init=False, repr=False, compare=False)
    total_penalty: Decimal = field(init=False, compare=False)

    def __post_init__(self) -> None:
        if violations := check(self.problem, self.plan):
            raise BrokenPlanError(violations)
        assign(self, lateness=price(self.problem, self.plan))
        assign(self, total_penalty=sum((row.penalty for row in self.lateness), NO_PENALTY))
        self._refuse_false_bound()

    @property
    def status(self) -> Literal["optimal", "feasible"]:
        return "optimal" if self.lower_bound == self.total_penalty else "feasible"

    @property
    def gap(self) -> float:
        """(penalty - bound) / penalty, or 0 where the penalty is 0."""
        return float(1 - self.lower_bound / self.total_penalty) if self.total_penalty else 0.0

    @property
    def late_orders(self) -> int:
        return sum(row.days_late > 0 for row in self.lateness)

    @cached_property
    def changeovers(self) -> int:
        """How often a shaft takes up a side other than the one that it last ran."""
        return sum(1 for _ in changeovers(self.problem, self.plan))

    def with_proof(self, lower_bound: Decimal, seconds: float, notes: Sequence[str] | None = None) -> "Result":
        """The same plan with another bound, without the time that checking it again takes."""
        updated = copy(self)
        assign(updated, lower_bound=lower_bound, seconds=seconds, notes=self.notes if notes is None else tuple(notes))
        updated._refuse_false_bound()
        return updated

    def _refuse_false_bound(self) -> None:
        if not 0 <= self.lower_bound <= self.total_penalty:
            raise ValueError(f"The bound {self.lower_bound} is false: a plan costs {self.total_penalty}.")
