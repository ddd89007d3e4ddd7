"""The linear relaxation by column generation, with HiGHS solving the master problem.

The master has a row for each order and a capacity row for each day. A column is one way to do one order. HiGHS only
suggests prices: each bound is worked out from them by the pricing problem, and so holds whatever HiGHS has done.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import highspy
import numpy as np

from scheduler.solver.bounds.pricing import new_pricing_problem, price_options, write_columns
from scheduler.solver.bounds.subgradient import Prices
from scheduler.solver.model.arrays import Flags, Floats, Ints

CONVERGED = 1e-6  # as a share of the bound
SMOOTHING = 0.7
MOST_ROUNDS = 400
COLUMNS_PER_ROW = 8
# Steepest edge, the default, would work out its weights afresh for each basis that it is given.
HIGHS_OPTIONS = {
    "output_flag": False,
    "threads": 1,
    "presolve": "off",
    "solver": "simplex",
    "simplex_dual_edge_weight_strategy": 1,
}
_STATUS = highspy.HighsBasisStatus


class Relaxation(NamedTuple):
    bound: float
    price: Floats  # by day: what gave the bound
    share: Floats  # by option: how much of it the master takes


class Master:
    def __init__(self, prices: Prices) -> None:
        instance, self._options = prices.instance, prices.options
        self._orders, self._horizon = instance.orders, self._options.horizon
        self._problem = new_pricing_problem(instance, self._options)
        self._unit = max(prices.typical, float(prices.by_day.max()) / 100)  # money is scaled for HiGHS
        self._column_option = np.zeros(0, np.int64)
        self._last_used = np.zeros(0, np.int64)
        self._is_open = np.zeros(0, bool)
        self._ids = np.arange(self._horizon)  # of all the columns, rising. They outlast the deletion of others
        self._solves, self._next_id = 0, self._horizon
        self._highs = self._new_highs(instance.free[: self._horizon], float(self._options.cost.max()))

    def relax(
        self, allowed: Flags, price: Floats, basis: Ints | None, cutoff: float, stopped: Callable[[], bool]
    ) -> Relaxation:
        """The relaxation with only the `allowed` options, from `price` and `basis`. It ends once it passes `cutoff`."""
        options, problem = self._options, self._problem
        cost, share = np.where(allowed, options.cost, np.inf), np.zeros(len(options))
        best = Relaxation(price_options(problem, cost, price, 0.0), price, share)
        if best.bound > cutoff:
            return best
        self._open_only(allowed)
        if basis is not None:
            self._start_from(basis)
        has_column = np.zeros(len(options), bool)
        has_column[self._column_option] = True
        self._add_columns(problem.cheapest[~has_column[problem.cheapest]], price)
        for number in range(MOST_ROUNDS):
            objective, dual, order_dual = self._solve()
            if objective - best.bound <= CONVERGED * abs(objective) or stopped():
                break
            # Prices between the master's and the best so far swing less. The master's own come next, if those fail.
            for smoothing in (SMOOTHING, 0.0) if number else (0.0,):
                trial = smoothing * best.price + (1 - smoothing) * dual
                if (bound := price_options(problem, cost, trial, 0.0)) > best.bound:
                    best = Relaxation(bound, trial, share)
                if best.bound > cutoff:
                    return best
                if added := self._add_columns(problem.cheapest, trial, (dual, order_dual)):
                    break
            if not added:
                break
        else:
            self._solve()
        values = np.array(self._highs.getSolution().col_value[self._horizon :])
        self._last_used[values > 0] = self._solves
        return best._replace(share=np.bincount(self._column_option, values, len(options)).astype(float))

    def basis(self) -> Ints:
        """Of the last solve: the id of each basic column, and -1 less the number of each basic row."""
        basic: Ints = self._highs.getBasicVariables()[1]
        return np.where(basic < 0, basic, self._ids[np.maximum(0, basic)])

    def bounds_by_option(self, allowed: Flags, price: Floats) -> Floats:
        """By option: the least that a plan costs if it takes that one, and only `allowed` ones."""
        problem = self._problem
        bound = price_options(problem, np.where(allowed, self._options.cost, np.inf), price, np.inf)
        bounds: Floats = bound + problem.paid - problem.paid[problem.cheapest[self._options.order]]
        return bounds

    def _new_highs(self, free: Ints, dearest: float) -> Any:
        """Each day can be overloaded at a very high price, so that the master always has a solution."""
        highs, horizon, none = highspy.Highs(), self._horizon, np.zeros(0)
        for name, value in HIGHS_OPTIONS.items():
            highs.setOptionValue(name, value)
        lower = np.concatenate([np.full(horizon, -np.inf), np.ones(self._orders)])
        highs.addRows(len(lower), lower, np.append(free, np.ones(self._orders)), 0, none, none, none)
        days, cost = np.arange(horizon), np.full(horizon, 1e3 + 10 * dearest / self._unit)
        highs.addCols(
            horizon, cost, np.zeros(horizon), np.full(horizon, np.inf), horizon, days, days, -np.ones(horizon)
        )
        return highs

    def _solve(self) -> tuple[float, Floats, Floats]:
        """The objective, the daily prices and the orders' duals, in money."""
        self._highs.run()
        self._solves += 1
        dual = np.nan_to_num(self._highs.getSolution().row_dual) * self._unit
        return (
            self._highs.getObjectiveValue() * self._unit,
            np.maximum(0, -dual[: self._horizon]),
            dual[self._horizon :],
        )

    def _start_from(self, basic: Ints) -> None:
        """A branch is a few pivots from its parent, and many from the branch that was solved last."""
        columns = np.full(len(self._ids), _STATUS.kLower, object)
        rows = np.full(self._horizon + self._orders, _STATUS.kUpper, object)
        is_basic = np.isin(self._ids, basic)
        columns[is_basic] = rows[-1 - basic[basic < 0]] = _STATUS.kBasic
        basis = highspy.HighsBasis()
        basis.col_status, basis.row_status, basis.valid = columns.tolist(), rows.tolist(), True
        basis.alien = bool(is_basic.sum() < (basic >= 0).sum())  # HiGHS then makes up for the deleted columns
        self._highs.setBasis(basis)

    def _open_only(self, allowed: Flags) -> None:
        """Closes the columns of the other options, and drops the longest unused if there are very many."""
        most = COLUMNS_PER_ROW * (self._orders + self._horizon)
        if len(self._column_option) > most:
            is_basic = np.isin(self._ids[self._horizon :], self.basis())
            stale = np.flatnonzero((self._last_used <= np.median(self._last_used)) & ~is_basic)
            self._highs.deleteCols(len(stale), self._horizon + stale)
            self._ids = np.delete(self._ids, self._horizon + stale)
            self._column_option, self._last_used, self._is_open = (
                np.delete(each, stale) for each in (self._column_option, self._last_used, self._is_open)
            )
        is_open = allowed[self._column_option]
        changed = np.flatnonzero(is_open != self._is_open)
        upper = np.where(is_open[changed], np.inf, 0.0)
        self._highs.changeColsBounds(len(changed), self._horizon + changed, np.zeros(len(changed)), upper)
        self._is_open = is_open

    def _add_columns(self, options: Ints, price: Floats, duals: tuple[Floats, Floats] | None = None) -> int:
        """Adds the ways just found for `options`: all, or those that would improve the master with these `duals`."""
        if not len(options):
            return 0
        orders, cost = self._options.order[options], self._options.cost[options]
        ends, entries = np.zeros(len(options), np.int64), np.empty((len(options) * (self._horizon + 1), 2), np.int64)
        write_columns(self._problem, price, options, orders, ends, entries)
        (rows, shafts), lengths = entries[: ends[-1]].T, np.diff(ends, prepend=0)
        if duals:
            paid = np.add.reduceat(np.append(duals[0], np.zeros(self._orders))[rows] * shafts, ends - lengths)
            improves = cost + paid < duals[1][orders] - 1e-6 * self._unit
            rows, shafts = rows[np.repeat(improves, lengths)], shafts[np.repeat(improves, lengths)]
            options, cost, lengths = options[improves], cost[improves], lengths[improves]
        count, starts = len(options), np.cumsum(lengths) - lengths
        if count:
            self._highs.addCols(
                count, cost / self._unit, np.zeros(count), np.full(count, np.inf), len(rows), starts, rows, shafts
            )
            self._ids, self._next_id = np.append(self._ids, self._next_id + np.arange(count)), self._next_id + count
            self._column_option = np.append(self._column_option, options)
            self._last_used = np.append(self._last_used, np.full(count, self._solves))
            self._is_open = np.append(self._is_open, np.ones(count, bool))
        return count
