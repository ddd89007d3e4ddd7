"""What each order costs by the day on which it is complete. The rest of the solver knows penalties only from here.

A cost never falls with a later day. Nothing else is assumed about it.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from math import gcd, lcm

import numpy as np

from scheduler.domain import Problem
from scheduler.solver.model.arrays import Flags, Floats, Ints

DECLINED = -1  # the completion day of an order that is left out


@dataclass(frozen=True)
class Costs:
    """Amounts are kept as whole numbers of `grain`, so every plan's cost is a multiple of that."""

    dates: Ints  # each day's ordinal, and one more for the first day past the horizon
    period: int
    due: Ints  # by order: the ordinal of the last date on which it can be complete and still be on time
    per_period: tuple[int, ...]  # by order
    to_decline: tuple[int | None, ...]  # by order: None where it may not be declined
    grain: Fraction

    def periods_late(self, days: Ints, orders: Ints | slice = slice(None)) -> Ints:
        """For each order, were it complete on the given day. The day past the horizon is allowed."""
        return np.maximum(0, -((self.due[orders] - self.dates[days]) // self.period))

    def at(self, days: Ints, orders: Ints | slice = slice(None)) -> Floats:
        """The cost of each order in money, were it complete on the given day."""
        return self.weight[orders] * self.periods_late(days, orders)

    def total(self, completion: Ints) -> Fraction:
        """The exact cost of a plan, from each order's completion day or DECLINED."""
        return self.grain * sum(self.in_grains(completion))

    def in_grains(self, completion: Ints) -> list[int]:
        """By order: its exact cost."""
        rows = zip(completion.tolist(), self.periods_late(completion).tolist(), strict=True)
        return [
            int(self.to_decline[order] or 0) if day == DECLINED else self.per_period[order] * int(late)
            for order, (day, late) in enumerate(rows)
        ]

    def last_day_at_same_cost(self, days: Ints) -> Ints:
        """By order: the last day of the horizon on which it costs no more than on the given one, by bisection."""
        cost, low, high = self.at(days), days, np.maximum(days, len(self.dates) - 2)
        while (low < high).any():
            middle = (low + high + 1) // 2
            is_same = self.at(middle) <= cost
            low, high = np.where(is_same, middle, low), np.where(is_same, high, middle - 1)
        return low

    @cached_property
    def weight(self) -> Floats:
        """By order: the penalty of one period, in money."""
        return np.array(self.per_period, np.float64) * float(self.grain)

    @cached_property
    def declining(self) -> Floats:
        """By order: the cost of declining it, in money. It is infinite where that is not allowed."""
        return np.array([np.inf if each is None else float(each * self.grain) for each in self.to_decline])

    @cached_property
    def optional(self) -> Flags:
        """By order: whether it may be declined."""
        return np.isfinite(self.declining)

    def only(self, orders: Ints) -> "Costs":
        numbers = orders.tolist()
        return replace(
            self,
            due=self.due[orders],
            per_period=tuple(self.per_period[order] for order in numbers),
            to_decline=tuple(self.to_decline[order] for order in numbers),
        )

    def counting_periods_past(self, ordinals: Ints) -> "Costs":
        """Costs of 1 for each period past the given dates, to find out whether they can all be kept."""
        return Costs(self.dates, self.period, ordinals, (1,) * len(ordinals), (None,) * len(ordinals), Fraction(1))


def costs_of(problem: Problem, dates: Ints, decline_costs: Mapping[str, Fraction]) -> Costs:
    weights = [problem.penalty_per_period(order) for order in problem.orders]
    amounts = [*weights, *decline_costs.values()]
    denominator = lcm(*{amount.denominator for amount in amounts})

    def whole(amount: Fraction) -> int:
        return amount.numerator * (denominator // amount.denominator)

    common = gcd(*map(whole, amounts)) or 1
    declining = [decline_costs.get(order.order_id) for order in problem.orders]
    return Costs(
        dates=dates,
        period=problem.settings.penalty_period,
        due=np.array([problem.last_day_within(order, 0).toordinal() for order in problem.orders], np.int64),
        per_period=tuple(whole(weight) // common for weight in weights),
        to_decline=tuple(None if amount is None else whole(amount) // common for amount in declining),
        grain=Fraction(common, denominator),
    )
