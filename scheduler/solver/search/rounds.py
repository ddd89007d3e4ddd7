"""Decides what to anneal next, and for how long."""

from collections.abc import Iterator
from itertools import chain
from time import monotonic

import numpy as np

from scheduler.solver.bounds.subgradient import Prices, order_weights
from scheduler.solver.construct.dispatch import dispatch_draft
from scheduler.solver.incumbent import Incumbent
from scheduler.solver.model.arrays import Ints
from scheduler.solver.model.costs import DECLINED
from scheduler.solver.model.draft import Outline
from scheduler.solver.model.options import deadline_options
from scheduler.solver.parameters import Parameters
from scheduler.solver.runtime.clock import Clock
from scheduler.solver.runtime.jit import new_seed
from scheduler.solver.search.annealer import Annealer, Scale
from scheduler.solver.search.sequence import best_sequence

FEWEST_IN_STRETCH, MOST_IN_STRETCH = 12, 45
TRIES_EACH_WAY = 3  # to meet the deadlines of a branch, placing the latest first and the earliest first
SHARE_FOR_SEQUENCES, SEQUENCE_MOVES_PER_ORDER = 0.4, 2_000
SHARE_OF_TIME_LEFT = 0.6  # the most that one run may take, since it gives a plan only at its end


class Search:
    """Rounds of doubling length. Each anneals the whole book, and then stretches of days of the best plan so far.

    The first gets the large choices right: it starts from what the orders choose at the daily prices, since small moves
    would take long to send an order months back. The second gains from each stretch separately, which a single run of
    a large book cannot.
    """

    def __init__(self, incumbent: Incumbent, prices: Prices, clock: Clock, seed: int, parameters: Parameters) -> None:
        self._incumbent, self._prices, self._clock, self._parameters = incumbent, prices, clock, parameters
        self._instance = instance = incumbent.instance
        self._rng, self._seed = np.random.default_rng(seed % 2**64), new_seed(seed)
        self._options = deadline_options(instance, incumbent.earliest, instance.horizon, incumbent.cost, False)
        self._annealer = Annealer(instance, self._options, prices, parameters, self._seed)
        self._everything, self._weights = np.arange(instance.orders), order_weights(instance)
        self._adopted, self._offered, self._next_offer = incumbent.draft, np.inf, 0.0
        days_per_order = (instance.dates[-1] - instance.dates[0]) * instance.size.mean() / instance.free.sum()
        self._uses_sequences = parameters.sequence_search and days_per_order > instance.costs.period
        self._began, self._seconds_on_sequences = monotonic(), 0.0
        self._annealer.adopt(incumbent.draft)

    def follow(self, prices: Prices) -> None:
        """Goes on with better prices."""
        self._prices = prices
        self._annealer.follow(prices)

    def try_deadlines(self, completion: Ints) -> Iterator[None]:
        """Looks for a plan with these completion days. It has its own annealer, so it may interrupt a run."""
        annealer = Annealer(self._instance, self._options, self._prices, self._parameters, self._seed)
        annealer.adopt(self._incumbent.draft)
        options = self._options.meeting(completion)
        cost = self._options.cost[options].sum() * (1 + 1e-9)
        for direction in (-1, 1) * TRIES_EACH_WAY:
            if annealer.best_cost <= cost:
                break
            yield from annealer.build(options, np.lexsort((self._rng.random(len(options)), direction * completion)))
            yield from annealer.clear_overload(Scale(self._typical_weight(self._everything), 1.0))
        self._incumbent.offer(annealer.best_draft())

    def mend(self, outline: Outline | None) -> Iterator[None]:
        """Starts from `outline`, or else from the orders' choices at the prices, and only gets rid of the overload."""
        yield from self._start_from(outline or self._annealer.cheapest_outline())
        yield from self._anneal(self._everything, 0)
        self._offer()

    def round(self, number: int) -> Iterator[None]:
        """Yields every few hundredths of a second."""
        instance, parameters = self._instance, self._parameters
        moves = parameters.first_moves_per_order * 2 ** min(number, 22) * instance.orders
        # A hurried run would be no longer than the last one, and stretches make better use of the time.
        fits = moves <= self._annealer.moves_per_second * self._clock.left
        if fits or not number or not parameters.stretches:
            self._perturb_prices(0.0)
            yield from self._anneal_whole_book(moves)
            self._offer()
        moves_left = parameters.stretch_share * moves if number and parameters.stretches else 0
        while moves_left > 0:
            self._perturb_prices(parameters.price_noise * self._rng.random())
            orders = self._stretch()
            # In a small book a stretch is much of the whole, and a fresh start costs little more.
            if self._rng.random() < (len(orders) / instance.orders) ** 2:
                moves_left -= (run_moves := parameters.stretch_moves_per_order * instance.orders)
                yield from self._anneal_whole_book(run_moves)
            else:
                moves_left -= (run_moves := parameters.stretch_moves_per_order * len(orders))
                yield from self._start_from(None)
                yield from self._anneal(orders, run_moves)
        yield

    def _anneal_whole_book(self, moves: int) -> Iterator[None]:
        yield from self._start_from(self._annealer.cheapest_outline() if self._parameters.start_from_prices else None)
        yield from self._anneal(self._everything, moves)

    def _start_from(self, outline: Outline | None) -> Iterator[None]:
        """Starts a run from this outline, or else from the best plan."""
        if self._incumbent.draft is not self._adopted and float(self._incumbent.cost) < self._annealer.best_cost:
            self._adopted = self._incumbent.draft
            self._annealer.adopt(self._adopted)
        self._annealer.return_to_best()
        if outline is not None:
            yield from self._annealer.impose(outline)

    def _perturb_prices(self, share: float) -> None:
        self._annealer.perturb(self._rng.normal(0, share * self._typical_weight(self._everything), len(self._options)))

    def _stretch(self) -> Ints:
        """The orders whose deadlines lie nearest to that of a random one, and those that are declined."""
        deadline = self._annealer.deadlines()
        distance = np.where(deadline == DECLINED, 0, np.abs(deadline - self._rng.choice(deadline)))
        least, most = (np.sort(distance)[: count + 1][-1] for count in (FEWEST_IN_STRETCH, MOST_IN_STRETCH))
        reach = self._parameters.stretch_days / 2 * 2 ** self._rng.uniform(-1, 1)
        return np.flatnonzero(distance <= np.clip(reach, least, most))

    def _anneal(self, orders: Ints, moves: int) -> Iterator[None]:
        scale = Scale(self._typical_weight(orders), 2 ** self._rng.uniform(-1, 1))
        cooling = self._annealer.cool(orders, moves, SHARE_OF_TIME_LEFT * self._clock.left, scale) if moves else ()
        for _ in chain(cooling, self._annealer.clear_overload(scale)):
            if self._uses_sequences:
                yield from self._anneal_sequences()
            if monotonic() >= self._next_offer or self._clock.left < 0.1:
                self._offer()
            yield

    def _anneal_sequences(self) -> Iterator[None]:
        """Anneals priority lists, until they have had their share of the search's time so far."""
        instance, began = self._instance, monotonic()
        owed = SHARE_FOR_SEQUENCES * (began - self._began) - self._seconds_on_sequences
        while monotonic() - began < owed:
            completion = self._incumbent.draft.completion
            sequence = np.argsort(completion, kind="stable")[np.count_nonzero(completion == DECLINED) :]
            if len(sequence) < 2:
                break
            moves, heat = SEQUENCE_MOVES_PER_ORDER * len(sequence), self._typical_weight(sequence)
            heat *= 2 ** self._rng.uniform(-1, 2)
            yield from best_sequence(instance, self._incumbent.earliest, sequence, moves, heat, self._seed)
            self._incumbent.offer(dispatch_draft(instance, sequence))
            yield
        self._seconds_on_sequences += monotonic() - began

    def _typical_weight(self, orders: Ints) -> float:
        weights = self._weights[orders] if self._weights[orders].any() else self._weights
        return float(np.median(weights[weights > 0]))

    def _offer(self) -> None:
        began, cost = monotonic(), self._annealer.best_cost
        if cost < min(self._offered, float(self._incumbent.cost) * (1 - 1e-13)):
            self._offered = cost
            if self._incumbent.offer(self._annealer.best_draft()):
                self._adopted = self._incumbent.draft
            self._next_offer = began + 20 * (monotonic() - began)
