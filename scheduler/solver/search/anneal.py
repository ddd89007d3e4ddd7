"""Simulated annealing over the orders' deadlines, in which the capacity may be violated at a price.

The violation has two parts: the overload, and the backlog, which is overload carried forward from day to day until idle
shafts take it up. The second shows the search which way a remedy lies.

A move is judged twice. Its effect on the slack rejects most at once. The rest are carried out in the schedule, which is
then repaired, and are undone if too much violation is left.
"""

from math import log
from typing import NamedTuple

import numpy as np

from scheduler.solver.model.arrays import Floats, Ints
from scheduler.solver.runtime.jit import Seed, below, compiled, inlined, inner, uniform
from scheduler.solver.search.deadlines import COUNTS, Deadlines, add_demand, choose, first_day, recount
from scheduler.solver.search.moves import FROM, MOST_MOVED, ORDER, TO, propose
from scheduler.solver.search.paths import Paths
from scheduler.solver.search.placing import lift_side, place_side
from scheduler.solver.search.record import Record, save
from scheduler.solver.search.repair import repair
from scheduler.solver.search.schedule import (
    DEADLINE,
    READY,
    STAGE1,
    WORK,
    Schedule,
    excess,
    keep_changes,
    undo_changes,
)

NEAR = 8  # days beyond a move in which the repair looks for idle shafts
MARGIN = 6  # days beyond a move in which it also lessens any overload
SHARE_LOOKING_FAR = 0.02


class Stage(NamedTuple):
    """The terms of the objective at one stage of a run."""

    temperature: float
    price_share: float  # how much of the daily prices each order pays, beside its own cost
    overload_weight: float  # for each shaft-day of overload
    backlog_weight: float  # a factor on `Scratch.backlog_price`
    most_reduced_cost: float
    tidy_share: float
    evictions: int


class Scratch(NamedTuple):
    backlog_price: Floats  # by day: for each shaft-day of backlog
    backlog: Ints  # by day
    demand: Ints  # [day, count]: how much more a move demands by then
    move: Ints


def new_scratch(horizon: int) -> Scratch:
    return Scratch(
        np.zeros(horizon), *(np.zeros(shape, np.int64) for shape in (horizon, (horizon, COUNTS), (MOST_MOVED, 3)))
    )


@compiled
def anneal(
    schedule: Schedule,
    deadlines: Deadlines,
    paths: Paths,
    record: Record,
    scratch: Scratch,
    orders: Ints,
    stage: Stage,
    moves: int,
    seed: Seed,
) -> None:
    """Tries `moves` moves, each led by one of `orders`, and updates `record`."""
    move, horizon = scratch.move, len(deadlines.slack)
    cost, violation, changed = 0.0, 0.0, True
    for option in deadlines.chosen:
        cost += deadlines.cost[option]
    for number in range(moves + 1):
        if changed:
            violation = _violation(schedule, scratch, stage, np.bool_(True))
            if not violation and cost < record.cost[0] * (1 - 1e-13):
                save(record, schedule, deadlines, cost)
        if number == moves:
            break
        order, changed = orders[below(seed, len(orders))], False
        tidies = violation > 0 and uniform(seed) < stage.tidy_share
        if tidies:
            move[0, ORDER], move[0, FROM], move[0, TO] = order, deadlines.chosen[order], deadlines.chosen[order]
        moved = 1 if tidies else propose(deadlines, order, stage.most_reduced_cost, seed, move)
        if not moved:
            continue
        rise, reduced_rise, first, last = 0.0, 0.0, horizon, 0
        for row in range(moved):
            source, target = move[row, FROM], move[row, TO]
            rise += deadlines.cost[target] - deadlines.cost[source]
            reduced_rise += deadlines.reduced_cost[target] - deadlines.reduced_cost[source]
            first = min(first, first_day(deadlines, move[row, ORDER], min(source, target)))
            last = max(last, min(horizon - 1, deadlines.day[max(source, target)]))
        allowed = -stage.temperature * log(1 - uniform(seed)) - rise - stage.price_share * (reduced_rise - rise)
        more_backlog, more_overload, overload = _estimate(schedule, deadlines, scratch, moved, first, last)
        most = (allowed - stage.backlog_weight * more_backlog) / stage.overload_weight
        if more_overload > most or (tidies and not overload):
            continue

        reach = horizon if uniform(seed) < SHARE_LOOKING_FAR else NEAR
        changed = _carry_out(schedule, deadlines, paths, move, moved, last, reach, most, stage.evictions, seed)
        changed = changed and _violation(schedule, scratch, stage, np.bool_(False)) - violation <= allowed
        if not changed:
            undo_changes(schedule)
            continue
        keep_changes(schedule)
        cost += rise
        for row in range(moved):
            choose(deadlines, move[row, ORDER], move[row, TO])
        for day in range(first, last + 1):
            for count in range(COUNTS):
                deadlines.slack[day, count] -= scratch.demand[day, count]


