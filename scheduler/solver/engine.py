"""Improves a draft and its bound until they meet or time ends: the search on this core, the proof on another."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from itertools import count
from time import sleep

from scheduler.domain import Problem
from scheduler.solver.incumbent import Incumbent
from scheduler.solver.model.draft import Draft
from scheduler.solver.model.instance import Instance
from scheduler.solver.parameters import Parameters
from scheduler.solver.prover import POLL_SECONDS, Prover
from scheduler.solver.runtime import compiling
from scheduler.solver.runtime.clock import Clock

QUICK_STEPS, FINE_STEPS = 600, 3_000
MOST_ROWS_TO_BRANCH = 1_000  # orders and days. Beyond this, a tree gains too little in a minute
ROUNDS_WITHOUT_PROOF = 4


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
        for _ in prices.ascend(QUICK_STEPS, 0.1, 0.33 * clock.left):
            incumbent.raise_bound(prices.bound)
            yield
        search = Search(incumbent, prices, clock, self.seed, self.parameters)
        if self.parameters.start_from_prices:
            yield from search.mend(incumbent.earlier)
        yield from search.round(0)
        if branches:
            prover.start_branch_and_price(prices)
        else:
            for _ in prices.ascend(FINE_STEPS, 0.01, 0.1 * clock.left):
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


def search_draft(instance: Instance, first: Draft, clock: Clock, seed: int = 0) -> Draft:
    """The best draft that a short search finds, for a caller who needs no proof. It is no worse than `first`."""
    incumbent = Incumbent(instance, first)
    Engine(seed=seed, parameters=Parameters(branch_and_price=False), rounds=ROUNDS_WITHOUT_PROOF).improve(
        incumbent, clock
    )
    return incumbent.draft
