"""Backward fill: how far a set of deadlines is from being met.

Days are walked from last to first. A side joins on its deadline. Shafts go first to the stage 1 of sides whose stage 2
is all placed, then to stage 2, shortest remaining first, and last to sides that need no stage 1. Shafts that find no
work use up the plant's slack. Once that is gone they run up a debt: they work for sides that have not yet joined, which
is work done after its deadline. Deadlines without debt on any day can be met.

The slack that the first days are sure to waste is held back until then. Otherwise the debt for it would show only on
those days, and no single move would lessen it.

The state before each day is kept. A changed deadline is then tried from its own day on, and only until the fill is
back in a state that it was in before.
"""

from typing import NamedTuple

import numpy as np

from scheduler.solver.instance import NEEDS_STAGE1, Floats, Instance, Ints
from scheduler.solver.runtime.jit import compiled, inner
from scheduler.solver.search.wave import Wave, new_wave, plan_wave

MOST_SIZES_KEPT = 128

# The columns of a state. By rank, the backlog and then all the work left of sides that need no stage 1 follow. Last
# come pairs of (remaining work, sides), the longest first.
SLACK, DEBT, WAITING, UNPLACED, RUNNING, SIZES, BACKLOG = range(7)


class Fill(NamedTuple):
    stage1_days: int
    free: Ints  # by day
    lanes: Ints  # [lane, day]
    plain: Ints  # by last day of a stage 1: 1 if the same shafts are free throughout it, all in lane 0
    work: Ints  # by side
    rank: Ints  # by side: its index in `releases`, or NEEDS_STAGE1
    releases: Ints  # the ready days of sides that need no stage 1, the latest first
    wave: Wave
    keep: Ints  # by day: how many stage 1s are kept back to start before it, if more than the wave
    interest: Floats  # by day: the charge for each shaft-day of debt
    deadline: Ints  # by order
    first_due: Ints  # by day: an order with that deadline, or -1
    next_due: Ints  # by order: another with the same deadline, or -1
    states: Ints  # [day]: the state once `day` is filled. SIZES is -1 where it was too large to keep
    starts: Ints  # [day, lane], and the day's total in a last column
    state: Ints  # scratch
    trial_starts: Ints  # scratch


def new_fill(instance: Instance, interest: Floats) -> Fill:
    horizon, days, lanes = instance.horizon, instance.stage1_days, instance.lanes.counts
    under_way = instance.ready != NEEDS_STAGE1
    releases = np.unique(instance.ready[under_way & (instance.work > 0)])[::-1].copy()
    changes = np.cumsum(np.diff(instance.free, prepend=0) != 0)
    narrow = np.concatenate([[0], np.cumsum(lanes[0] < instance.free)])
    first = np.maximum(0, np.arange(horizon) - max(1, days) + 1)
    rank = np.where(under_way, np.searchsorted(-releases, -instance.ready), NEEDS_STAGE1)
    head = BACKLOG + 2 * len(releases)
    states = np.zeros((horizon + 1, head + 2 * MOST_SIZES_KEPT), np.int64)
    states[:horizon, SIZES] = -1
    wave = new_wave(instance, releases)
    states[horizon, SLACK] = instance.free.sum() - instance.size.sum() - wave.waste
    states[horizon, UNPLACED] = np.count_nonzero(~under_way)
    states[horizon, head - len(releases) : head] = [instance.work[instance.ready == day].sum() for day in releases]
    return Fill(
        stage1_days=days,
        free=instance.free,
        lanes=lanes,
        plain=((changes == changes[first]) & (narrow[1:] == narrow[first])).astype(np.int64),
        work=instance.work,
        rank=rank,
        releases=releases,
        wave=wave,
        keep=np.zeros(horizon, np.int64),
        interest=interest,
        deadline=np.full(instance.orders, -1, np.int64),
        first_due=np.full(horizon, -1, np.int64),
        next_due=np.full(instance.orders, -1, np.int64),
        states=states,
        starts=np.zeros((horizon + 1, len(lanes) + 1), np.int64),
        state=np.zeros(head + 4 * instance.orders + 4, np.int64),
        trial_starts=np.zeros((horizon + 1, len(lanes) + 1), np.int64),
    )


def load(fill: Fill, deadline: Ints, keep: Ints) -> None:
    fill.deadline[:], fill.keep[:] = deadline, keep
    orders = np.argsort(deadline, kind="stable")
    is_last = np.diff(deadline[orders], append=-1) != 0
    fill.next_due[orders] = np.where(is_last, -1, np.roll(orders, -1))
    fill.first_due[:] = -1
    fill.first_due[deadline[orders[is_last]]] = orders[np.roll(is_last, 1)]
    refill(fill, len(keep) - 1, 0, np.inf, np.True_)


@inner
def set_deadline(fill: Fill, order: int, day: int) -> None:
    """Takes effect with the next `refill`."""
    earlier = fill.first_due[fill.deadline[order]]
    if earlier == order:
        fill.first_due[fill.deadline[order]] = fill.next_due[order]
    else:
        while fill.next_due[earlier] != order:
            earlier = fill.next_due[earlier]
        fill.next_due[earlier] = fill.next_due[order]
    fill.next_due[order] = fill.first_due[day]
    fill.first_due[day], fill.deadline[order] = order, day


@inner
def interest_due(fill: Fill, first: int, last: int) -> float:
    total = 0.0
    for day in range(first, last + 1):
        total += fill.interest[day] * fill.states[day, DEBT]
    return total


