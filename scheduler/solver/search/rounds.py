"""Decides what to anneal next, and for how long."""

from collections.abc import Iterator
from itertools import count
from time import monotonic

import numpy as np

from scheduler.solver.backward import draft_from_counts
from scheduler.solver.best import Best
from scheduler.solver.draft import UNPLACED, Draft, walk
from scheduler.solver.instance import Ints
from scheduler.solver.runtime.clock import Clock
from scheduler.solver.runtime.jit import new_seed
from scheduler.solver.search.anneal import Heat, Record, anneal, new_move
from scheduler.solver.search.fill import load, new_fill
from scheduler.solver.search.moves import new_book
from scheduler.solver.search.prices import Prices
from scheduler.solver.search.sequence import anneal_sequence

SECONDS_PER_SLICE = 0.02
FIRST_MOVES_PER_ORDER = 200
STRETCH_MOVES_PER_ORDER = 150
STRETCH_DAYS, FEWEST_IN_STRETCH = 24, 12
HOTTEST = 0.08  # as a share of a typical order's penalty for one period. Runs differ by a factor of 2 either way
COOLING = 6.0
SOFTEST, STRICTEST = 0.6, 3000.0
LEAST_INTEREST = 5.0  # as a multiple of the daily fall of a price that fell evenly to 0
OPENING_STAGES = 4  # stage 1s are kept back during the first few lengths of that stage


