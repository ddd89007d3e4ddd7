"""When a bound that was proven for one problem holds for another.

A bound for `easy` holds for `hard` if every plan for `hard` can be turned into one for `easy` in which no order ends
later. Each rule below names that step. Where there is any doubt, nothing is carried.
"""

from decimal import Decimal
from fractions import Fraction
from math import ceil, gcd, lcm

from scheduler.domain import Order, Problem, Result
from scheduler.domain.money import to_cents
from scheduler.domain.result import NO_PENALTY

HALF_A_CENT = Fraction(1, 200)


def carried_bound(source: Result, target: Problem) -> Decimal:
    """What the bound of `source` proves about `target`: 0 where it proves nothing."""
    ratio = cost_ratio(source.problem, target) if source.lower_bound else 0
    if not ratio:
        return NO_PENALTY
    if ratio == 1:
        return source.lower_bound
    # A bound is rounded to the cent, and scaling it would scale its rounding too.
    step = _penalty_step(source.problem)
    return to_cents(ceil((Fraction(source.lower_bound) - HALF_A_CENT) / step) * step * ratio)


def cost_ratio(easy: Problem, hard: Problem) -> Fraction:
    """The least penalty of `hard` is at least this many times that of `easy`. 0 where nothing is known."""
    if not (_same_commitments(easy, hard) and _no_weaker_plant(easy, hard) and _no_fewer_days(easy, hard)):
        return Fraction(0)
    if easy.orders == hard.orders and easy.settings.penalty_rate == hard.settings.penalty_rate:
        return Fraction(1)
    ratios = []
    for order in easy.orders:
        other = hard.orders_by_id.get(order.order_id)
        if other is None or not _no_harder_order(order, other):
            return Fraction(0)
        if penalty := easy.penalty_per_period(order):
            ratios.append(hard.penalty_per_period(other) / penalty)
    return min(ratios, default=Fraction(1))


def _same_commitments(easy: Problem, hard: Problem) -> bool:
    """Work under way and pinned work bind as well as help, so they must be the same."""
    return (
        easy.settings.start == hard.settings.start
        and easy.settings.penalty_period == hard.settings.penalty_period
        and easy.frozen_until == hard.frozen_until
        and easy.pinned == hard.pinned
        and easy.progress == hard.progress
        and easy.interrupted == hard.interrupted
    )


def _no_weaker_plant(easy: Problem, hard: Problem) -> bool:
    """Leave the extra shafts idle, and drop the last days of each stage."""
    return (
        easy.settings.capacity >= hard.settings.capacity
        and easy.settings.stage1_days <= hard.settings.stage1_days
        and easy.settings.daily_output >= hard.settings.daily_output
        and set(easy.outages) <= set(hard.outages)
    )


def _no_fewer_days(easy: Problem, hard: Problem) -> bool:
    """A stage 1 that spans an extra day must run on it, and ends sooner. So that day needs every shaft."""
    if (easy.calendar.country, easy.calendar.weekend) != (hard.calendar.country, hard.calendar.weekend):
        return False
    differing = {day.date for day in set(easy.calendar.days) ^ set(hard.calendar.days)}
    return all(easy.shafts_on(day) == easy.settings.capacity for day in differing if day >= easy.settings.start)


def _no_harder_order(easy: Order, hard: Order) -> bool:
    return (
        (easy.quantity, easy.daily_output) == (hard.quantity, hard.daily_output)
        and easy.due_date >= hard.due_date
        and (hard.must_be_on_time or not easy.must_be_on_time)
    )


def _penalty_step(problem: Problem) -> Fraction:
    """The exact penalty of any plan is a multiple of this."""
    penalties = [problem.penalty_per_period(order) for order in problem.orders]
    return Fraction(gcd(*(each.numerator for each in penalties)), lcm(*(each.denominator for each in penalties)))
