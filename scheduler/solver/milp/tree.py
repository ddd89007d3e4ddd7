"""Best-first branch and bound over a model's deadlines, with HiGHS solving the linear programs. For the worker.

The gap in this problem comes from a few large orders that the linear relaxation splits between two deadlines. Asking
"is this order done by this day?" about those first raises the bound several times faster than HiGHS's own search, whose
time goes into cuts and single binaries.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from heapq import heappop, heappush
from typing import Any

import highspy
import numpy as np
from numpy.typing import NDArray

from scheduler.solver.instance import Floats, Ints
from scheduler.solver.milp.deadline_choice import DeadlineChoice
from scheduler.solver.milp.highs import Outcome, load_model

WHOLE = 1e-6
MOST_TRIALS = 4  # questions never asked before that are tried out at one node
MOST_BYTES = 400_000_000
ROWS_FOR_INTERIOR_POINT = 1_500

_STATUS = highspy.HighsModelStatus


@dataclass(order=True)
class _Node:
    bound: float
    allowed: NDArray[np.bool_] = field(compare=False)  # by option
    questions: Ints = field(compare=False)  # options j for which "by j's day?" has a fractional answer
    share_by: Floats = field(compare=False)  # those answers
    basis: Any = field(compare=False)


class _Unsolved(Exception):
    """HiGHS could not solve a linear program, so nothing may be concluded from it."""


class Tree:
    def __init__(self, model: DeadlineChoice, cutoff: float) -> None:
        """Solutions that cost more than `cutoff` are of no interest."""
        self._options, self._cutoff = model.options, cutoff
        self._problem = model.build()
        self._highs = load_model(self._problem, mip=False, presolve="off", simplex_dual_edge_weight_strategy=1)
        self._columns = np.array([variable.index for variable in model.chosen], np.int32)
        self._allowed = np.ones(len(self._options), bool)
        self._lump = model.instance.size[self._options.order] ** 2.0 * (self._options.horizon - self._options.day)
        self._gain = np.zeros((len(self._options), 2))  # by question and answer: the rise for each unit moved, summed
        self._times_asked = np.zeros(len(self._options))

    def search(self, on_bound: Callable[[float], None]) -> Outcome:
        most_nodes = MOST_BYTES // (1_000 + 3 * self._highs.getNumCol() + self._highs.getNumRow())
        try:
            open_nodes = [root] if (root := self._root()) else []
            while 0 < len(open_nodes) < most_nodes:
                node = heappop(open_nodes)
                on_bound(node.bound)
                if not len(node.questions):
                    self._solve(node.allowed, node)
                    names = (variable.name for variable in self._problem.variables())
                    return Outcome(True, dict(zip(names, self._highs.getSolution().col_value, strict=True)))
                for child in self._branch(node):
                    heappush(open_nodes, child)
        except _Unsolved:
            return Outcome(False, None)
        return Outcome(not open_nodes, None)

    def _root(self) -> _Node | None:
        if self._highs.getNumRow() > ROWS_FOR_INTERIOR_POINT:
            self._highs.setOptionValue("solver", "ipm")
            self._highs.run()
        self._highs.setOptionValue("solver", "simplex")
        self._highs.setOptionValue("objective_bound", self._cutoff)
        return self._solve(self._allowed.copy(), None)

    def _branch(self, node: _Node) -> list[_Node]:
        """The question whose two answers promise to raise the bound most, going by what it did before."""
        moved = np.column_stack([1 - node.share_by, node.share_by])
        new = np.flatnonzero(self._times_asked[node.questions] == 0)
        promise = self._lump[node.questions[new]] * moved[new].prod(axis=1)
        tried = {index: self._ask(node, index) for index in new[np.argsort(-promise)][:MOST_TRIALS].tolist()}
        gain = self._gain[node.questions] / np.maximum(1, self._times_asked[node.questions, None]) * moved
        index = int(np.argmax(np.maximum(gain, 1e-9 * self._cutoff).prod(axis=1)))
        return tried[index] if index in tried else self._ask(node, index)

    def _ask(self, node: _Node, index: int) -> list[_Node]:
        option, share = node.questions[index], node.share_by[index]
        first, end = self._options.first[self._options.order[option] :][:2]
        children = []
        answers = (slice(option + 1, end), 1 - share), (slice(first, option + 1), share)
        for answer, (ruled_out, moved) in enumerate(answers):
            allowed = node.allowed.copy()
            allowed[ruled_out] = False
            child = self._solve(allowed, node)
            self._gain[option, answer] += ((child.bound if child else self._cutoff) - node.bound) / moved
            children += [child] if child else []
        self._times_asked[option] += 1
        return children

    def _solve(self, allowed: NDArray[np.bool_], parent: _Node | None) -> _Node | None:
        highs = self._highs
        changed = np.flatnonzero(allowed != self._allowed)
        self._allowed = allowed
        if parent:
            highs.setBasis(parent.basis)
        highs.changeColsBounds(len(changed), self._columns[changed], np.zeros(len(changed)), 1.0 * allowed[changed])
        highs.run()
        if (status := highs.getModelStatus()) in (_STATUS.kInfeasible, _STATUS.kObjectiveBound):
            return None
        if status != _STATUS.kOptimal:
            raise _Unsolved
        if (bound := highs.getObjectiveValue()) > self._cutoff:
            return None
        share = np.array(highs.getSolution().col_value)[self._columns]
        total = np.cumsum(share)
        share_by = total - (total - share)[self._options.first[self._options.order]]
        questions = np.flatnonzero((share > WHOLE) & (share_by < 1 - WHOLE) & allowed)
        bound = max(bound, parent.bound if parent else 0)
        return _Node(bound, allowed, questions, share_by[questions], highs.getBasis())