@compiled
def refill(fill: Fill, last: int, first: int, allowed: float, record: np.bool_) -> float:
    """The rise in interest after a change to the days from `first` to `last`.

    It is infinite where it will probably pass `allowed`. Without `record` the fill stays as it was; that flag is a
    NumPy bool because numba compiles once for each Python constant. This is the innermost loop, so it is one function.
    """
    days, total, left = fill.stage1_days, len(fill.lanes), BACKLOG + len(fill.releases)
    head, wave = left + len(fill.releases), fill.wave.started_before
    state, states, starts = fill.state, fill.states, fill.trial_starts
    while states[last + 1, SIZES] < 0:
        last += 1
    for column in range(head + 2 * states[last + 1, SIZES]):
        state[column] = states[last + 1, column]
    for day in range(max(0, last - days + 2), last + 2):
        for lane in range(total + 1):
            starts[day, lane] = fill.starts[day, lane]
    slack, debt = state[SLACK], state[DEBT]
    waiting, unplaced, running = state[WAITING], state[UNPLACED], state[RUNNING]
    rise, near = 0.0, max(0, first - days)
    hope = interest_due(fill, near, last)  # what nearby days may yet shed
    end = head + 2 * state[SIZES]
    differs_from = last + 2  # the earliest day on which other stage 1s start than before

    for day in range(last, -1, -1):
        order = fill.first_due[day]
        while order >= 0:
            for side in range(2 * order, 2 * order + 2):
                if fill.rank[side] == NEEDS_STAGE1:
                    end = _join(state, head, end, fill.work[side])
                elif fill.work[side]:
                    state[BACKLOG + fill.rank[side]] += fill.work[side]
            order = fill.next_due[order]

        running -= starts[day + 1, total]
        start = day - days + 1
        if days and start >= 0:
            if unplaced - waiting < fill.wave.most_before[len(wave) - 1]:  # else enough are still to come
                plan_wave(fill.wave, state[left:head], fill.keep)
            keep = max(fill.keep[start], wave[min(start, len(wave) - 1)])
            placed = max(0, min(waiting, unplaced - keep, fill.free[day] - running))
            for lane in range(total):
                starts[start, lane] = 0
            if fill.plain[day]:
                starts[start, 0] = placed
            elif placed:
                placed = _place_in_lanes(fill, start, placed)
            starts[start, total] = placed
            waiting, unplaced, running = waiting - placed, unplaced - placed, running + placed
            for lane in range(total + 1):
                if starts[start, lane] != fill.starts[start, lane]:
                    differs_from = start
                    if record:
                        fill.starts[start, lane] = starts[start, lane]

        shafts = fill.free[day] - running + debt
        while shafts and end > head:
            work = state[end - 2]
            if work * state[end - 1] <= shafts:
                shafts -= work * state[end - 1]
                waiting += state[end - 1]
                end -= 2
                continue
            while work <= shafts:
                shafts, waiting = shafts - work, waiting + 1
                state[end - 1] -= 1
            if shafts:
                state[end - 1] -= 1
                end += 2 * (state[end - 1] > 0)
                state[end - 2], state[end - 1], shafts = work - shafts, 1, 0
        for rank in range(len(fill.releases)):
            if fill.releases[rank] <= day:
                done = min(shafts, state[BACKLOG + rank])
                state[BACKLOG + rank] -= done
                state[left + rank] -= done
                shafts -= done
        if day == len(wave) - 2:
            slack += fill.wave.waste
        debt = max(0, shafts - slack)
        slack -= shafts - debt
        rise += fill.interest[day] * (debt - states[day, DEBT])
        if day >= near:
            hope -= fill.interest[day] * states[day, DEBT]
        if rise - hope > allowed:
            return np.inf

        may_be_as_before = day <= first and differs_from > day and slack == states[day, SLACK]
        if may_be_as_before or record:
            state[SLACK], state[DEBT] = slack, debt
            state[WAITING], state[UNPLACED], state[RUNNING] = waiting, unplaced, running
            state[SIZES] = (end - head) // 2
            if may_be_as_before and _is_kept(state, end, states, day):
                break
            if record:
                for column in range(min(end, states.shape[1])):
                    states[day, column] = state[column]
                if end > states.shape[1]:
                    states[day, SIZES] = -1
    return rise


@inner
def _join(state: Ints, head: int, end: int, work: int) -> int:
    place = end
    while place > head and state[place - 2] < work:
        place -= 2
    if place > head and state[place - 2] == work:
        state[place - 1] += 1
        return end
    for column in range(end - 1, place - 1, -1):
        state[column + 2] = state[column]
    state[place], state[place + 1] = work, 1
    return end + 2


@inner
def _place_in_lanes(fill: Fill, start: int, wanted: int) -> int:
    """Starts up to `wanted` stage 1s on `start`, and returns how many."""
    starts, total, running = fill.trial_starts, len(fill.lanes), 0
    starts[start, total] = 0
    for day in range(start, start + fill.stage1_days):
        running += starts[day, total]
        wanted = min(wanted, fill.free[day] - running)
    placed = 0
    for lane in range(total - 1, -1, -1):
        count, running = wanted - placed, 0
        for day in range(start, start + fill.stage1_days):
            running += starts[day, lane]
            count = min(count, fill.lanes[lane, day] - running)
            if count <= 0:
                break
        starts[start, lane] = count
        placed += count
    return placed


@inner
def _is_kept(state: Ints, end: int, states: Ints, day: int) -> bool:
    column = 0
    while column < end and state[column] == states[day, column]:
        column += 1
    return column == end
