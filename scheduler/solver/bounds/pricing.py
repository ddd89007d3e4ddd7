"""The pricing problem: the cheapest way to do each order by each deadline, when every shaft-day has a price.

Drop the daily capacity, let each order pay for the shaft-days that it uses, and refund the price of the whole capacity.
A real plan pays no more than is refunded. So for any prices from 0 up, the sum of the orders' cheapest options less the
refund is a lower bound (Lagrangian relaxation). Every bound that comes from prices is worked out here.
"""

from typing import NamedTuple

import numpy as np

from scheduler.solver.bounds.alone import longest_stage1s
from scheduler.solver.model.arrays import Floats, Ints
from scheduler.solver.model.instance import Instance
from scheduler.solver.model.options import Options
from scheduler.solver.runtime.jit import compiled, inlined, inner

RELEASE, STAGE1, WORK, JIGS, PIN_ROW, LEAD = range(6)  # the columns of `PricingProblem.sides`
LOWEST, LOWEST_SUM, STAGE1_PRICE = range(3)  # the rows of `PricingProblem.envelope`
DAYS_TO_SHARE_THE_PLANT = 1.5


class PricingProblem(NamedTuple):
    free: Ints  # by day
    longest_stage1: Ints  # by day
    pinned: Ints
    sides: Ints  # [side, column]
    in_turn: Ints  # the orders, with those together that can share an envelope
    first: Ints  # `first` and `day` are the options'
    day: Ints
    paid: Floats  # by option: its cost, and the price of the cheapest way to meet it
    ready: Ints  # [option, side]: the day after stage 1 in that way
    cheapest: Ints  # by order: the option for which it pays least
    price_before: Floats  # by day: the sum of all earlier prices
    envelope: Floats  # [side, row, day]: lower bounds on prices up to that day
    envelope_for: Ints  # [side]: the release and the days of stage 1 for which it holds
    kept: Ints  # scratch: the cheapest days, and their shafts
    load: Ints  # scratch: shafts by day


def new_pricing_problem(instance: Instance, options: Options) -> PricingProblem:
    horizon, sides = options.horizon, _sides_to_price(instance)
    return PricingProblem(
        free=instance.free[:horizon],
        longest_stage1=longest_stage1s(instance),
        pinned=instance.pinned,
        sides=sides,
        in_turn=np.lexsort((sides[1::2, RELEASE], sides[0::2, RELEASE], sides[0::2, STAGE1])),
        first=options.first,
        day=options.day,
        paid=np.zeros(len(options)),
        ready=np.zeros((len(options), 2), np.int64),
        cheapest=np.zeros(instance.orders, np.int64),
        price_before=np.zeros(horizon + 1),
        envelope=np.zeros((2, 3, horizon + 1)),
        envelope_for=np.zeros((2, 2), np.int64),
        kept=np.zeros((horizon + 1, 2), np.int64),
        load=np.zeros(horizon, np.int64),
    )


