"""Problems small enough for brute force, and its answers as results."""

from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal
from itertools import count, islice
from random import Random

from scheduler.domain import Order, Problem, Result, Settings
from tests.oracle import best_penalty, best_plan, random_problem

START = date(2024, 8, 1)  # a Thursday


def proven(problem):
    plan = best_plan(problem)
    return plan and Result(problem, plan, best_penalty(problem))


def costly_problems(number, **size):
    """Seeded random problems, running plants among them, whose best plan has a penalty."""
    problems = (random_problem(Random(seed), **size) for seed in count())
    return list(islice((problem for problem in problems if best_penalty(problem)), number))


def crowded(**settings):
    """Two shafts, on which either order can be on time but not both. A week late costs 10.01 for X, 30.03 for Y."""
    orders = [Order(name, 200, Decimal(revenue), START + timedelta(5)) for name, revenue in (("X", 1001), ("Y", 3003))]
    return Problem(orders, Settings(START, **{"stage1_days": 2, "capacity": 2, **settings}))


def marking(problem, order_id):
    orders = [replace(order, must_be_on_time=True) if order.order_id == order_id else order for order in problem.orders]
    return replace(problem, orders=orders)


def poor_result(problem):
    """For `crowded`: the plan that favours the cheaper order, with nothing proven."""
    return Result(problem, best_plan(marking(problem, "X")))


def with_order(problem, order, **changes):
    return replace(problem, orders=(*problem.orders, replace(order, **changes)))


def first_free_date(problem, order):
    """The earliest delivery of a further order that leaves the least penalty as it is."""
    shipping, optimum = timedelta(problem.settings.shipping_days_of(order)), best_penalty(problem)
    days = (day + shipping for day in problem.calendar.working_days(problem.settings.start))
    return next(
        day for day in days if best_penalty(with_order(problem, order, due_date=day, must_be_on_time=True)) == optimum
    )
