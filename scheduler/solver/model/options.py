"""Deadline options: the days worth considering as an order's last, one for each penalty that it might pay."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

import numpy as np

from scheduler.solver.model.arrays import Flags, Floats, Ints
from scheduler.solver.model.costs import DECLINED
from scheduler.solver.model.instance import Instance

MOST_OPTIONS = 2_000_000
CELLS_AT_ONCE = 500_000
BLUR = 0.04


@dataclass(frozen=True)
class Options:
    """The table of each order's cost by completion day, as parallel arrays sorted by order and day.

    An option on day `horizon` uses no shafts. Either the order is `declined`, or it ends after the horizon, and is then
    priced as if it were complete on that very day. So a bound stays valid however short the horizon is.
    """

    horizon: int
    order: Ints
    day: Ints
    cost: Floats
    declined: Flags

    def __len__(self) -> int:
        return len(self.day)

    @cached_property
    def first(self) -> Ints:
        """Order k's options are those from `first[k]` up to `first[k + 1]`."""
        return np.append(np.flatnonzero(np.diff(self.order, prepend=-1)), len(self))

    @cached_property
    def completion(self) -> Ints:
        """By option: its day, or DECLINED, as `Costs.total` takes it."""
        return np.where(self.declined, DECLINED, self.day)

    def where(self, kept: Flags) -> "Options":
        return Options(self.horizon, self.order[kept], self.day[kept], self.cost[kept], self.declined[kept])

    def meeting(self, completion: Ints) -> Ints:
        """By order: its first option that allows this completion day, or else its last."""
        days = np.where(completion == DECLINED, self.horizon, completion)
        span = max(self.horizon, int(days.max(initial=0))) + 1
        found = np.searchsorted(self.order * span + self.day, np.arange(len(days)) * span + days)
        return np.minimum(found, self.first[1:] - 1)


def deadline_options(
    instance: Instance, earliest: Ints, horizon: int, most: Fraction | None = None, open_ended: bool = True
) -> Options:
    """Leaves out what a last allowed day forbids, and what no plan of a cost up to `most` can use.

    Unless `open_ended`, every order that is not declined must end within the horizon. Where there would be millions,
    far options are merged. Each then has the day of the last and the cost of the first that it stands for, which keeps
    bounds valid.
    """
    costs, everyone = instance.costs, np.arange(instance.orders)
    last = np.minimum(instance.last_day, horizon if open_ended else horizon - 1)
    earliest = np.minimum(earliest, horizon)
    least = np.minimum(np.where(earliest <= last, costs.at(earliest), np.inf), costs.declining)
    dearest = least + (np.inf if most is None else float(most) * (1 + 1e-9) - least.sum())
    periods = min(horizon, (instance.dates[horizon] - instance.dates[0]) // costs.period)
    offsets = _offsets(horizon, BLUR if instance.orders * periods > MOST_OPTIONS else 0.0)
    cheapest_until = np.minimum(costs.last_day_at_same_cost(earliest), last)

    found: list[tuple[Ints, Ints, Floats]] = []
    for orders in np.array_split(everyone, 1 + instance.orders * len(offsets) // CELLS_AT_ONCE):
        firsts = cheapest_until[orders, None] + offsets
        exists = (firsts <= last[orders, None]) & (earliest <= last)[orders, None]
        cost = np.where(exists, costs.at(np.clip(firsts, 0, horizon), orders[:, None]), np.inf)
        cost[:, 0] = np.where(exists[:, 0], costs.at(earliest[orders], orders), np.inf)
        is_useful = (cost <= dearest[orders, None]) & (cost < costs.declining[orders, None])
        rows, columns = np.nonzero(is_useful[:, :-1] & (cost[:, :-1] < cost[:, 1:]))
        found.append((orders[rows], np.minimum(firsts[rows, columns + 1] - 1, last[orders[rows]]), cost[rows, columns]))
    order, day, cost = (np.concatenate(column) for column in zip(*found, strict=True))

    # Ending after the horizon uses no shafts either, and is the cheaper of the two where it is an option.
    may_decline = costs.optional & (costs.declining <= dearest)
    may_decline[order[day == horizon]] = False
    declining = everyone[may_decline]
    order, day = np.append(order, declining), np.append(day, np.full(len(declining), horizon))
    by_order = np.argsort(order, kind="stable")
    cost = np.append(cost, costs.declining[declining])
    return Options(horizon, order[by_order], day[by_order], cost[by_order], by_order >= len(order) - len(declining))


def _offsets(horizon: int, blur: float) -> Ints:
    """The first day of each stretch that is priced as one, counted from an order's last day at its least cost."""
    offsets = [0]
    while offsets[-1] <= horizon:
        offsets.append(offsets[-1] + 1 + int(blur * offsets[-1]))
    return np.array(offsets, np.int64)
