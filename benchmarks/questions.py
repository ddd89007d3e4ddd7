"""Times the planner's questions against plain solves of the same book.

python -m benchmarks.questions

Each question starts cold: the time to plan the book itself is part of its time. The quote is for an order of the book's
median size and revenue, asked for the book's median due date. The explanation is for the dearest order that gives way.
Every figure is the median of several rounds, each of which runs all the questions and the plain solves in turn.
"""

import argparse
from collections.abc import Callable
from dataclasses import replace
from datetime import date
from functools import partial
from pathlib import Path
from statistics import median_low
from time import perf_counter
from typing import NamedTuple

from scheduler.analysis import cost_of_on_time, quote, sweep, why_late
from scheduler.domain import Problem, Settings
from scheduler.intake import read_orders
from scheduler.solver import solve, warm_up

BOOK = Path(__file__).parent / "books" / "month-28.csv"
START = date(2024, 8, 1)
MOST_SOLVES_TO_FIRST_ANSWER = 3
SWEEPS = {"capacity": range(45, 56), "daily_output": range(80, 131, 5)}

Listener = Callable[[object], None]


class Seconds(NamedTuple):
    first: float
    final: float


def timed(work: Callable[[Listener], object]) -> Seconds:
    """To the first answer that `work` reports, and to its end."""
    times = []
    began = perf_counter()
    work(lambda _: times.append(perf_counter() - began))
    times.append(perf_counter() - began)
    return Seconds(times[0], times[-1])


def solve_each(problems: list[Problem], limit: float, _: Listener) -> None:
    for problem in problems:
        solve(problem, time_limit=limit)


def ask_quote(problem: Problem, limit: float, listener: Listener) -> None:
    quantity, revenue, due_date = (
        median_low(getattr(order, field) for order in problem.orders) for field in ("quantity", "revenue", "due_date")
    )
    book = solve(problem, time_limit=limit, refine=False)
    quote(book, quantity, revenue, due_date, time_limit=limit, on_progress=listener)


def ask_why_late(problem: Problem, limit: float, listener: Listener) -> None:
    result = solve(problem, time_limit=limit, refine=False)
    late = next(late for late in why_late(result) if late.gives_way)
    cost_of_on_time(result, late.lateness.order.order_id, time_limit=limit, on_progress=listener)


def ask_sweep(problem: Problem, name: str, limit: float, listener: Listener) -> None:
    sweep(problem, {name: SWEEPS[name]}, time_limit=limit, on_progress=listener)


def medians(works: dict[str, Callable[[Listener], None]], rounds: int) -> dict[str, Seconds]:
    runs = [{name: timed(work) for name, work in works.items()} for _ in range(rounds)]
    return {name: Seconds(*map(median_low, zip(*(run[name] for run in runs), strict=True))) for name in works}


def row(question: str, seconds: Seconds, measured: float, target: str, allowed: float) -> None:
    met = "yes" if measured <= allowed else "no"
    print(f"| {question} | {seconds.first:.2f} | {seconds.final:.2f} | {target}: {allowed:.2f} | {met} |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--time-limit", type=float, default=30.0, help="seconds for one solve")
    parser.add_argument("--rounds", type=int, default=5)
    args = parser.parse_args()
    limit = args.time_limit
    problem = Problem(read_orders(BOOK.read_bytes(), BOOK.name).accepted(), Settings(START))
    works: dict[str, Callable[[Listener], None]] = {
        "plain": partial(solve_each, [problem], limit),
        "quote": partial(ask_quote, problem, limit),
        "why late": partial(ask_why_late, problem, limit),
    }
    for name, values in SWEEPS.items():
        points = [replace(problem, settings=replace(problem.settings, **{name: value})) for value in values]
        works[f"cold {name}"] = partial(solve_each, points, limit)
        works[name] = partial(ask_sweep, problem, name, limit)
    warm_up()
    seconds = medians(works, args.rounds)

    plain = seconds["plain"].final
    print(f"One plain solve of {BOOK.stem}: {plain:.2f} s\n")
    print("| Question | First answer, s | Final answer, s | Target, s | Met |\n| --- | --- | --- | --- | --- |")
    for question, name in (("Quote, with a date asked", "quote"), ("Why late, and the cost of on time", "why late")):
        allowed = MOST_SOLVES_TO_FIRST_ANSWER * plain
        row(question, seconds[name], seconds[name].first, "first answer within 3 plain solves", allowed)
    for name, values in SWEEPS.items():
        question = f"Sweep of {name}, {values[0]} to {values[-1]}"
        target = f"final answer within cold solves of its {len(values)} points"
        row(question, seconds[name], seconds[name].final, target, seconds[f"cold {name}"].final)


if __name__ == "__main__":
    main()
