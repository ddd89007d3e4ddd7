"""Holds the arrays of the compiled annealing, and takes it through one run from hot to cold."""

from collections.abc import Iterator
from time import monotonic

import numpy as np

from scheduler.solver.bounds.subgradient import Prices
from scheduler.solver.construct.dispatch import dispatch_draft
from scheduler.solver.model.arrays import Floats, Ints
from scheduler.solver.model.draft import Draft
from scheduler.solver.model.instance import Instance
from scheduler.solver.model.options import Options
from scheduler.solver.parameters import Parameters
from scheduler.solver.runtime.jit import Seed
from scheduler.solver.search.anneal import Scratch, Stage, anneal, impose, new_scratch
from scheduler.solver.search.deadlines import new_deadlines
from scheduler.solver.search.paths import new_paths
from scheduler.solver.search.record import new_record, read_draft, restore, write_draft
from scheduler.solver.search.schedule import CHANGED, DEADLINE, FREE, LOAD, READY, STAGE1, new_schedule

SECONDS_PER_SLICE = 0.02
STAGES = 25
LEAST_BACKLOG_PRICE = 5.0  # as a multiple of the daily fall of a price that fell evenly to 0
CLEARING_STAGES, CLEARING_MOVES_PER_ORDER = 12, 30
ORDERS_IMPOSED_AT_ONCE = 50


