"""Hands a problem to CP-SAT, in an environment of its own, and turns its answer into a plan.

CP-SAT gets every advantage that is to be had. Shafts are counted and not named, and so are an order's two sides unless
a jig limit tells them apart. It has the earliest-due-first plan as a complete hint, and a horizon just past that plan's
end, though its bound then holds only within that horizon.
"""

import subprocess
import sys
import venv
from bisect import bisect_left
from collections import Counter
from datetime import date
from decimal import Decimal
from fractions import Fraction
from itertools import accumulate, takewhile
from math import lcm
from pathlib import Path
from typing import Any

from benchmarks.solvers.measure import measured
from scheduler.domain import Order, Plan, Problem, Side, Task
from scheduler.domain.money import to_cents
from scheduler.domain.pricing import exact_penalty
from scheduler.solver import dispatch
from scheduler.solver.construct.quantities import with_quantities

REQUIREMENTS = Path(__file__).parents[1] / "requirements.txt"
ENVIRONMENT = Path(__file__).parents[1] / ".venv"


def run_cp_sat(problem: Problem, time_limit: float, seed: int) -> tuple[tuple[Plan, Decimal, float] | None, int]:
    """Its plan, bound and seconds, or None without a plan; and its peak memory. For a plant that starts empty."""
    first_plan = dispatch(problem, "earliest-due").plan
    settings, last_date = problem.settings, first_plan.last_date
    days = sum(1 for _ in takewhile(lambda day: day <= last_date, problem.calendar.working_days(settings.start)))
    dates = problem.working_days(days + max(map(settings.stage1_days_of, problem.orders)))
    scale = lcm(*(problem.penalty_per_period(order).denominator for order in problem.orders))
    hints = _Hints(first_plan, dates)
    book = {
        "shafts": [problem.shafts_on(day) for day in dates],
        "time_limit": time_limit,
        "seed": seed,
        "orders": [
            {
                "first_day": bisect_left(dates, problem.first_day(order)),
                "stage1_days": settings.stage1_days_of(order),
                "stage2_days": problem.work_left(order, "A").stage2_days,
                "jigs": _binding_jigs(problem, order),
                "deadlines": _deadlines(problem, order, dates, scale),
                "pools": hints.of(order, _pools(problem, order)),
            }
            for order in problem.orders
        ],
    }
    answer, memory = measured(_python_with_cp_sat(), "benchmarks.solvers.cp_sat_process", book, time_limit)
    if answer is None:
        return None, memory
    totals, bound, seconds = answer
    return (_plan(problem, dates, totals), to_cents(Fraction(max(0, round(bound)), scale)), seconds), memory


def _binding_jigs(problem: Problem, order: Order) -> int | None:
    jigs = problem.settings.max_shafts_of(order)
    return jigs if jigs and jigs < problem.work_left(order, "A").stage2_days else None


def _pools(problem: Problem, order: Order) -> list[tuple[Side, ...]]:
    """The groups of the order's sides that are counted together."""
    return [(side,) for side in order.side_names] if _binding_jigs(problem, order) else [order.side_names]


class _Hints:
    """A plan as the model's running totals."""

    def __init__(self, plan: Plan, dates: list[date]) -> None:
        self._dates = dates
        self._load = Counter((task.order_id, task.side, task.date) for task in plan.tasks if task.stage == 2)
        self._first_days = {(task.order_id, task.side): task.date for task in reversed(plan.tasks)}

    def of(self, order: Order, pools: list[tuple[Side, ...]]) -> list[dict[str, Any]]:
        name, dates = order.order_id, self._dates
        started = [[sum(self._first_days[name, side] <= day for side in pool) for day in dates] for pool in pools]
        worked = [
            list(accumulate(sum(self._load[name, side, day] for side in pool) for day in dates)) for pool in pools
        ]
        return [
            {"sides": len(pool), "started": starts, "worked": work}
            for pool, starts, work in zip(pools, _leader_first(started), _leader_first(worked), strict=True)
        ]


def _leader_first(totals: list[list[int]]) -> list[tuple[int, ...]]:
    """The model lets side A lead on every day. Swapping the sides wherever B is ahead keeps a plan valid."""
    return list(zip(*(sorted(day, reverse=True) for day in zip(*totals, strict=True)), strict=True))


def _python_with_cp_sat() -> str:
    python = ENVIRONMENT / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python")
    installed = ENVIRONMENT / REQUIREMENTS.name
    if not installed.exists() or installed.read_bytes() != REQUIREMENTS.read_bytes():
        print(f"Installing OR-Tools in {ENVIRONMENT}", file=sys.stderr)
        venv.create(ENVIRONMENT, clear=True, with_pip=True)
        subprocess.run([python, "-m", "pip", "install", "--quiet", "-r", REQUIREMENTS], check=True)
        installed.write_bytes(REQUIREMENTS.read_bytes())
    return str(python)


def _deadlines(problem: Problem, order: Order, dates: list[date], scale: int) -> list[tuple[int, int]]:
    """The last working day of each lateness period, with its penalty, up to the order's last allowed day."""
    allowed = [day for day in dates if day <= (problem.last_allowed_day(order) or day)]
    last_days = {int(exact_penalty(problem, order, day) * scale): index for index, day in enumerate(allowed)}
    return [(index, cost) for cost, index in last_days.items()]


def _plan(problem: Problem, dates: list[date], totals: list[Any]) -> Plan:
    starts: list[list[Any]] = [[] for _ in dates]
    work: list[list[Any]] = [[] for _ in dates]
    pools = [(order, sides) for order in problem.orders for sides in _pools(problem, order)]
    for (order, sides), (started, worked) in zip(pools, totals, strict=True):
        name, (stage1_days, _, stage2_days, _) = order.order_id, problem.work_left(order, "A")
        for day, (started_before, worked_before) in enumerate(zip([0, *started], [0, *worked[:-1]], strict=False)):
            starts[day] += [(name, side, stage1_days) for side in sides[started_before : started[day]] if stage1_days]
            work[day] += [(name, sides[unit // stage2_days]) for unit in range(worked_before, worked[day])]
    free_from = dict.fromkeys(range(1, problem.settings.capacity + 1), 0)
    tasks = []
    for day, today in enumerate(dates):
        free = [shaft for shaft, first in free_from.items() if first <= day]
        for order_id, side, stage1_days in starts[day]:
            shaft = free.pop()
            free_from[shaft] = day + stage1_days
            tasks += [Task(each, shaft, order_id, side, 1, 0) for each in dates[day : day + stage1_days]]
        tasks += [Task(today, free.pop(), order_id, side, 2, 0) for order_id, side in work[day]]
    return with_quantities(problem, tasks)
