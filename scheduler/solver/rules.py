"""Dispatch rules: priority lists that give a plan at once."""

from collections.abc import Callable

import numpy as np

from scheduler.domain import InputError, Problem, limits
from scheduler.solver.draft import Draft, walk
from scheduler.solver.instance import Instance, Ints, build_instance, roomy_horizon

Rule = Callable[[Instance], Ints]

LOOK_AHEAD = 1.5
LONGEST_HORIZON = 4 * limits.MAX_WORKING_DAYS


def earliest_due_first(instance: Instance) -> Ints:
    return np.argsort(instance.due, kind="stable")


def longest_first(instance: Instance) -> Ints:
    return np.argsort(-instance.size, kind="stable")


def apparent_cost_first(instance: Instance) -> Ints:
    """Penalty per shaft-day, discounted by e for each `LOOK_AHEAD` working days that an order can still wait."""
    size = np.maximum(instance.size, 1)
    worth = np.log(instance.weight / size + 1e-300)
    due_day = np.searchsorted(instance.dates, instance.due, side="right") - 1
    capacity = np.cumsum(instance.free)
    latest = due_day - instance.stage1_days - size / max(1, instance.free.max())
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


def marked_first(instance: Instance, priority: Ints) -> Ints:
    by_due_date = earliest_due_first(instance)
    return np.concatenate([by_due_date[instance.marked[by_due_date]], priority[~instance.marked[priority]]])


def fitted(problem: Problem, rule: Rule = earliest_due_first) -> tuple[Instance, Draft]:
    """The rule's draft, on a horizon that has grown until the draft fits with room to spare."""
    horizon = roomy_horizon(problem)
    while True:
        instance = build_instance(problem, horizon)
        draft = walk(instance, rule(instance))
        if draft and (horizon >= LONGEST_HORIZON or 1.2 * draft.completion.max(initial=0) < horizon):
            return instance, draft
        if horizon >= LONGEST_HORIZON:
            raise InputError(
                f"With these short days and outages the orders do not fit into {horizon:,} working days. "
                "Check the last days of the outages."
            )
        horizon = min(2 * horizon, LONGEST_HORIZON)
