"""Improves a draft and its bound until they meet or time ends: the search on this core, the proof on another."""

import threading
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass, field, replace
from itertools import count
from time import sleep

from scheduler.domain import Problem
from scheduler.solver.construct.priorities import first_draft
from scheduler.solver.incumbent import Incumbent
from scheduler.solver.model.arrays import Ints
from scheduler.solver.model.draft import Draft
from scheduler.solver.model.instance import Instance
from scheduler.solver.model.subplants import Subplant, joined, split
from scheduler.solver.parameters import Parameters
from scheduler.solver.prover import POLL_SECONDS, Prover
from scheduler.solver.runtime import compiling
from scheduler.solver.runtime.clock import Clock

QUICK_STEPS, FINE_STEPS = 400, 2_000
MOST_ROWS_TO_BRANCH = 1_000  # orders and days. Beyond this, a tree gains too little in a minute
GAP_WORTH_SUBPLANTS, SHARE_FOR_SUBPLANTS, THREADS = 0.03, 0.85, 2


@dataclass(frozen=True)
class Engine:
    """`model` is "auto", "pooled" or "per-shaft". The last needs the `problem`."""

    model: str = "auto"
    seed: int = 0
    on_status: Callable[[str], None] | None = None
    parameters: Parameters = field(default_factory=Parameters)
    problem: Problem | None = None
    rounds: int | None = None

    def improve(self, incumbent: Incumbent, clock: Clock, report: Callable[[], None] = lambda: None) -> bool:
        """Returns True if it ended early and unsettled because only a longer horizon can help."""
        if incumbent.settled or not clock.left:
            return False
        prover = Prover(incumbent)
        try:
            for _ in self._search(incumbent, clock, prover) if self.model == "auto" else self._milp(prover):
                report()
                if incumbent.settled or not clock.left:
                    break
        finally:
            prover.stop()
        list(prover.collect())
        return prover.needs_longer_horizon and not incumbent.settled

    def improve_part(self, incumbent: Incumbent, clock: Clock) -> None:
        """`incumbent` is for a part of the problem, which the per-shaft model cannot take."""
        replace(self, model="pooled" if self.model == "per-shaft" else self.model).improve(incumbent, clock)

    def _search_subplants(self, incumbent: Incumbent, subplants: list[Subplant], clock: Clock) -> Iterator[None]:
        """Searches two at a time. It does nothing if dispatch misses a last allowed day in any of them."""
        firsts = [first_draft(each.instance) for each in subplants]
        if not all(firsts):
            return
        stop, turns = threading.Event(), -(-len(subplants) // THREADS)

        def search(number: int) -> tuple[Ints, Draft]:
            (orders, instance), first = subplants[number], firsts[number]
            assert first
            own_clock = Clock(clock.end, stop).share(1 / (turns - number // THREADS))
            return orders, search_draft(instance, first, own_clock, self.seed)

        with ThreadPoolExecutor(THREADS) as threads:
            searches = [threads.submit(search, number) for number in range(len(subplants))]
            try:
                while clock.left and wait(searches, POLL_SECONDS).not_done:
                    yield
            finally:
                stop.set()
                incumbent.offer(joined(incumbent.instance, [each.result() for each in searches]))

    def _milp(self, prover: Prover) -> Iterator[None]:
        if self.model == "per-shaft" and self.problem:
            prover.start_per_shaft(self.problem)
        else:
            prover.start_pooled()
        while prover.running:
            sleep(POLL_SECONDS)
            list(prover.collect())
            yield

    def _search(self, incumbent: Incumbent, clock: Clock, prover: Prover) -> Iterator[None]:
        compiling.load(clock, self.on_status)
        from scheduler.solver.bounds.subgradient import Prices
        from scheduler.solver.search.rounds import Search

        prices = Prices(incumbent.instance, incumbent.options())
        branches = (
            self.parameters.branch_and_price and len(prices.by_day) + incumbent.instance.orders <= MOST_ROWS_TO_BRANCH
        )
        for _ in prices.ascend(QUICK_STEPS, 0.1, 0.2 * clock.left):
            incumbent.raise_bound(prices.bound)
            yield
        subplants = split(incumbent.instance, self.parameters.subplant_orders)
        if subplants and incumbent.cost > (1 + GAP_WORTH_SUBPLANTS) * prices.bound:
            yield from self._search_subplants(incumbent, subplants, clock.share(SHARE_FOR_SUBPLANTS))
        search = Search(incumbent, prices, clock, self.seed, self.parameters)
        if self.parameters.start_from_prices and not subplants:
            yield from search.mend(incumbent.earlier)
        yield from search.round(0)
        if branches:
            prover.start_branch_and_price(prices)
        else:
            for _ in prices.ascend(FINE_STEPS, 0.01, 0.07 * clock.left):
                incumbent.raise_bound(prices.bound)
                yield
            search.follow(prices)
        for number in count(1) if self.rounds is None else range(1, self.rounds):
            for _ in search.round(number):
                for suggestion in prover.collect():
                    yield from search.try_deadlines(suggestion.completion)
                if prover.needs_longer_horizon and not prover.running:
                    return
                yield


def search_draft(instance: Instance, first: Draft, clock: Clock, seed: int = 0, rounds: int | None = None) -> Draft:
    """The best draft that the search finds, for a caller who needs no proof. It is no worse than `first`."""
    incumbent = Incumbent(instance, first)
    Engine(seed=seed, parameters=Parameters(branch_and_price=False), rounds=rounds).improve(incumbent, clock)
    return incumbent.draft
