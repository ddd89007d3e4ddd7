"""Finds the first value that is good enough, where each test is a solve that may run out of time."""

from collections.abc import Callable, Sequence
from datetime import date
from typing import TypeVar

from scheduler.analysis.effort import Effort

Value = TypeVar("Value", int, date)

FIRST_TEST_SECONDS = 0.5
FIRST_TEST_SECONDS_PER_SHAFT_DAY = 3e-5  # on a large book, a shorter solve would not get as far as searching
GROWTH = 4
SHORTEST_TEST_SECONDS = 0.02


def narrow(
    open_values: Callable[[], Sequence[Value]], test: Callable[[Value, Effort], None], effort: Effort, shaft_days: int
) -> None:
    """Bisects until no value is open, or the time limit has passed.

    `open_values` gives, in rising order, those that are neither ruled out nor known to be good enough. A value that
    `test` leaves open is passed over, and the next round returns to it with more time: so one hard test does not hold
    up a good answer. `shaft_days` is the size of the book.
    """
    clock = effort.start_clock()
    seconds = max(FIRST_TEST_SECONDS, FIRST_TEST_SECONDS_PER_SHAFT_DAY * shaft_days)
    while values := open_values():
        while values:
            share = clock.left / len(values).bit_length()
            if share < SHORTEST_TEST_SECONDS:
                return
            middle = values[len(values) // 2]
            test(middle, effort.limited_to(min(seconds, share)))
            still_open = open_values()
            floor = middle if middle in still_open else None
            values = [value for value in still_open if value >= values[0] and (floor is None or value > floor)]
        seconds *= GROWTH