def _sides_to_price(instance: Instance) -> Ints:
    """Sides are priced one by one, so two of them could each take the whole plant on the same day.

    Where that matters, two like sides are priced as one with all the stage 2, and one with only a stage 1. The second
    must end at least LEAD days before the deadline. That is exact without a stage 1, and a relaxation with one.
    """
    widest = max(1, int(instance.free.max()))
    columns = [instance.release, instance.stage1, instance.work, instance.jigs, instance.pin_row, 0 * instance.work]
    sides = np.column_stack(columns)
    a, b = sides[0::2], sides[1::2]
    is_long = (a[:, WORK] >= DAYS_TO_SHARE_THE_PLANT * widest) & (a[:, JIGS] >= widest)
    joined = (a == b).all(axis=1) & (is_long | (a[:, STAGE1] == 0))
    b[joined, LEAD] = -(-b[joined, WORK] // np.minimum(widest, b[joined, JIGS]))
    b[joined, WORK] = 0
    a[joined, WORK] *= 2
    a[joined, JIGS] *= 2
    sides[:, JIGS] = np.where(sides[:, PIN_ROW] > 0, sides[:, JIGS], np.minimum(sides[:, JIGS], widest))
    return sides


@compiled
def price_options(problem: PricingProblem, cost: Floats, price: Floats, within: float) -> float:
    """The bound at these prices, among the options whose `cost` is finite. Fills `paid`, `ready` and `cheapest`.

    `paid` is exact for the options that are `within` this much of their order's cheapest, and infinite or exact for the
    others. The result is lowered by more than its rounding error, which goes by the size of the sums.
    """
    horizon, refund, total = len(price), 0.0, 0.0
    for day in range(horizon):
        problem.price_before[day + 1] = problem.price_before[day] + price[day]
        refund += price[day] * problem.free[day]
    problem.envelope_for[0, 0] = problem.envelope_for[1, 0] = -1
    for order in problem.in_turn:
        twins = True
        for column in range(LEAD + 1):
            twins &= problem.sides[2 * order, column] == problem.sides[2 * order + 1, column]
        for letter in range(2 - twins):
            _update_envelope(problem, price, 2 * order + letter)

        # The option that promises most is priced first, since the rest can then mostly be passed over.
        first, end, promising = problem.first[order], problem.first[order + 1], problem.first[order]
        for option in range(first, end):
            least = cost[option]
            if problem.day[option] < horizon and least < np.inf:
                side_a = _least_price(problem, 2 * order, problem.day[option])
                least += side_a + (side_a if twins else _least_price(problem, 2 * order + 1, problem.day[option]))
            problem.paid[option] = least
            if least < problem.paid[promising]:
                promising = option
        cheapest, least = promising, np.inf
        for turn in range(first - 1, end):
            option = promising if turn < first else turn
            if turn == promising:
                continue
            if problem.paid[option] >= least + within:
                problem.paid[option] = np.inf
                continue
            problem.paid[option] = cost[option]
            for letter in range(2 - twins if problem.day[option] < horizon else 0):
                paid, ready = _cheapest_way(problem, price, 2 * order + letter, problem.day[option])
                problem.paid[option] += paid * (1 + twins)
                problem.ready[option, letter] = problem.ready[option, 1] = ready
            if problem.paid[option] < least:
                cheapest, least = option, problem.paid[option]
        problem.cheapest[order] = cheapest
        total += least
    return total * (1 - 1e-12) - refund * (1 + 1e-11 + 1e-15 * horizon)


@compiled
def write_columns(problem: PricingProblem, price: Floats, options: Ints, orders: Ints, ends: Ints, out: Ints) -> None:
    """Writes the ways that `price_options` last found for `options` as columns of the master problem.

    `out` gets pairs of (row, value), and each column runs up to its `ends`. The days' rows come before the orders'.
    """
    count = 0
    for number in range(len(options)):
        option = options[number]
        for day in range(add_load(problem, price, orders[number], option), min(problem.day[option] + 1, len(price))):
            if problem.load[day]:
                out[count, 0], out[count, 1], problem.load[day] = day, problem.load[day], 0
                count += 1
        out[count, 0], out[count, 1] = len(price) + orders[number], 1
        count = ends[number] = count + 1


@inner
def add_load(problem: PricingProblem, price: Floats, order: int, option: int) -> int:
    """Adds the way that was last found for `option` to `problem.load`. Returns a day before which it uses no shafts."""
    deadline, first_day = problem.day[option], len(price)
    for side in range(2 * order, 2 * order + 2 if deadline < len(price) else 0):
        work, stage1, ready = problem.sides[side, WORK], problem.sides[side, STAGE1], problem.ready[option, side % 2]
        count, shafts, paid = 0, 0, 0.0
        for day in range(deadline, ready - 1 if work else deadline, -1):
            count, shafts, paid = _keep_if_cheap(problem, price, side, day, count, shafts, paid)
        for place in range(count):
            problem.load[problem.kept[place, 0]] += min(work, problem.kept[place, 1])
            work -= problem.kept[place, 1]
        for day in range(ready - stage1, ready):
            problem.load[day] += 1
        first_day = min(first_day, ready - stage1)
    return first_day


@inlined
def _cheapest_way(problem: PricingProblem, price: Floats, side: int, deadline: int) -> tuple[float, int]:
    """The least price of a side, and the day after its stage 1.

    That day walks backwards from the deadline, keeping the cheapest days for stage 2, until no earlier day can pay.
    """
    work, stage1, envelope = problem.sides[side, WORK], problem.sides[side, STAGE1], problem.envelope[side % 2]
    least, best_ready, count, shafts, paid = np.inf, deadline, 0, 0, 0.0
    if not work and not stage1:
        return 0.0, deadline
    for day in range(deadline - max(0, problem.sides[side, LEAD] - 1), problem.sides[side, RELEASE] + stage1 - 1, -1):
        stage2, may_save = 0.0, 0.0
        if work:
            count, shafts, paid = _keep_if_cheap(problem, price, side, day, count, shafts, paid)
            if shafts < work:
                continue
            dearest = price[problem.kept[count - 1, 0]]
            stage2, may_save = paid - (shafts - work) * dearest, work * max(0.0, dearest - envelope[LOWEST, day])
        if problem.longest_stage1[day - stage1] >= stage1:
            whole = stage2 + max(0.0, problem.price_before[day] - problem.price_before[day - stage1])
            if whole < least:
                least, best_ready = whole, day
        if stage2 - may_save + envelope[STAGE1_PRICE, day] >= least:
            break
    return least, best_ready


@inlined
def _keep_if_cheap(
    problem: PricingProblem, price: Floats, side: int, day: int, count: int, shafts: int, paid: float
) -> tuple[int, int, float]:
    """Sorts `day` in among the `count` days kept, and drops the dearest that the side's stage 2 can do without."""
    kept, sides = problem.kept, problem.sides
    width = min(problem.free[day], sides[side, JIGS] - problem.pinned[sides[side, PIN_ROW], day], sides[side, WORK])
    if width <= 0 or (shafts >= sides[side, WORK] and price[day] >= price[kept[count - 1, 0]]):
        return count, shafts, paid
    place = count
    while place and price[kept[place - 1, 0]] > price[day]:
        kept[place, 0], kept[place, 1] = kept[place - 1, 0], kept[place - 1, 1]
        place -= 1
    kept[place, 0], kept[place, 1] = day, width
    shafts, paid = shafts + width, paid + width * price[day]
    while shafts - kept[count, 1] >= sides[side, WORK]:
        shafts, paid, count = shafts - kept[count, 1], paid - kept[count, 1] * price[kept[count, 0]], count - 1
    return count + 1, shafts, paid


@inlined
def _least_price(problem: PricingProblem, side: int, deadline: int) -> float:
    """A quick lower bound on `_cheapest_way`: the side's last days, at full width and the lowest prices until then."""
    work, jigs, envelope = problem.sides[side, WORK], problem.sides[side, JIGS], problem.envelope[side % 2]
    if not work and not problem.sides[side, STAGE1]:
        return 0.0
    full_days = (work - 1) // jigs if work else problem.sides[side, LEAD] - 1
    day = deadline - full_days
    if day < 0 or envelope[LOWEST, day] == np.inf:
        return np.inf
    stage2 = jigs * (envelope[LOWEST_SUM, deadline] - envelope[LOWEST_SUM, day])
    stage2 += (work - full_days * jigs) * envelope[LOWEST, day]
    return float(stage2 * (work > 0) + envelope[STAGE1_PRICE, day])


@inlined
def _update_envelope(problem: PricingProblem, price: Floats, side: int) -> None:
    """By day: the lowest price so far for the side's stage 2, the sum of those, and the lowest for its stage 1."""
    release, stage1, known = problem.sides[side, RELEASE], problem.sides[side, STAGE1], problem.envelope_for[side % 2]
    if (known[0] == release and known[1] == stage1) or not (stage1 or problem.sides[side, WORK]):
        return
    known[0], known[1], envelope = release, stage1, problem.envelope[side % 2]
    lowest, lowest_sum, stage1_price = np.inf, 0.0, np.inf
    for day in range(len(price)):
        if day >= release + stage1:
            if problem.longest_stage1[day - stage1] >= stage1:
                stage1_price = min(
                    stage1_price, max(0.0, problem.price_before[day] - problem.price_before[day - stage1])
                )
            if problem.free[day] and stage1_price < np.inf:
                lowest = min(lowest, price[day])
        lowest_sum += lowest if lowest < np.inf else 0.0
        envelope[LOWEST, day], envelope[LOWEST_SUM, day], envelope[STAGE1_PRICE, day] = lowest, lowest_sum, stage1_price
