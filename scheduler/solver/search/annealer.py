"""Holds the arrays of the compiled annealing, and takes it through one run from hot to cold."""

from collections.abc import Iterator
from time import monotonic
from typing import NamedTuple

import numpy as np

from scheduler.solver.bounds.subgradient import Prices
from scheduler.solver.construct.dispatch import dispatch_outline
from scheduler.solver.model.arrays import Floats, Ints
from scheduler.solver.model.draft import Draft, Outline, Starts
from scheduler.solver.model.instance import Instance
from scheduler.solver.model.options import Options
from scheduler.solver.parameters import Parameters
from scheduler.solver.runtime.jit import Seed
from scheduler.solver.search.anneal import Scratch, Stage, anneal, impose, new_scratch
from scheduler.solver.search.deadlines import new_deadlines
from scheduler.solver.search.paths import new_paths
from scheduler.solver.search.record import new_record, read_draft, restore, write_draft
from scheduler.solver.search.schedule import CHANGED, DEADLINE, FREE, LOAD, NOT_PLACED, READY, STAGE1, new_schedule

SECONDS_PER_SLICE, FEWEST_MOVES_PER_SLICE = 0.02, 50
STAGES = 25
LEAST_BACKLOG_PRICE = 5.0  # as a multiple of the daily fall of a price that fell evenly to 0
CLEARING_STAGES, CLEARING_MOVES_PER_ORDER = 12, 30
SETTLING_MOVES_PER_ORDER = 50
ORDERS_IMPOSED_AT_ONCE = 50


class Scale(NamedTuple):
    """The unit of a run's temperatures and reduced costs, and a further factor on its temperatures."""

    typical_weight: float
    warmth: float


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

    def cheapest_outline(self) -> Outline:
        """What each order chooses at the prices. Together they overbook some days a little, and underuse others."""
        options = np.lexsort((self._deadlines.reduced_cost, self._options.order))[self._options.first[:-1]]
        return Outline(Starts.unplaced(self._instance), self._options.completion[options])

    def follow(self, prices: Prices) -> None:
        self._reduced_cost = prices.reduced_costs(self._options)
        self._deadlines.reduced_cost[:] = self._reduced_cost
        self._scratch.backlog_price[:] = _backlog_prices(prices)
        self._typical_backlog_price = float(np.median(self._scratch.backlog_price))

    def perturb(self, noise: Floats) -> None:
        """Adds `noise` to the options' reduced costs, in place of the last, so that runs end in different plans."""
        self._deadlines.reduced_cost[:] = self._reduced_cost + noise

    def adopt(self, draft: Draft) -> None:
        """Makes `draft` the best schedule."""
        write_draft(self._record, self._schedule, self._instance, self._options, draft)

    def return_to_best(self) -> None:
        restore(self._record, self._schedule, self._deadlines)

    def impose(self, outline: Outline) -> Iterator[None]:
        """Gives each order the option that allows its completion day, whatever overload that leaves.

        Dispatching by those deadlines gives a schedule that is much nearer to them than the best one may be.
        """
        instance, table, schedule, deadlines = self._instance, self._options, self._schedule, self._deadlines
        options, draft = table.meeting(outline.completion), dispatch_outline(instance, outline)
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
        yield from self._place(orders, options)

    def build(self, options: Ints, turn: Ints) -> Iterator[None]:
        """Places the orders in an empty plant, in this turn, and then places those near an overload again and again.

        That is slower than `impose`, and much more likely to meet deadlines that only just fit.
        """
        empty = new_record(self._instance)
        empty.chosen[:], empty.stage1s[:, 0] = options, NOT_PLACED
        self._schedule.days[CHANGED] = 1
        restore(empty, self._schedule, self._deadlines)
        self._schedule.sides[:, DEADLINE], self._schedule.days[CHANGED] = NOT_PLACED, 1
        yield from self._place(turn, options)
        stage = self._stage(Scale(1.0, 0.0), 1.0, 1.0, 0.0)._replace(tidy_share=1.0, most_reduced_cost=-np.inf)
        nearby = self._orders_near_overload()
        yield from self._anneal(nearby, stage, SETTLING_MOVES_PER_ORDER * len(nearby))

    def cool(self, orders: Ints, moves: int, seconds: float, scale: Scale) -> Iterator[None]:
        """Cools while the violations come to weigh more, over `moves` or `seconds`, whichever ends first."""
        parameters, began, done = self._parameters, monotonic(), 0
        # An order outside the run that moved as a partner while it is hot would have no chance to move back.
        self._deadlines.may_move[:] = False
        self._deadlines.may_move[orders] = True
        while (share := max(done / moves, (monotonic() - began) / max(1e-9, seconds))) < 1:
            weight = parameters.softest * (parameters.strictest / parameters.softest) ** share**3
            step = min(max(FEWEST_MOVES_PER_SLICE, moves // STAGES), self._moves_per_slice)
            yield from self._anneal(orders, self._stage(scale, share, weight, 1.0), step)
            done += step

    def clear_overload(self, scale: Scale) -> Iterator[None]:
        """Moves the orders near an overload at ever higher weights. It gives up once it cannot beat the best."""
        self._deadlines.may_move[:] = True
        for number in range(CLEARING_STAGES):
            nearby = self._orders_near_overload()
            stage = self._stage(scale, 1.0, self._parameters.softest * 4.0 ** (number + 1), 2.0**number)
            yield from self._anneal(nearby, stage, CLEARING_MOVES_PER_ORDER * len(nearby))
            if not len(nearby) or self._options.cost[self._deadlines.chosen].sum() >= self.best_cost:
                break

    def _place(self, orders: Ints, options: Ints) -> Iterator[None]:
        """Goes back to the best schedule if any order is left without a place that meets its option."""
        schedule, deadlines = self._schedule, self._deadlines
        for done in range(0, len(orders), ORDERS_IMPOSED_AT_ONCE):
            some = orders[done : done + ORDERS_IMPOSED_AT_ONCE]
            impose(schedule, deadlines, self._paths, self._scratch, some, options[some], self._seed)
            yield
        if (schedule.sides[0::2, DEADLINE] != self._options.completion[deadlines.chosen]).any():
            self.return_to_best()

    def _stage(self, scale: Scale, share: float, weight: float, reach: float) -> Stage:
        """`share` says how far the run has cooled, and `reach` is a factor on the reduced cost that a move may add."""
        parameters = self._parameters
        return Stage(
            temperature=scale.typical_weight * scale.warmth * parameters.hottest / parameters.cooling**share,
            price_share=parameters.price_share * (1 - share),
            overload_weight=weight * parameters.overload_days * self._typical_backlog_price,
            backlog_weight=weight,
            most_reduced_cost=scale.typical_weight * parameters.most_reduced_cost * reach,
            tidy_share=parameters.tidy_share,
            evictions=parameters.evictions,
        )

    @property
    def _moves_per_slice(self) -> int:
        return max(FEWEST_MOVES_PER_SLICE, int(SECONDS_PER_SLICE * self.moves_per_second))

    def _anneal(self, orders: Ints, stage: Stage, moves: int) -> Iterator[None]:
        """Yields after each slice of the moves. Even with none, a schedule without overload is recorded."""
        arrays = self._schedule, self._deadlines, self._paths, self._record, self._scratch
        while True:
            began, step = monotonic(), min(moves, self._moves_per_slice)
            anneal(*arrays, orders, stage, step, self._seed)
            moves, seconds = moves - step, max(1e-6, monotonic() - began)
            self.moves_per_second += min(1.0, seconds / 0.1) * (step / seconds - self.moves_per_second)
            yield
            if not moves:
                return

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
