"""The cooling schedule that both local searches follow."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from numpy.typing import NDArray

from scheduler.solver.runtime.clock import Clock

MOST_MOVES_A_ROUND = 10_000  # a round is not interrupted, and takes about 20 ms at most
LEAST_ROUNDS = 100
SHARE_OF_DESCENT = 0.1
BYTES_COPIED_A_MOVE = 400  # copying this much takes a small part of a move's time
# The clock steers only once this share of its time has gone, so that ample time always gives the same plan.
SHARE_BEFORE_HURRY = 0.1


class Cooling(NamedTuple):
    """`least_moves` are made even with no time left."""

    hottest: float
    coldest: float
    moves: int
    least_moves: int


def cool(step: Callable[[int, float], float], state: Sequence[NDArray[Any]], cooling: Cooling, clock: Clock) -> None:
    """Anneals, and ends with a descent from the best state that it saved. That is never worse than the first.

    `step` makes so many moves at a temperature, changes the arrays of `state`, and returns the change in cost.
    """
    moves = max(1, min(MOST_MOVES_A_ROUND, cooling.moves // LEAST_ROUNDS))
    saved, moves_between_saves = (
        [array.copy() for array in state],
        sum(each.nbytes for each in state) // BYTES_COPIED_A_MOVE,
    )
    done, saved_at, above_saved = 0, 0, 0.0
    annealing = clock.share(1 - SHARE_OF_DESCENT)
    seconds = annealing.left
    while done < cooling.moves and (left := annealing.left):
        progress = max(done / cooling.moves, 1 - left / seconds / (1 - SHARE_BEFORE_HURRY))
        above_saved += step(moves, cooling.hottest * (cooling.coldest / cooling.hottest) ** progress)
        done += moves
        if above_saved <= 0 and done - saved_at >= moves_between_saves:
            _copy(state, saved)
            saved_at, above_saved = done, 0.0
    if above_saved > 0:
        _copy(saved, state)

    end = done + SHARE_OF_DESCENT * cooling.moves
    while done < cooling.least_moves or (done < end and clock.left):
        step(moves, 0.0)
        done += moves


def _copy(sources: Sequence[NDArray[Any]], targets: Sequence[NDArray[Any]]) -> None:
    for source, target in zip(sources, targets, strict=True):
        target.data.cast("B")[:] = source.data.cast("B")  # numpy would copy records field by field
