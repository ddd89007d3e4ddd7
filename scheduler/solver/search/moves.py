"""The changes that annealing tries: one order to another deadline, with up to three that make room or fill the gap."""

from math import exp

from scheduler.solver.model.arrays import Ints
from scheduler.solver.runtime.jit import Seed, below, inlined, uniform
from scheduler.solver.search.deadlines import NOBODY, Deadlines

ORDER, FROM, TO = range(3)  # the columns of a move. The last two are options
MOST_MOVED = 4
REACH = 2  # a partner is due within this many days of where the order goes


@inlined
def propose(deadlines: Deadlines, order: int, most_reduced_cost: float, seed: Seed, move: Ints) -> int:
    """Writes a row of `move` for each order moved, and returns how many; 0 if the draw came to nothing.

    No order goes to an option whose reduced cost is more than `most_reduced_cost` above that of its present one.
    """
    source, last = deadlines.chosen[order], deadlines.first[order + 1] - 1
    steps = 1 if uniform(seed) < 0.7 else 1 + int(exp(2.5 * uniform(seed)))
    target = max(deadlines.first[order], source - steps) if uniform(seed) < 0.5 else min(last, source + steps)
    if target == source or deadlines.reduced_cost[target] - deadlines.reduced_cost[source] > most_reduced_cost:
        return 0
    move[0, ORDER], move[0, FROM], move[0, TO] = order, source, target

    draw = uniform(seed)
    moved = 1 + (draw > 0.15) + (draw > 0.6) + (draw > 0.9)
    for row in range(1, moved):
        # A further partner goes the same way as the last, or carries on from where that one arrived.
        chained = row > 1 and uniform(seed) < 0.5
        around = deadlines.day[move[row - 1, TO] if chained else target]
        towards = deadlines.day[move[row - 1, FROM] if chained and uniform(seed) < 0.5 else source]
        if not _add_partner(deadlines, around, towards, most_reduced_cost, seed, move, row):
            return 0
    return moved


@inlined
def _add_partner(
    deadlines: Deadlines, around: int, towards: int, most_reduced_cost: float, seed: Seed, move: Ints, row: int
) -> bool:
    horizon = len(deadlines.slack)
    for _ in range(6):
        day = around + below(seed, 2 * REACH + 1) - REACH if around < horizon else around
        if not 0 <= day <= horizon or deadlines.first_due[day] == NOBODY:
            continue
        count, order = 0, deadlines.first_due[day]
        while order != NOBODY:
            count, order = count + 1, deadlines.next_due[order]
        order = deadlines.first_due[day]
        for _ in range(below(seed, count)):
            order = deadlines.next_due[order]

        source, first, last = deadlines.chosen[order], deadlines.first[order], deadlines.first[order + 1] - 1
        aim = towards - below(seed, 5) if towards < horizon else towards
        target = source + 1 if towards > around else source - 1
        while towards > around and target < last and deadlines.day[target] < aim:
            target += 1
        while towards <= around and target > first and deadlines.day[target - 1] >= aim:
            target -= 1
        usable = first <= target <= last and deadlines.may_move[order]
        for taken in range(row):
            usable &= move[taken, ORDER] != order
        if usable and deadlines.reduced_cost[target] - deadlines.reduced_cost[source] <= most_reduced_cost:
            move[row, ORDER], move[row, FROM], move[row, TO] = order, source, target
            return True
    return False
