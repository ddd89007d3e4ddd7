"""Puts orders on time whose lateness costs nothing, where that raises no other order's penalty."""

from dataclasses import replace
from fractions import Fraction

import numpy as np

from scheduler.solver.engine import search_draft
from scheduler.solver.model.arrays import Flags
from scheduler.solver.model.draft import Draft
from scheduler.solver.model.instance import NO_LAST_DATE, Instance
from scheduler.solver.runtime.clock import Clock

ROUNDS = 4
LATE_ORDER = 10  # an order that was released as on time weighs 1 more, so that the choice holds from week to week


def with_fewest_late(instance: Instance, draft: Draft, promised: Flags, clock: Clock) -> Draft:
    """Searches again with other costs: each such order pays once if it is late, and the rest keep their deadlines.

    `promised` marks the orders that are on time in the released plan.
    """
    costs = instance.costs
    is_free = costs.weight == 0
    if not (is_free & (costs.periods_late(draft.completion) > 0)).any():
        return draft
    deadlines = instance.dates[instance.deadlines_at_same_cost(draft.completion)]
    per_order = tuple(np.where(is_free, LATE_ORDER + promised, 0).tolist())
    counting = replace(
        instance,
        last_date=np.where(is_free, instance.last_date, deadlines),
        costs=replace(costs, period=NO_LAST_DATE, per_period=per_order, grain=Fraction(1)),
    )
    return search_draft(counting, draft, clock, rounds=ROUNDS)
