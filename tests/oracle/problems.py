"""Seeded random problems that use everything a Problem can hold."""

from contextlib import suppress
from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal
from random import Random

from hypothesis import strategies

from scheduler.domain import (
    CalendarDay,
    InputError,
    Order,
    Outage,
    Problem,
    Settings,
    ShaftSetup,
    SideProgress,
    Task,
    WorkCalendar,
)

WEEKENDS = (None, None, frozenset(), frozenset({6}), frozenset({4, 5}), frozenset({1, 3, 6}))
RATES = tuple(Decimal(rate) for rate in ("0.01", "0.01", "0.025", "0.0033", "1"))


def tiny_problem(seed, **kinds):
    """A problem that brute force solves in a moment. `kinds` are those of `random_problem`."""
    return random_problem(Random(seed), **kinds)


def tiny_problems(**kinds):
    """`tiny_problem` as a Hypothesis strategy, which shrinks a failure to a smaller problem."""
    return strategies.randoms(use_true_random=False).map(lambda rng: random_problem(rng, **kinds))


def random_problem(
    rng, *, orders=3, shafts=3, stage1_days=3, stage2_days=3, running=True, marks=True, further_rules=False
):
    """A problem of at most the given size, with due dates near enough to make the orders compete.

    With `running`, it may have outages, progress, pins and frozen days. With `further_rules`, it may have jig limits,
    material dates, orders with their own stage 1 or one side, shipping days, and shafts that are set up for a side.
    With `marks`, orders may have a last allowed day, so that there may be no plan at all: they must be on time or,
    with `further_rules`, have a "finish by" date or a lateness limit.
    """
    settings = Settings(
        start=date(2024, 8, 1) + timedelta(rng.randint(0, 6)),
        stage1_days=rng.randint(0, stage1_days),
        daily_output=rng.choice((1, 10, 100)),
        penalty_rate=rng.choice(RATES),
        penalty_period=rng.choice((1, 1, 2, 3, 7, 7)),
        capacity=rng.randint(1, shafts),
    )
    count = max(rng.randint(1, orders), rng.randint(1, orders))
    work = count * (2 * settings.stage1_days + stage2_days + 1)
    span = settings.stage1_days + 2 + work * 7 // (5 * settings.capacity)
    marked = marks and _chance(rng, 3)
    book = [_order(rng, f"O{number}", settings, stage2_days, span, marked) for number in range(count)]
    problem = Problem(tuple(book), settings, _calendar(rng, settings, span))
    if further_rules:
        problem = _with_further_rules(rng, problem, stage1_days, span)
        if marks:
            problem = _with_last_days(rng, problem, span)
    if running:
        for add in (_with_outages, _with_progress, _with_pins, _with_frozen_days):
            if _chance(rng, 3):
                problem = add(rng, problem, span)
        if further_rules and _chance(rng, 3):
            problem = _with_setups(rng, problem)
    return problem


def _chance(rng, one_in):
    return rng.randint(1, one_in) == one_in


def _day(rng, settings, span, earliest=0):
    return settings.start + timedelta(rng.randint(earliest, span))


