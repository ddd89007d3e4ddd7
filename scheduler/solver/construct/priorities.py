"""Dispatch rules: priority lists that give a plan at once."""

from collections.abc import Callable, Mapping
from fractions import Fraction

import numpy as np

from scheduler.domain import InputError, Problem
from scheduler.solver.construct.dispatch import dispatch_draft
from scheduler.solver.model.arrays import Ints
from scheduler.solver.model.draft import Draft
from scheduler.solver.model.instance import LONGEST_HORIZON, NO_LAST_DATE, Instance, build_instance, roomy_horizon

Rule = Callable[[Instance], Ints]

LOOK_AHEAD = 1.5


def earliest_due_first(instance: Instance) -> Ints:
    return np.argsort(instance.costs.due, kind="stable")


def longest_first(instance: Instance) -> Ints:
    return np.argsort(-instance.size, kind="stable")


def apparent_cost_first(instance: Instance) -> Ints:
    """Penalty per shaft-day, discounted by e for each `LOOK_AHEAD` working days that an order can still wait."""
    size = np.maximum(instance.size, 1)
    worth = np.log(instance.costs.weight / size + 1e-300)
    capacity = np.cumsum(instance.free)
    latest = np.searchsorted(instance.dates, instance.costs.due, side="right") - 1 - _days_needed(instance)
    left, chosen, used = np.arange(instance.orders), [], 0
    while len(left):
        today = np.searchsorted(capacity, used, side="right")
        urgency = worth[left] - np.maximum(0, latest[left] - today) / LOOK_AHEAD
        count = 1 + len(left) // 300  # keeps a large book far from quadratic time
        best = np.argpartition(-urgency, count - 1)[:count]
        chosen.append(left[best[np.argsort(-urgency[best])]])
        used += int(size[chosen[-1]].sum())
        left = np.delete(left, best)
    return np.concatenate(chosen) if chosen else left


def last_days_first(instance: Instance, priority: Ints) -> Ints:
    """`priority`, with the orders that have a last allowed day in front, by the day on which they must begin."""
    is_bound = instance.last_date[priority] != NO_LAST_DATE
    bound = priority[is_bound]
    latest = (instance.last_day - _days_needed(instance))[bound]
    return np.concatenate([bound[np.argsort(latest, kind="stable")], priority[~is_bound]])


def first_draft(instance: Instance) -> Draft | None:
    """By apparent cost, declining all that may be declined. None if that misses a last allowed day, or does not fit."""
    priority = last_days_first(instance, apparent_cost_first(instance))
    draft = dispatch_draft(instance, priority[~instance.costs.optional[priority]])
    return draft if draft and not len(instance.too_late(draft.completion)) else None


def fitted(
    problem: Problem,
    rule: Rule = earliest_due_first,
    least_horizon: int = 0,
    decline_costs: Mapping[str, Fraction] | None = None,
) -> tuple[Instance, Draft]:
    """The rule's draft, on a horizon that has grown until the draft fits with room to spare."""
    horizon = max(least_horizon, roomy_horizon(problem))
    while True:
        instance = build_instance(problem, horizon, decline_costs)
        draft = dispatch_draft(instance, rule(instance))
        if draft and (horizon >= LONGEST_HORIZON or 1.2 * draft.completion.max(initial=0) < horizon):
            return instance, draft
        if horizon >= LONGEST_HORIZON:
            raise InputError(
                f"With these jigs, short days and outages the orders do not fit into {horizon:,} working days. "
                "Check the jigs and the last days of the outages."
            )
        horizon = min(2 * horizon, LONGEST_HORIZON)


def _days_needed(instance: Instance) -> Ints:
    """By order: roughly the working days that it takes in an empty plant."""
    by_side = (instance.stage1 + instance.work // instance.jigs).reshape(-1, 2).max(axis=1)
    days: Ints = np.maximum(by_side, instance.size // max(1, instance.free.max()))
    return days
