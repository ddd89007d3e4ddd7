"""Counts the changeovers of each book's plan, beside those of the earliest finish and of a MILP with stage 1s held.

python -m benchmarks.changeovers
python -m benchmarks.changeovers --tiny 300

The second compares that many tiny problems with brute force.
"""

import argparse
from collections import Counter
from dataclasses import replace
from itertools import count, islice
from pathlib import Path
from random import Random
from time import monotonic

from benchmarks.solvers.cases import OWN_BOOKS, cases
from scheduler.domain import Result
from scheduler.domain.settings import EARLIEST_FINISH
from scheduler.solver import refine_plan, solve, warm_up
from scheduler.solver.solving import MOST_SECONDS_FOR_REFINING, SHARE_FOR_REFINING
from tests.oracle import best_plan, random_problem
from tests.oracle.changeovers import fewest_changeovers


def print_books(names: list[str], outside: Path | None, time_limit: float) -> None:
    """Both preferences refine the same plan, so their penalties are alike."""
    seconds = min(SHARE_FOR_REFINING * time_limit, MOST_SECONDS_FOR_REFINING)
    print("| Book | Penalty | Earliest finish | Fewest changeovers | MILP, stage 1s held | Seconds to refine |")
    print("| --- | ---: | ---: | ---: | ---: | ---: |")
    for case in (case for name in names for case in cases(name, outside)):
        found = solve(case.problem, time_limit=time_limit - seconds, refine=False)
        hurried = replace(case.problem, settings=replace(case.problem.settings, prefer=EARLIEST_FINISH))
        early = refine_plan(Result(hurried, found.plan), time_limit=seconds)
        began = monotonic()
        calm = refine_plan(found, time_limit=seconds)
        known = f"{case.changeovers:,}" if case.changeovers else ""
        print(
            f"| {case.name} | {calm.total_penalty:,} | {early.changeovers:,} | {calm.changeovers:,} | {known} "
            f"| {monotonic() - began:.1f} |",
            flush=True,
        )


def print_misses(problems: int) -> None:
    """Up to 3 orders on 2 shafts, or 2 orders on 3, with every rule. Both counts are for plans that end as soon."""
    sizes = ({"orders": 3, "shafts": 2}, {"orders": 2, "shafts": 3})
    drawn = (random_problem(Random(seed), **sizes[seed % 2], stage1_days=2, further_rules=True) for seed in count())
    misses: Counter[int] = Counter()
    for problem in islice(filter(best_plan, drawn), problems):
        calm = refine_plan(Result(problem, best_plan(problem)))
        misses[calm.changeovers - fewest_changeovers(problem, calm.plan.last_date)] += 1
    print("| Changeovers above the least | Problems |")
    print("| ---: | ---: |")
    for miss, times in sorted(misses.items()):
        print(f"| {miss} | {times} |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("books", nargs="*", default=list(OWN_BOOKS), help="as for benchmarks.solvers")
    parser.add_argument("--outside", type=Path, help="the folder of other people's data")
    parser.add_argument("--time-limit", type=float, default=30.0, help="seconds for each book")
    parser.add_argument("--tiny", type=int, help="compare this many tiny problems with brute force")
    args = parser.parse_args()
    warm_up()
    if args.tiny:
        print_misses(args.tiny)
    else:
        print_books(args.books, args.outside, args.time_limit)


if __name__ == "__main__":
    main()
