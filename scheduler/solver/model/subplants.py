"""Splits a very large plant into like subplants, each with a share of the orders and of every day's shafts.

A move of the search takes longer the more sides run on a day, so ten plants of 1,000 orders are planned far sooner than
one of 10,000. Their drafts together are a draft of the whole. Their bounds say nothing about it.
"""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from scheduler.solver.model.arrays import Ints
from scheduler.solver.model.draft import SIDE, Draft, Starts, new_draft
from scheduler.solver.model.instance import Instance, sides_of

FEWEST_SHAFTS = 50  # in a subplant. With fewer, too much is lost by not sharing them


class Subplant(NamedTuple):
    orders: Ints  # their numbers in the whole
    instance: Instance


def split(instance: Instance, orders_each: int) -> list[Subplant]:
    """No subplants at all where there would be fewer than two. Orders are dealt out in turn, by due date."""
    count = min(instance.orders // orders_each, int(instance.free.max()) // FEWEST_SHAFTS)
    if count < 2 or not instance.size.any():
        return []
    by_due_date = np.lexsort((instance.size, instance.costs.due))
    books = [by_due_date[first::count] for first in range(count)]
    work_before = np.cumsum([0, *(instance.size[orders].sum() for orders in books)])

    def share(shafts: Ints, low: int, high: int) -> Ints:
        """Rounded so that the shares add up to the whole."""
        shares: Ints = shafts * high // work_before[-1] - shafts * low // work_before[-1]
        return shares

    subplants = []
    for orders, work in zip(books, pairwise(work_before), strict=True):
        lanes = replace(instance.lanes, counts=share(instance.lanes.counts, *work))
        subplants.append(
            Subplant(orders, replace(instance.only(orders), free=share(instance.free, *work), lanes=lanes))
        )
    return subplants


def joined(instance: Instance, parts: Sequence[tuple[Ints, Draft]]) -> Draft:
    """The draft of the whole, from drafts for some of its orders each. Orders in none of them are declined."""
    starts, runs = Starts.unplaced(instance), []
    for orders, draft in parts:
        sides, own_runs = sides_of(orders), draft.runs.copy()
        starts.day[sides], starts.lane[sides] = draft.starts
        own_runs[:, SIDE] = sides[own_runs[:, SIDE]]
        runs.append(own_runs)
    return new_draft(instance, starts, np.concatenate(runs))