class Annealer:
    def __init__(
        self, instance: Instance, options: Options, prices: Prices, parameters: Parameters, seed: Seed
    ) -> None:
        self._instance, self._options, self._parameters, self._seed = instance, options, parameters, seed
        self._schedule, self._record = new_schedule(instance), new_record(instance)
        self._deadlines, self._paths = new_deadlines(instance, options), new_paths(self._schedule)
        self._scratch: Scratch = new_scratch(instance.horizon)
        self.moves_per_second = 3e5 / (1 + instance.free.max() / 100)
        self.follow(prices)

    @property
    def best_cost(self) -> float:
        return float(self._record.cost[0])

    def best_draft(self) -> Draft:
        return read_draft(self._record, self._instance)

    def deadlines(self) -> Ints:
        """By order, in the best schedule."""
        return self._options.completion[self._record.chosen]

    def cheapest_options(self) -> Ints:
        """By order: what it chooses at the prices. Together they overbook some days a little, and underuse others."""
        return np.lexsort((self._deadlines.reduced_cost, self._options.order))[self._options.first[:-1]]

    def follow(self, prices: Prices) -> None:
        self._deadlines.reduced_cost[:] = prices.reduced_costs(self._options)
        self._scratch.backlog_price[:] = _backlog_prices(prices)

    def adopt(self, draft: Draft) -> None:
        """Makes `draft` the best schedule."""
        write_draft(self._record, self._schedule, self._instance, self._options, draft)

    def return_to_best(self) -> None:
        restore(self._record, self._schedule, self._deadlines)

    def impose(self, options: Ints) -> Iterator[None]:
        """Gives each order its option, whatever overload that leaves.

        Dispatching by those deadlines gives a schedule that is much nearer to them than the best one may be.
        """
        instance, table, schedule, deadlines = self._instance, self._options, self._schedule, self._deadlines
        by_deadline = np.argsort(table.day[options], kind="stable")
        draft = dispatch_draft(instance, by_deadline[~table.declined[options][by_deadline]])
        if draft is not None:
            start = new_record(instance)
            write_draft(start, schedule, instance, table, draft)
            # An order that is dispatched too late would count as declined, with its work still in the schedule.
            start.chosen[:] = np.where(table.declined[start.chosen], options, start.chosen)
            restore(start, schedule, deadlines)
            # An order may end after its last option, so its deadline comes from the draft until it is placed again.
            overdue = draft.completion > table.day[deadlines.chosen]
            schedule.sides[np.repeat(overdue, 2), DEADLINE] = np.repeat(draft.completion[overdue], 2)
            schedule.days[CHANGED] = 1
        orders = np.flatnonzero((deadlines.chosen != options) | (schedule.sides[0::2, DEADLINE] > table.day[options]))
        orders = orders[np.argsort((table.day[deadlines.chosen] - table.day[options])[orders], kind="stable")]
        for done in range(0, len(orders), ORDERS_IMPOSED_AT_ONCE):
            some = orders[done : done + ORDERS_IMPOSED_AT_ONCE]
            impose(schedule, deadlines, self._paths, self._scratch, some, options[some], self._seed)
            yield
        if (schedule.sides[0::2, DEADLINE] > table.day[deadlines.chosen]).any():
            self.return_to_best()

    def run(self, orders: Ints, moves: int, typical_weight: float, warmth: float) -> Iterator[None]:
        """Cools while the violations come to weigh more, and then clears what overload is left. Yields now and then."""
        parameters, done = self._parameters, 0
        overload_weight = parameters.overload_days * float(np.median(self._scratch.backlog_price))

        def stage(share: float, weight: float, most_reduced_cost: float) -> Stage:
            return Stage(
                temperature=typical_weight * warmth * parameters.hottest / parameters.cooling**share,
                price_share=parameters.price_share * (1 - share),
                overload_weight=weight * overload_weight,
                backlog_weight=weight,
                most_reduced_cost=typical_weight * most_reduced_cost,
                tidy_share=parameters.tidy_share,
                evictions=parameters.evictions,
            )

        while done < moves:
            share, step = done / moves, max(50, min(moves // STAGES, int(SECONDS_PER_SLICE * self.moves_per_second)))
            weight = parameters.softest * (parameters.strictest / parameters.softest) ** share**3
            began = monotonic()
            self._anneal(orders, stage(share, weight, parameters.most_reduced_cost), step)
            done, seconds = done + step, max(1e-6, monotonic() - began)
            self.moves_per_second += min(1.0, seconds / 0.1) * (step / seconds - self.moves_per_second)
            yield
        for number in range(CLEARING_STAGES):
            nearby = self._orders_near_overload()
            last_stage = stage(
                1.0, parameters.softest * 4.0 ** (number + 1), parameters.most_reduced_cost * 2.0**number
            )
            self._anneal(nearby if len(nearby) else orders, last_stage, CLEARING_MOVES_PER_ORDER * len(nearby))
            yield
            if not len(nearby) or self._options.cost[self._deadlines.chosen].sum() >= self.best_cost:
                break

    def _anneal(self, orders: Ints, stage: Stage, moves: int) -> None:
        anneal(
            self._schedule, self._deadlines, self._paths, self._record, self._scratch, orders, stage, moves, self._seed
        )

    def _orders_near_overload(self) -> Ints:
        days, sides = self._schedule.days, self._schedule.sides
        overloaded_before = np.concatenate([[0], np.cumsum(days[LOAD] > days[FREE])])
        first = np.maximum(0, sides[:, READY] - sides[:, STAGE1] - 3)
        end = np.minimum(sides[:, DEADLINE] + 4, self._instance.horizon)
        near = (sides[:, DEADLINE] >= 0) & (overloaded_before[end] > overloaded_before[np.minimum(first, end)])
        return np.flatnonzero(near[0::2] | near[1::2])


def _backlog_prices(prices: Prices) -> Floats:
    """By day: roughly what it is worth to put a shaft-day off until after it, from how fast the prices fall there."""
    instance = prices.instance
    price = np.pad(prices.by_day, (0, instance.horizon - len(prices.by_day)))
    smooth = np.convolve(np.pad(price, 4, "edge"), np.ones(9) / 9, "valid")
    falling = np.maximum.accumulate(smooth[::-1])[::-1]
    least = LEAST_BACKLOG_PRICE * max(falling[0], prices.typical) * instance.free.max() / max(1, instance.size.sum())
    backlog_prices: Floats = least - np.diff(falling, prepend=falling[0])
    return backlog_prices
