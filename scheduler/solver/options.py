"""Deadline options: the days worth considering as an order's last, one for each penalty that it might pay."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from scheduler.solver.instance import Floats, Instance, Ints

MOST_OPTIONS = 2_000_000
BLUR = 0.04


@dataclass(frozen=True)
class Options:
    """Parallel arrays, sorted by order and day.

    An option on day `horizon` means "later than that". It uses no shafts and is priced as if the order were complete
    on that very day, so a bound stays valid however short the horizon is.
    """

    horizon: int
    order: Ints
    day: Ints
    cost: Floats

    def __len__(self) -> int:
        return len(self.day)

    @cached_property
    def first(self) -> Ints:
        """Order k's options are those from `first[k]` up to `first[k + 1]`."""
        return np.append(np.flatnonzero(np.diff(self.order, prepend=-1)), len(self))

    def where(self, kept: NDArray[np.bool_]) -> "Options":
        return Options(self.horizon, self.order[kept], self.day[kept], self.cost[kept])


def deadline_options(
    instance: Instance, earliest: Ints, horizon: int, most: Fraction | None = None, open_ended: bool = True
) -> Options:
    """Leaves out what a mark forbids, and what no plan of a penalty up to `most` can use.

    Unless `open_ended`, every order must end within the horizon. If it is, and there would be millions, far options are
    merged: each then has the day of the last and the cost of the first that it stands for, which keeps bounds valid.
    """
    periods = min(horizon, (instance.dates[horizon] - instance.dates[0]) // instance.period)
    blur = BLUR if open_ended and instance.orders * periods > MOST_OPTIONS else 0.0
    last = horizon if open_ended else horizon - 1
    least = instance.weight * instance.periods_late(np.minimum(earliest, last))
    allowance = np.inf if most is None else float(most) * (1 + 1e-9) - least.sum()
    beyond = instance.periods_late(np.full(instance.orders, last))
    day = np.minimum(earliest, last)
    alive = np.ones(instance.orders, bool)
    found: list[tuple[Ints, Ints, Floats]] = []
    while not found or alive.any():
        late = instance.periods_late(day)
        cost = instance.weight * late
        day = np.minimum(day + (blur * np.maximum(0, day - earliest) * ~instance.marked).astype(np.int64), last)
        is_last = (instance.periods_late(day) == beyond) | ((instance.weight == 0) & ~instance.marked)
        day = np.where(is_last, last, instance.last_day_at_same_penalty(day))
        alive &= (cost - least <= allowance) & ~(instance.marked & (late > 0))
        found.append((np.flatnonzero(alive), day[alive], cost[alive]))
        alive &= ~is_last
        day = np.minimum(day + 1, last)
    order, day, cost = (np.concatenate(column) for column in zip(*found, strict=True))
    by_order = np.argsort(order, kind="stable")
    return Options(horizon, order[by_order], day[by_order], cost[by_order])
