"""Times the planner's questions against plain solves of the same book.

python -m benchmarks.questions

Each question starts cold: the time to plan the book itself is part of its time. The quote is for an order of the book's
median size and revenue, asked for the book's median due date. The explanation is for the dearest order that gives way.
"""

import argparse
from collections.abc import Callable
from dataclasses import replace
from datetime import date
from pathlib import Path
from statistics import median_low
from time import perf_counter

from scheduler.analysis import cost_of_on_time, quote, sweep, why_late
from scheduler.domain import Problem, Settings
from scheduler.intake import read_orders
from scheduler.solver import solve, warm_up

BOOK = Path(__file__).parent / "books" / "month-28.csv"
START = date(2024, 8, 1)
MOST_SOLVES_TO_FIRST_ANSWER = 3
SWEEPS = {"capacity": range(45, 56), "daily_output": range(80, 131, 5)}

Listener = Callable[[object], None]


def timed(work: Callable[[Listener], object]) -> tuple[float, float]:
    """The seconds to the first answer that `work` reports, and to its end."""
    times = []
    began = perf_counter()
    work(lambda _: times.append(perf_counter() - began))
    times.append(perf_counter() - began)
    return times[0], times[-1]


def cold_solve(problem: Problem, limit: float) -> float:
    return timed(lambda _: solve(problem, time_limit=limit))[1]


def ask_quote(problem: Problem, limit: float, listener: Listener) -> None:
    quantity, revenue, due_date = (
        median_low(getattr(order, field) for order in problem.orders) for field in ("quantity", "revenue", "due_date")
    )
    quote(solve(problem, time_limit=limit), quantity, revenue, due_date, time_limit=limit, on_progress=listener)


def ask_why_late(problem: Problem, limit: float, listener: Listener) -> None:
    result = solve(problem, time_limit=limit)
    late = next(late for late in why_late(result) if late.gives_way)
    cost_of_on_time(result, late.lateness.order.order_id, time_limit=limit, on_progress=listener)


def row(question: str, first: float, final: float, measured: float, target: str, allowed: float) -> None:
    met = "yes" if measured <= allowed else "no"
    print(f"| {question} | {first:.2f} | {final:.2f} | {target}: {allowed:.2f} | {met} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--time-limit", type=float, default=30.0, help="seconds for one solve")
    parser.add_argument("--vary", choices=SWEEPS, default="capacity", help="the setting of the sweep")
    args = parser.parse_args()
    limit = args.time_limit
    problem = Problem(read_orders(BOOK.read_bytes(), BOOK.name).accepted(), Settings(START))
    warm_up()
    plain = median_low(cold_solve(problem, limit) for _ in range(3))

    print(f"One plain solve of {BOOK.stem}: {plain:.2f} s\n")
    print("| Question | First answer, s | Final answer, s | Target, s | Met |\n| --- | --- | --- | --- | --- |")
    for question, ask in (("Quote, with a date asked", ask_quote), ("Why late, and the cost of on time", ask_why_late)):
        first, final = timed(lambda listener, ask=ask: ask(problem, limit, listener))
        row(question, first, final, first, "first answer within 3 plain solves", MOST_SOLVES_TO_FIRST_ANSWER * plain)

    values = SWEEPS[args.vary]
    points = [replace(problem, settings=replace(problem.settings, **{args.vary: value})) for value in values]
    cold = sum(cold_solve(point, limit) for point in points)
    first, final = timed(lambda listener: sweep(problem, {args.vary: values}, time_limit=limit, on_progress=listener))
    question = f"Sweep of {args.vary}, {values[0]} to {values[-1]}"
    row(question, first, final, final, f"final answer within cold solves of its {len(points)} points", cold)


if __name__ == "__main__":
    main()