class Search:
    """Rounds of doubling length. Each anneals the whole book, and then stretches of days of the best deadlines so far.

    The first gets the large choices right: it starts from what the orders choose at the daily prices, since small moves
    would take long to send an order months back. The second gains from each stretch separately, which a single run of
    a large book cannot.
    """

    def __init__(self, best: Best, prices: Prices, clock: Clock, seed: int) -> None:
        self._best, self._prices, self._clock = best, prices, clock
        self._instance = instance = best.instance
        self._rng, self._seed = np.random.default_rng(seed % 2**64), new_seed(seed)
        price = prices.by_deadline()
        top = max(price[0], prices.typical)
        interest = -np.diff(price, prepend=price[0]) + LEAST_INTEREST * top * instance.free.max() / instance.size.sum()
        interest[0] = top  # debt that is left at the end is work that never fits
        self._fill = new_fill(instance, interest)
        self._book = new_book(instance, best.earliest, price)
        self._move = new_move(instance.horizon)
        self._opening = (
            int(np.argmax(instance.free > 0)) + OPENING_STAGES * instance.stage1_days if instance.stage1_days else 0
        )
        self._record = Record(
            np.array([np.inf]),
            instance.last_day_at_same_penalty(best.draft.completion),
            np.zeros(instance.horizon, np.int64),
            np.zeros(instance.lanes.counts.shape, np.int64),
        )
        self._offered, self._adopted, self._next_offer = np.inf, best.draft, 0.0
        self._moves_per_second = 2e5
        self._everything = np.arange(instance.orders)

    def first_round(self) -> Iterator[None]:
        """Yields every few hundredths of a second."""
        yield from self._round(0)

    def further_rounds(self) -> Iterator[None]:
        """Without end."""
        for number in count(1):
            yield from self._round(number)

    def _round(self, number: int) -> Iterator[None]:
        instance = self._instance
        moves = FIRST_MOVES_PER_ORDER * 2 ** min(number, 22) * instance.orders
        calendar_days = (instance.dates[-1] - instance.dates[0]) * instance.size.mean() / instance.free.sum()
        if calendar_days > instance.period and instance.orders > 1:
            yield from self._anneal_sequence(moves)
        self._adopt(self._best.draft)
        whole = min(moves, int(0.6 * self._clock.left * self._moves_per_second))
        yield from self._anneal(self._everything, whole)
        self._offer()
        while number and moves > 0:
            orders = self._stretch()
            moves -= (stretch_moves := STRETCH_MOVES_PER_ORDER * len(orders))
            yield from self._anneal(orders, stretch_moves)
        yield

    def _stretch(self) -> Ints:
        """The orders whose deadlines lie nearest to that of a random one."""
        deadline = self._record.deadline
        distance = np.abs(deadline - self._rng.choice(deadline))
        fewest = np.sort(distance)[: FEWEST_IN_STRETCH + 1][-1]
        return np.flatnonzero(distance <= max(fewest, STRETCH_DAYS / 2 * 2 ** self._rng.uniform(-1, 1)))

    def _anneal(self, orders: Ints, moves: int) -> Iterator[None]:
        keep_days = self._load_start(orders)
        hottest = self._typical_weight(orders) * HOTTEST * 2 ** self._rng.uniform(-1, 1)
        done = 0
        while done < moves:
            share, began = done / moves, monotonic()
            heat = Heat(hottest / COOLING**share, SOFTEST * (STRICTEST / SOFTEST) ** share**3, credit=1 - share)
            step = max(50, min(moves // 25, int(SECONDS_PER_SLICE * self._moves_per_second)))
            anneal(self._fill, self._book, orders, keep_days, heat, step, self._seed, self._move, self._record)
            done += step
            seconds = max(1e-6, monotonic() - began)
            self._moves_per_second += min(1.0, seconds / 0.1) * (step / seconds - self._moves_per_second)
            if began >= self._next_offer or self._clock.left < 2 * SECONDS_PER_SLICE:
                self._offer()
            yield

    def _load_start(self, orders: Ints) -> int:
        """Starts a run. Returns on how many first days it may keep more stage 1s back than the first wave.

        That matters most in a running plant and where stage 2 is shorter than stage 1, and else distracts a whole run.
        """
        instance, record, days = self._instance, self._record, self._instance.stage1_days
        whole = orders is self._everything
        matters = instance.work.mean() < days or len(self._fill.releases)
        varies_keep = self._rng.random() < (0.7 if matters else 0.0 if whole else 0.2)
        deadline = self._prices.cheapest_deadlines() if whole else record.deadline
        load(self._fill, deadline, np.zeros_like(record.keep) if whole and not varies_keep else record.keep)
        in_opening = varies_keep and record.deadline[orders].min() < self._opening + days
        return min(self._opening, instance.horizon - days) if in_opening else 0

    def _anneal_sequence(self, moves: int) -> Iterator[None]:
        instance = self._instance
        day_reached = np.searchsorted(np.cumsum(instance.free), np.arange(instance.size.sum() + 1))
        sequence = np.argsort(self._best.draft.completion, kind="stable")
        found, least = sequence.copy(), np.array([np.inf])
        periods = np.mean(np.diff(instance.dates[day_reached[[0, -1]]])) / instance.period / instance.orders
        hottest = self._typical_weight(sequence) * max(1.0, periods) * 2 ** self._rng.uniform(-1, 2)
        moves = min(moves, int(0.2 * self._clock.left * self._moves_per_second) + 1)
        step = max(50, min(moves // 25, 50_000))
        for done in range(0, moves, step):
            temperature = float(hottest * 0.01 ** (done / moves))
            anneal_sequence(self._book, day_reached, sequence, temperature, step, self._seed, found, least)
            yield
        self._best.offer(walk(instance, found))

    def _typical_weight(self, orders: Ints) -> float:
        weight = self._instance.weight
        return float(np.median(weight[orders][weight[orders] > 0] if weight[orders].any() else weight[weight > 0]))

    def _adopt(self, draft: Draft) -> None:
        """Goes on from a better draft that was found elsewhere, with its first stage 1s if the fill needs them."""
        if draft is self._adopted or float(self._best.penalty) >= self._record.penalty[0] * (1 - 1e-9):
            return
        self._adopted, instance = draft, self._instance
        starts = np.bincount(draft.starts.day[draft.starts.day != UNPLACED] + 1, minlength=instance.horizon)
        own = np.cumsum(starts[: instance.horizon])
        deadline, idle = instance.last_day_at_same_penalty(draft.completion), Heat(1.0, 1.0, 0.0)
        for keep in np.zeros_like(own), np.minimum(own, own[min(self._opening, instance.horizon - 1)]):
            load(self._fill, deadline, keep)
            anneal(self._fill, self._book, deadline, 0, idle, 0, self._seed, self._move, self._record)

    def _offer(self) -> None:
        record, began = self._record, monotonic()
        if record.penalty[0] < min(self._offered, float(self._best.penalty)):
            self._offered = record.penalty[0]
            self._best.offer(draft_from_counts(self._instance, record.deadline, record.starts))
            self._next_offer = began + 20 * (monotonic() - began)
