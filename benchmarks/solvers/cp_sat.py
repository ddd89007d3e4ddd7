"""Hands a problem to CP-SAT, in an environment of its own, and turns its answer into a plan.

CP-SAT gets every advantage that is to be had: the pooled model, the earliest-due-first plan as a complete hint, and a
horizon just past that plan's end, though its bound then holds only within that horizon.
"""

import subprocess
import sys
import venv
from collections import Counter
from datetime import date
from decimal import Decimal
from fractions import Fraction
from itertools import accumulate
from math import lcm
from pathlib import Path
from typing import Any

from benchmarks.solvers.measure import measured
from scheduler.domain import SIDES, Order, Plan, Problem, Task
from scheduler.domain.money import to_cents
from scheduler.domain.pricing import exact_penalty
from scheduler.solver import dispatch
from scheduler.solver.quantities import with_quantities

REQUIREMENTS = Path(__file__).parents[1] / "requirements.txt"
ENVIRONMENT = Path(__file__).parents[1] / ".venv"


def run_cp_sat(problem: Problem, time_limit: float, seed: int) -> tuple[tuple[Plan, Decimal, float] | None, int]:
    """Its plan, bound and seconds, or None without a plan; and its peak memory. For a plant that starts empty."""
    first_plan = dispatch(problem, "earliest-due").plan
    stage1_days = problem.settings.stage1_days
    dates = problem.working_days(len({task.date for task in first_plan.tasks}) + stage1_days)
    scale = lcm(*(problem.penalty_per_period(order).denominator for order in problem.orders))
    load = Counter((task.order_id, task.stage, task.date) for task in first_plan.tasks)
    first_days = {(task.order_id, task.side): task.date for task in reversed(first_plan.tasks)}
    book = {
        "stage1_days": stage1_days,
        "capacity": problem.settings.capacity,
        "horizon": len(dates),
        "time_limit": time_limit,
        "seed": seed,
        "orders": [
            {
                "stage2_days": problem.work_left(order, "A").stage2_days,
                "deadlines": _deadlines(problem, order, dates, scale),
                "started": [sum(first_days[order.order_id, side] <= day for side in SIDES) for day in dates],
                "worked": list(accumulate(load[order.order_id, 2, day] for day in dates)),
            }
            for order in problem.orders
        ],
    }
    answer, memory = measured(_python_with_cp_sat(), "benchmarks.solvers.cp_sat_process", book, time_limit)
    if answer is None:
        return None, memory
    totals, bound, seconds = answer
    return (_plan(problem, dates, totals), to_cents(Fraction(round(bound), scale)), seconds), memory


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
    """The last working day of each lateness period, with its penalty."""
    last_days = {int(exact_penalty(problem, order, day) * scale): index for index, day in enumerate(dates)}
    return [(index, cost) for cost, index in last_days.items()]


def _plan(problem: Problem, dates: list[date], totals: list[Any]) -> Plan:
    stage1_days = problem.settings.stage1_days
    starts: list[list[Any]] = [[] for _ in dates]
    work: list[list[Any]] = [[] for _ in dates]
    for order, (started, worked) in zip(problem.orders, totals, strict=True):
        stage2_days = problem.work_left(order, "A").stage2_days
        for day, (started_before, worked_before) in enumerate(zip([0, *started], [0, *worked[:-1]], strict=False)):
            starts[day] += [(order.order_id, side) for side in SIDES[started_before : started[day]] if stage1_days]
            work[day] += [(order.order_id, SIDES[unit // stage2_days]) for unit in range(worked_before, worked[day])]
    free_from = dict.fromkeys(range(1, problem.settings.capacity + 1), 0)
    tasks = []
    for day, today in enumerate(dates):
        free = [shaft for shaft, first in free_from.items() if first <= day]
        for order_id, side in starts[day]:
            shaft = free.pop()
            free_from[shaft] = day + stage1_days
            tasks += [Task(each, shaft, order_id, side, 1, 0) for each in dates[day : day + stage1_days]]
        tasks += [Task(today, free.pop(), order_id, side, 2, 0) for order_id, side in work[day]]
    return with_quantities(problem, tasks)
