"""What changes from one result to another, and how much of that is proven."""

from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property

from scheduler.analysis.bounds import cost_ratio
from scheduler.analysis.carry import shared
from scheduler.analysis.effort import Effort
from scheduler.domain import Lateness, Problem, Result
from scheduler.domain.pricing import exact_penalty
from scheduler.domain.result import NO_PENALTY


@dataclass(frozen=True)
class Estimate:
    """An amount: `value` between the best plans found. Between the best possible it lies from `low` to `high`."""

    value: Decimal
    low: Decimal
    high: Decimal

    @property
    def proven(self) -> bool:
        return self.low == self.high

    @property
    def may_be_zero(self) -> bool:
        """If so, a `value` other than 0 may be no more than the luck of the search."""
        return self.low <= 0 <= self.high

    def overlaps(self, other: "Estimate") -> bool:
        return self.low <= other.high and other.low <= self.high

    def __neg__(self) -> "Estimate":
        return Estimate(-self.value, -self.high, -self.low)


@dataclass(frozen=True)
class OrderChange:
    """An order whose lateness costs more, or less, in the second of two plans."""

    before: Lateness
    after: Lateness

    @property
    def order_id(self) -> str:
        return self.after.order.order_id

    @property
    def added_penalty(self) -> Decimal:
        return self.after.penalty - self.before.penalty

    @property
    def slips(self) -> bool:
        return (self.after.periods_late, self.after.penalty) > (self.before.periods_late, self.before.penalty)


@dataclass(frozen=True)
class Difference:
    """The best plans found for two related problems."""

    before: Result
    after: Result

    @classmethod
    def between(cls, before: Result, after: Result) -> "Difference":
        """Lets each use the other's plan and bound first: a plan that fits both is no merit of either."""
        return cls(*shared([before, after], [before, after]))

    @cached_property
    def added_penalty(self) -> Estimate:
        """The rise in the total penalty; negative for a fall."""
        before, after = self.before, self.after
        low, high = after.lower_bound - before.total_penalty, after.total_penalty - before.lower_bound
        if cost_ratio(before.problem, after.problem) >= 1:
            low = max(low, NO_PENALTY)
        if cost_ratio(after.problem, before.problem) >= 1:
            high = min(high, NO_PENALTY)
        value = after.total_penalty - before.total_penalty
        return Estimate(min(max(value, low), high), low, high)

    @cached_property
    def changes(self) -> tuple[OrderChange, ...]:
        """The orders in both books that lose or gain, the largest loss first."""
        earlier = {row.order.order_id: row for row in self.before.lateness}
        pairs = [(earlier[row.order.order_id], row) for row in self.after.lateness if row.order.order_id in earlier]
        changes = [OrderChange(old, new) for old, new in pairs if _cost(self.before, old) != _cost(self.after, new)]
        return tuple(sorted(changes, key=lambda change: -change.added_penalty))

    @property
    def added_changeovers(self) -> int:
        """Between these two plans. It says little unless both have been refined, as those of `solve` are."""
        return self.after.changeovers - self.before.changeovers

    @property
    def slips(self) -> tuple[OrderChange, ...]:
        return tuple(change for change in self.changes if change.slips)

    @property
    def newcomers(self) -> tuple[Lateness, ...]:
        """The orders that only the second book has."""
        return tuple(row for row in self.after.lateness if row.order.order_id not in self.before.problem.orders_by_id)


def price_change(
    before: Result, problem: Problem, effort: Effort, on_progress: Callable[[Difference], None], *known: Result
) -> Difference:
    """Solves `problem`, a variant of the one in `before`, within one time limit."""

    def report(after: Result) -> None:
        on_progress(Difference.between(before, after))

    if before.status == "optimal":
        return Difference.between(before, effort.search(problem, [*known, before], on_progress=report))
    # The variant's search goes on from the plan before it. Unless that gets a turn too, the extra time alone would
    # make the variant look better than it is.
    turn = effort.limited_to(effort.time_limit / 3)
    after = turn.search(problem, [*known, before], on_progress=report)
    before = turn.search(before.problem, [after, before])
    return Difference.between(before, turn.search(problem, [before, after], on_progress=report))


def _cost(result: Result, row: Lateness) -> tuple[int, object]:
    # Not `row.penalty`, which moves by a cent with the rounding of other orders.
    return row.periods_late, exact_penalty(result.problem, row.order, row.completion_date)
