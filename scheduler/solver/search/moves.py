"""The changes that annealing tries: one order to another deadline, with up to three that make room or fill the gap."""

from math import exp
from typing import NamedTuple

import numpy as np

from scheduler.solver.instance import Floats, Instance, Ints
from scheduler.solver.runtime.jit import Seed, below, inner, uniform
from scheduler.solver.search.fill import Fill

ORDER, FROM, TO = range(3)  # the columns of a move
MOST_MOVED = 4
REACH = 2  # a partner is due within this many days of where the order goes


class Book(NamedTuple):
    period: int
    dates: Ints  # by day: calendar days since day 0
    day_of: Ints  # by calendar days since day 0: the last working day until then
    due: Ints  # by order: calendar days since day 0
    weight: Floats
    size: Ints
    earliest: Ints
    latest: Ints
    price: Floats  # by day: roughly what a shaft-day is worth if it must be done by then


def new_book(instance: Instance, earliest: Ints, price: Floats) -> Book:
    dates = instance.dates[:-1] - instance.dates[0]
    due_day = np.searchsorted(instance.dates[:-1], instance.due, side="right") - 1
    return Book(
        period=instance.period,
        dates=dates,
        day_of=np.searchsorted(dates, np.arange(dates[-1] + 1), side="right") - 1,
        due=instance.due - instance.dates[0],
        weight=instance.weight,
        size=instance.size,
        earliest=earliest,
        latest=np.where(instance.marked, due_day, instance.horizon - 1),
        price=price,
    )


@inner
def periods_late(book: Book, order: int, day: int) -> int:
    days = book.dates[day] - book.due[order]
    return 0 if days <= 0 else int((days + book.period - 1) // book.period)


@inner
def _deadline(book: Book, order: int, periods: int) -> int:
    """The last day at that lateness, or -1 if the order cannot or may not end then."""
    calendar_day = book.due[order] + periods * book.period
    day = book.day_of[min(calendar_day, len(book.day_of) - 1)] if calendar_day >= 0 and periods >= 0 else -1
    return int(day) if book.earliest[order] <= day <= book.latest[order] else -1


@inner
def propose(fill: Fill, book: Book, order: int, seed: Seed, move: Ints) -> int:
    """Writes a row of `move` for each order moved, and returns how many; 0 if the draw came to nothing."""
    source, last_day = fill.deadline[order], len(book.dates) - 1
    late = periods_late(book, order, source)
    steps = 1 if uniform(seed) < 0.7 else 1 + int(exp(2.5 * uniform(seed)))
    if uniform(seed) < 0.5:
        target = _deadline(book, order, max(0, late - steps))
    else:
        target = _deadline(book, order, max(late + steps, periods_late(book, order, min(source + 1, last_day))))
    if target < 0 or target == source:
        return 0
    move[0, ORDER], move[0, FROM], move[0, TO] = order, source, target

    draw = uniform(seed)
    moved = 1 + (draw > 0.15) + (draw > 0.6) + (draw > 0.9)
    for row in range(1, moved):
        # A further partner goes the same way as the last, or carries on from where that one arrived.
        chained = row > 1 and uniform(seed) < 0.5
        around = move[row - 1, TO] if chained else target
        towards = move[row - 1, FROM] if chained and uniform(seed) < 0.5 else source
        partner = _partner(fill, book, around, towards < around, seed, move, row)
        if partner < 0:
            return 0
        day = fill.deadline[partner]
        now, there = periods_late(book, partner, day), periods_late(book, partner, max(0, towards - below(seed, 5)))
        new_day = _deadline(book, partner, max(there, now + 1) if towards > around else min(there, now - 1))
        if new_day < 0 or new_day == day:
            return 0
        move[row, ORDER], move[row, FROM], move[row, TO] = partner, day, new_day
    return moved


@inner
def _partner(fill: Fill, book: Book, around: int, must_be_late: bool, seed: Seed, move: Ints, taken: int) -> int:
    for _ in range(6):
        day = around + below(seed, 2 * REACH + 1) - REACH
        if not 0 <= day < len(book.dates) or fill.first_due[day] < 0:
            continue
        count, order = 0, fill.first_due[day]
        while order >= 0:
            count, order = count + 1, fill.next_due[order]
        order = fill.first_due[day]
        for _ in range(below(seed, count)):
            order = fill.next_due[order]
        usable = not must_be_late or book.dates[day] > book.due[order]
        for row in range(taken):
            usable &= move[row, ORDER] != order
        if usable:
            return int(order)
    return -1
