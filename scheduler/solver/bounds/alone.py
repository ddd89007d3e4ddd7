"""A first bound: no order ends sooner than it could with all free shafts to itself."""

import numpy as np

from scheduler.solver.model.arrays import Ints
from scheduler.solver.model.instance import Instance


def earliest_days(instance: Instance) -> Ints:
    """By order. No plan completes it sooner; the horizon itself stands for "not within it".

    Each side is taken by itself, and then both are given the plant's shafts together. That is nearly always exact.
    """
    horizon, longest = instance.horizon, longest_stage1s(instance)
    ready, done = np.full(len(instance.work), horizon), np.zeros(len(instance.work), np.int64)
    for days in np.unique(instance.stage1).tolist():
        sides, starts = instance.stage1 == days, np.append(np.flatnonzero(longest >= days), horizon)
        ready[sides] = np.minimum(starts[np.searchsorted(starts, instance.release[sides])] + days, horizon)
    kinds = instance.jigs * len(instance.pinned) + instance.pin_row
    for kind, side in zip(*np.unique(kinds, return_index=True), strict=True):
        sides = kinds == kind
        done[sides] = _last_days(instance.width(side), ready[sides], instance.work[sides])

    def first_of(days: Ints) -> Ints:
        firsts: Ints = np.where(instance.work > 0, days, horizon).reshape(-1, 2).min(axis=1)
        return firsts

    stage2 = _last_days(instance.free, first_of(ready), instance.work.reshape(-1, 2).sum(axis=1))
    both_stages = _last_days(instance.free, first_of(instance.release), instance.size)
    earliest: Ints = np.max([instance.floor, done[0::2], done[1::2], stage2, both_stages], axis=0)
    return earliest


def longest_stage1s(instance: Instance) -> Ints:
    """By day: the longest stage 1 that can start then, in an otherwise empty plant."""
    days = np.arange(instance.horizon)
    closed = np.where((instance.lanes.counts > 0) & (instance.free > 0), instance.horizon, days)
    next_closed = np.minimum.accumulate(closed[:, ::-1], axis=1)[:, ::-1]
    longest: Ints = next_closed.max(axis=0) - days
    return longest


def _last_days(width: Ints, first: Ints, work: Ints) -> Ints:
    """When each amount of `work` ends, if it takes the whole `width` of every day from its `first`. 0 if it is none."""
    before = np.concatenate([[0], np.cumsum(width)])
    return np.where(work > 0, np.searchsorted(before, before[first] + work) - 1, 0)