def _order(rng, order_id, settings, stage2_days, span, marked):
    output = rng.choice((3, 50)) if _chance(rng, 5) else None
    days = rng.randint(1, stage2_days)
    per_day = output or settings.daily_output
    must_be_on_time = marked and _chance(rng, 2)
    return Order(
        order_id,
        quantity=days * per_day - rng.randint(0, per_day - 1),
        revenue=Decimal(rng.choice((100_000, 0)) if _chance(rng, 4) else rng.randint(1, 500_000)) / 100,
        due_date=_day(rng, settings, span, earliest=span // 3 if must_be_on_time else -3),
        daily_output=output,
        penalty_rate=rng.choice((*RATES, Decimal(0))) if _chance(rng, 5) else None,
        must_be_on_time=must_be_on_time,
    )


def _calendar(rng, settings, span):
    days = {}
    for _ in range(rng.randint(0, 4)):
        day, kind = _day(rng, settings, span), rng.choice(("closed", "working", "short", "short"))
        days[day] = CalendarDay(day, kind != "closed", rng.randint(1, settings.capacity) if kind == "short" else None)
    return WorkCalendar(weekend=rng.choice(WEEKENDS), days=tuple(days.values()))


def _with_further_rules(rng, problem, stage1_days, span):
    def jigs():
        return rng.randint(1, max(1, problem.settings.capacity - 1))  # few enough to bind

    def sometimes(one_in, **draws):
        return {name: draw() for name, draw in draws.items() if _chance(rng, one_in)}

    settings = replace(problem.settings, **sometimes(3, max_shafts=jigs, shipping_days=lambda: rng.randint(1, 4)))
    own = {
        "max_shafts": lambda: jigs() + _chance(rng, 4),
        "stage1_days": lambda: rng.randint(0, stage1_days),
        "shipping_days": lambda: rng.randint(0, 4),
        "material_date": lambda: _day(rng, settings, span // 2, earliest=-1),
        "sides": lambda: 1,
    }
    book = tuple(replace(order, **sometimes(3, **own)) for order in problem.orders)
    return replace(problem, orders=book, settings=settings)


def _with_last_days(rng, problem, span):
    settings, book = problem.settings, problem.orders
    if _chance(rng, 3):
        days = [_day(rng, settings, span + 3, earliest=span // 3) if _chance(rng, 2) else None for _ in book]
        book = tuple(replace(order, finish_by=day) for order, day in zip(book, days, strict=True))
    if _chance(rng, 3):
        settings = replace(settings, max_days_late=rng.randint(0, span // 2 + 1))
    return replace(problem, orders=book, settings=settings)


def _with_setups(rng, problem):
    sides = [("Shipped", "A"), *((order.order_id, side) for order in problem.orders for side in order.side_names)]
    shafts = [shaft for shaft in range(1, problem.settings.capacity + 1) if _chance(rng, 2)]
    return replace(problem, setups=tuple(ShaftSetup(shaft, *rng.choice(sides)) for shaft in shafts))


def _with_outages(rng, problem, span):
    settings = problem.settings
    firsts = [_day(rng, settings, span, earliest=-1) for _ in range(rng.randint(1, settings.capacity + 1))]
    outages = [Outage(rng.randint(1, settings.capacity), day, day + timedelta(rng.randint(0, 4))) for day in firsts]
    return replace(problem, outages=tuple(outages))


def _with_progress(rng, problem, span):
    settings = problem.settings
    for order in problem.orders:
        for side in order.side_names:
            if _chance(rng, 2):
                days = rng.randint(0, stage1_days := settings.stage1_days_of(order))
                made = rng.randint(0, order.quantity) if days == stage1_days and _chance(rng, 2) else 0
                shaft = rng.randint(1, settings.capacity + _chance(rng, 8))
                done = SideProgress(order.order_id, side, days, shaft, made, stage1_finished=_chance(rng, 8))
                with suppress(InputError):
                    problem = replace(problem, progress=(*problem.progress, done))
    return problem


def _with_pins(rng, problem, span):
    for order in problem.orders:
        for side in order.side_names:
            if _chance(rng, 3):
                with suppress(InputError):
                    problem = replace(problem, pinned=(*problem.pinned, *_pins(rng, problem, order, side, span)))
    return problem


def _pins(rng, problem, order, side, span):
    """A side's whole stage 1, and some of its stage 2."""
    left, capacity = problem.work_left(order, side), problem.settings.capacity
    first = 0 if left.shaft else rng.randint(0, span // 2)
    ready = first + left.stage1_days
    dates = problem.working_days(ready + 4)
    shaft = left.shaft or rng.randint(1, capacity)
    tasks = [Task(day, shaft, order.order_id, side, 1, 0) for day in dates[first:ready]]
    quantity = left.quantity
    for _ in range(rng.randint(0, left.stage2_days)):
        made = min(quantity, problem.daily_output(order))
        quantity -= made
        tasks.append(Task(rng.choice(dates[ready:]), rng.randint(1, capacity), order.order_id, side, 2, made))
    return tasks


def _with_frozen_days(rng, problem, span):
    return replace(problem, frozen_until=_day(rng, problem.settings, min(span, 3), earliest=-1))
