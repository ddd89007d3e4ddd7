"""Branch and price, best first, on the question "is this order done by this day?".

The gap in this problem comes from a few large orders that the linear relaxation splits between two deadlines. The least
bound among the open branches holds for the whole. A branch whose deadlines are whole is left to an exact MILP.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from heapq import heappop, heappush

import numpy as np

from scheduler.solver.bounds.column_generation import Master
from scheduler.solver.bounds.subgradient import Prices
from scheduler.solver.incumbent import Incumbent
from scheduler.solver.model.arrays import Flags, Floats, Ints
from scheduler.solver.model.options import Options

WHOLE = 1e-6
MOST_TRIALS = 4  # questions never asked before that are tried out at one node
NODES_BEFORE_MILP = 300
MOST_BYTES = 300_000_000

# Takes a branch's options, and returns a bound for plans with those options.
SolveExactly = Callable[[Options], Fraction]


@dataclass(order=True)
class _Node:
    bound: float
    allowed: Flags = field(compare=False)  # by option
    price: Floats = field(compare=False)
    basis: Ints = field(compare=False)
    questions: Ints = field(compare=False)  # options j for which "by j's day?" has a fractional answer
    share_by: Floats = field(compare=False)  # those answers
    taken: Ints | None = field(compare=False)  # where there are no questions: each order's option


class Tree:
    def __init__(self, prices: Prices, incumbent: Incumbent, stopped: Callable[[], bool]) -> None:
        """The incumbent may improve meanwhile, in another thread. It is only read here."""
        self._options, self._incumbent, self._stopped = prices.options, incumbent, stopped
        self._master, self._first_price = Master(prices), prices.by_day
        options = self._options
        self._lump = prices.instance.size[options.order] ** 2.0 * (options.horizon - options.day)
        self._gain = np.zeros((len(options), 2))  # by question and answer: the rise for each unit moved, summed
        self._times_asked = np.zeros(len(options))

    def bounds(self, solve_exactly: SolveExactly, suggest: Callable[[Ints], None]) -> Iterator[float | Fraction]:
        """Ever higher bounds, until the tree is closed, has grown too large or is stopped.

        `suggest` gets each order's completion day in each branch whose deadlines are whole.
        """
        options = self._options
        most_nodes = MOST_BYTES // (1_000 + len(options) + 16 * options.horizon + 8 * len(options.first))
        open_nodes = self._solve(np.ones(len(options), bool), None)
        closed: list[Fraction] = []
        whole: list[_Node] = []
        nodes_ahead = 0
        while live := [heap for heap in (whole, open_nodes) if heap and heap[0].bound <= self._incumbent.cutoff]:
            yield min(*(heap[0].bound for heap in live), *map(float, [self._incumbent.cost, *closed]))
            if self._stopped() or len(open_nodes) > most_nodes:
                return
            # A MILP is slow, so the tree first grows a little further, in case that leads to a better plan.
            nodes_ahead = nodes_ahead + 1 if live[0] is whole else 0
            if live[-1] is whole or nodes_ahead > NODES_BEFORE_MILP:
                node = heappop(whole)
                allowed = self._worth_trying(node.allowed, node.price)
                bound = solve_exactly(options.where(allowed)) if allowed.any() else self._incumbent.cost
                closed = [min([max(bound, Fraction(node.bound * (1 - 1e-9))), *closed])]
            elif (node := heappop(open_nodes)).taken is None:
                for child in self._branch(node):
                    heappush(open_nodes, child)
            else:
                suggest(options.completion[node.taken])
                heappush(whole, node)
        yield min([self._incumbent.cost, *closed])

    def _branch(self, node: _Node) -> list[_Node]:
        """The question whose two answers promise to raise the bound most, going by what it did before."""
        moved = np.column_stack([1 - node.share_by, node.share_by])
        new = np.flatnonzero(self._times_asked[node.questions] == 0)
        promise = self._lump[node.questions[new]] * moved[new].prod(axis=1)
        tried = {index: self._ask(node, index) for index in new[np.argsort(-promise)][:MOST_TRIALS].tolist()}
        gain = self._gain[node.questions] / np.maximum(1, self._times_asked[node.questions, None]) * moved
        index = int(np.argmax(np.maximum(gain, 1e-9 * self._incumbent.cutoff).prod(axis=1)))
        return tried[index] if index in tried else self._ask(node, index)

    def _ask(self, node: _Node, index: int) -> list[_Node]:
        option, share = node.questions[index], node.share_by[index]
        first, end = self._options.first[self._options.order[option] :][:2]
        children = []
        answers = (slice(option + 1, end), 1 - share), (slice(first, option + 1), share)
        for answer, (ruled_out, moved) in enumerate(answers):
            allowed = node.allowed.copy()
            allowed[ruled_out] = False
            found = self._solve(allowed, node)
            self._gain[option, answer] += (
                max(0, (found[0].bound if found else self._incumbent.cutoff) - node.bound) / moved
            )
            children += found
        self._times_asked[option] += 1
        return children

    def _solve(self, allowed: Flags, parent: _Node | None) -> list[_Node]:
        """The node with these options, unless no cheaper plan can have them."""
        options, cutoff = self._options, self._incumbent.cutoff
        price, basis = (parent.price, parent.basis) if parent else (self._first_price, None)
        bound, price, share = self._master.relax(allowed, price, basis, cutoff, self._stopped)
        if bound > cutoff:
            return []
        allowed = allowed & ((share > WHOLE) | self._worth_trying(allowed, price))
        total = np.cumsum(share)
        share_by = total - (total - share)[options.first[options.order]]
        questions = np.flatnonzero((share > WHOLE) & (share_by < 1 - WHOLE) & allowed)
        taken = None if len(questions) else np.lexsort((-share, options.order))[options.first[:-1]]
        bound = max(bound, parent.bound if parent else 0)
        return [_Node(bound, allowed, price, self._master.basis(), questions, share_by[questions], taken)]

    def _worth_trying(self, allowed: Flags, price: Floats) -> Flags:
        """Reduced-cost fixing: the options that a cheaper plan could take."""
        cutoff = self._incumbent.cutoff
        return allowed & (self._master.bounds_by_option(allowed, price) <= cutoff)