@compiled
def impose(
    schedule: Schedule, deadlines: Deadlines, paths: Paths, scratch: Scratch, orders: Ints, options: Ints, seed: Seed
) -> None:
    """Gives each of `orders` its option, whatever overload that leaves. An order that has no place keeps its own."""
    move, horizon = scratch.move, len(deadlines.slack)
    moved = min(1, len(orders))  # not a constant, for which numba would compile the repair a second time
    for place in range(len(orders)):
        order, option = orders[place], options[place]
        move[0, ORDER], move[0, FROM], move[0, TO] = order, deadlines.chosen[order], option
        last = min(horizon - 1, max(deadlines.day[option], schedule.sides[2 * order, DEADLINE]))
        if _carry_out(schedule, deadlines, paths, move, moved, last, horizon, np.inf, 0 * moved, seed):
            deadlines.chosen[order] = option
            keep_changes(schedule)
        else:
            undo_changes(schedule)
    recount(deadlines)


@inlined
def _violation(schedule: Schedule, scratch: Scratch, stage: Stage, keep: np.bool_) -> float:
    """The weighted overload and backlog. `keep` is a NumPy bool, as numba compiles once for each Python constant."""
    overload, backlog, paid = 0, 0, 0.0
    for day in range(len(scratch.backlog)):
        overload += max(0, excess(schedule, day))
        backlog = max(0, backlog + excess(schedule, day))
        paid += scratch.backlog_price[day] * backlog
        if keep:
            scratch.backlog[day] = backlog
    return stage.overload_weight * overload + stage.backlog_weight * paid


@inlined
def _estimate(
    schedule: Schedule, deadlines: Deadlines, scratch: Scratch, moved: int, first: int, last: int
) -> tuple[float, int, int]:
    """Hopeful guesses at the rise in the backlog's price and in the overload, and the overload on those days now."""
    move, demand, slack = scratch.move, scratch.demand, deadlines.slack
    for day in range(first, last + 1):
        demand[day, 0] = demand[day, 1] = 0
    for row in range(moved):
        add_demand(deadlines, move[row, ORDER], move[row, TO], 1, last, demand)
        add_demand(deadlines, move[row, ORDER], move[row, FROM], -1, last, demand)
    rise, most_lacking, most_backlog, most_freed, overload = 0.0, 0, 0, 0, 0
    for day in range(first, last + 1):
        lacking = max(0, demand[day, 0] - slack[day, 0], demand[day, 1] - slack[day, 1])
        backlog, freed = scratch.backlog[day], max(0, -demand[day, 0], -demand[day, 1])
        rise += scratch.backlog_price[day] * max(lacking - backlog, -freed)
        most_lacking, most_backlog = max(most_lacking, lacking), max(most_backlog, backlog)
        most_freed, overload = max(most_freed, freed), overload + max(0, excess(schedule, day))
    return rise, max(most_lacking - max(overload, most_backlog), -min(overload, most_freed)), overload


@inner
def _carry_out(
    schedule: Schedule,
    deadlines: Deadlines,
    paths: Paths,
    move: Ints,
    moved: int,
    last: int,
    reach: int,
    most: float,
    evictions: int,
    seed: Seed,
) -> bool:
    """Makes the move and repairs it. False means that it must be undone, as where it adds over `most` overload."""
    horizon, first = len(deadlines.slack), last
    before = _overload(schedule, 0, horizon - 1)
    for row in range(moved):
        for side in range(2 * move[row, ORDER], 2 * move[row, ORDER] + 2):
            if schedule.sides[side, DEADLINE] >= 0 and schedule.sides[side, WORK]:
                first = min(first, schedule.sides[side, READY] - schedule.sides[side, STAGE1])
            lift_side(schedule, side)
    for row in range(moved):
        deadline = deadlines.day[move[row, TO]]
        for side in range(2 * move[row, ORDER], 2 * move[row, ORDER] + 2 if deadline < horizon else 0):
            first = min(first, place_side(schedule, side, deadline, seed))
            if first < 0:
                return False
    first, last = max(0, first - MARGIN), min(horizon - 1, last + MARGIN)
    elsewhere = _overload(schedule, 0, first - 1) + _overload(schedule, last + 1, horizon - 1)
    return repair(schedule, paths, first, last, reach, most + before - elsewhere, evictions, seed)


@inlined
def _overload(schedule: Schedule, first: int, last: int) -> int:
    total = 0
    for day in range(first, last + 1):
        total += max(0, excess(schedule, day))
    return total
