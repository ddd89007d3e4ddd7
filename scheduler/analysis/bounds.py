"""When a bound that was proven for one problem holds for another.

A bound for `easy` holds for `hard` if every plan for `hard` can be turned into one for `easy` in which no order ends
later. The three tables say for each field when a difference in it allows that step. A field that is not in its table
belongs to a rule that nobody has reasoned about here, so no bound is carried while that field is in use.
"""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from dataclasses import fields, replace
from datetime import date
from decimal import Decimal
from fractions import Fraction
from math import ceil, gcd, inf, lcm
from operator import eq, ge, le
from typing import Any

from scheduler.domain import Order, Problem, Result, Settings
from scheduler.domain.money import to_cents
from scheduler.domain.result import NO_PENALTY

HALF_A_CENT = Fraction(1, 200)


def _harmless(*_: object) -> bool:
    """The field changes neither which plans are valid nor what they cost."""
    return True


def _judged_elsewhere(*_: object) -> bool:
    """The field has a table of its own, or acts only through the last allowed days and the penalties per period."""
    return True


def _never(*_: object) -> bool:
    return False


def _no_more_outages(easy: Problem, hard: Problem) -> bool:
    ours, theirs = ({replace(outage, reason="") for outage in problem.outages} for problem in (easy, hard))
    return ours <= theirs


def _no_fewer_days(easy: Problem, hard: Problem) -> bool:
    """A stage 1 that spans an extra day must run on it, and ends sooner. So that day needs every shaft."""
    if replace(easy.calendar, days=()) != replace(hard.calendar, days=()):
        return False
    differing = {day.date for day in set(easy.calendar.days) ^ set(hard.calendar.days)}
    return all(easy.shafts_on(day) == easy.settings.capacity for day in differing if day >= easy.settings.start)


def _days_to_deliver(problem: Problem, order: Order) -> int:
    return (order.due_date - problem.settings.start).days - problem.settings.shipping_days_of(order)


# Each is given the two problems, and says whether their difference in that field is safe.
PROBLEM_RULES: dict[str, Callable[[Problem, Problem], bool]] = {
    "orders": _judged_elsewhere,
    "settings": _judged_elsewhere,
    "calendar": _no_fewer_days,
    "outages": _no_more_outages,
    # Work under way and pinned work bind as well as help.
    "progress": _never,
    "pinned": _never,
    "frozen_until": _never,
    "setups": _harmless,
}

# Each is given the easy problem's value and the hard one's.
SETTING_RULES: dict[str, Callable[[Any, Any], bool]] = {
    "start": eq,
    "stage1_days": le,  # drop the last days of the stage
    "daily_output": ge,  # likewise
    "penalty_rate": _judged_elsewhere,
    "penalty_period": eq,
    "capacity": ge,  # leave the extra shafts idle
    "max_shafts": lambda easy, hard: (easy or inf) >= (hard or inf),
    "shipping_days": le,
    "max_days_late": _judged_elsewhere,
    "prefer": _harmless,
    "machines": _harmless,
}

# Each gives a figure of an order in its problem that must be at least as large in the easy one. It takes the order's
# own value or the setting, whichever is in force.
ORDER_RULES: dict[str, Callable[[Problem, Order], Any]] = {
    "order_id": _harmless,
    "quantity": lambda _, order: -order.quantity,  # drop the last days of stage 2
    "revenue": _judged_elsewhere,
    "due_date": _days_to_deliver,
    "customer": _harmless,
    "daily_output": Problem.daily_output,
    "penalty_rate": _judged_elsewhere,
    "must_be_on_time": _judged_elsewhere,
    "max_shafts": lambda problem, order: problem.settings.max_shafts_of(order) or inf,
    "stage1_days": lambda problem, order: -problem.settings.stage1_days_of(order),
    "shipping_days": _days_to_deliver,
    "material_date": lambda problem, order: -problem.first_day(order).toordinal(),
    "finish_by": _judged_elsewhere,
    "sides": lambda _, order: -order.sides,  # drop the work of side B
    "part": _harmless,
}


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
    if easy == hard:
        return Fraction(1)
    if not _no_weaker_plant(easy, hard) or _uses_unknown_rule(easy) or _uses_unknown_rule(hard):
        return Fraction(0)
    same_rate = easy.settings.penalty_rate == hard.settings.penalty_rate
    if easy.orders == hard.orders and same_rate and easy.settings.max_days_late is None:
        return Fraction(1)
    ratios = []
    for order in easy.orders:
        other = hard.orders_by_id.get(order.order_id)
        if other is None or not _no_harder_order(easy, order, hard, other):
            return Fraction(0)
        if penalty := easy.penalty_per_period(order):
            ratios.append(hard.penalty_per_period(other) / penalty)
    return min(ratios, default=Fraction(1))


def _no_weaker_plant(easy: Problem, hard: Problem) -> bool:
    ours, theirs = easy.settings, hard.settings
    return (
        all(safe(getattr(ours, name), getattr(theirs, name)) for name, safe in SETTING_RULES.items())
        and all(PROBLEM_RULES[name](easy, hard) for name in _differing(PROBLEM_RULES, easy, hard))
        and easy.interrupted == hard.interrupted
    )


def _no_harder_order(easy: Problem, ours: Order, hard: Problem, theirs: Order) -> bool:
    # The last allowed days are compared even where the orders are the same. A stronger plant or a looser limit can
    # bring the lateness limit within an order's reach, which ends its exemption and so makes the problem harder.
    if (easy.last_allowed_day(ours) or date.max) < (hard.last_allowed_day(theirs) or date.max):
        return False
    names = () if ours is theirs else _differing(ORDER_RULES, ours, theirs)
    return all(ORDER_RULES[name](easy, ours) >= ORDER_RULES[name](hard, theirs) for name in names)


def _differing(names: Iterable[str], one: object, other: object) -> Iterator[str]:
    return (name for name in names if getattr(one, name) != getattr(other, name))


def _uses_unknown_rule(problem: Problem) -> bool:
    return (
        _uses_other_fields(Problem, PROBLEM_RULES, [problem])
        or _uses_other_fields(Settings, SETTING_RULES, [problem.settings])
        or _uses_other_fields(Order, ORDER_RULES, problem.orders)
    )


def _uses_other_fields(kind: type, known: Mapping[str, object], values: Collection[object]) -> bool:
    unknown = (field for field in fields(kind) if field.name not in known)
    return any(getattr(value, field.name) != field.default for field in unknown for value in values)


def _penalty_step(problem: Problem) -> Fraction:
    """The exact penalty of any plan is a multiple of this."""
    penalties = [problem.penalty_per_period(order) for order in problem.orders]
    return Fraction(gcd(*(each.numerator for each in penalties)), lcm(*(each.denominator for each in penalties)))
