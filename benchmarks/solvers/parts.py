"""Switches each part of the solver off in turn, and prints a Markdown table of what that costs.

Each cell has the penalty above the best known and the proven gap, both the median over the seeds.
"""

import argparse
from dataclasses import replace
from pathlib import Path
from statistics import median
from time import monotonic

from benchmarks.solvers.cases import Case, cases
from scheduler.solver import warm_up
from scheduler.solver.engine import Engine
from scheduler.solver.parameters import Parameters
from scheduler.solver.runtime.clock import Clock
from scheduler.solver.solving import optimise

BOOKS = ("month-28", "half-year-120-jigs", "shop-120", "year-300")
WHOLE = Parameters()
WITHOUT = {
    "Nothing": WHOLE,
    "Starting from the prices": replace(WHOLE, start_from_prices=False),
    "Paying the prices while hot": replace(WHOLE, price_share=0.0),
    "Stretches": replace(WHOLE, stretches=False),
    "Perturbing the prices": replace(WHOLE, price_noise=0.0),
    "Evictions and placing again": replace(WHOLE, evictions=0, tidy_share=0.0),
    "Annealing a priority list": replace(WHOLE, sequence_search=False),
    "Branch and price": replace(WHOLE, branch_and_price=False),
}


def main() -> None:
    parser = argparse.ArgumentParser("python -m benchmarks.solvers.parts", description=__doc__)
    parser.add_argument(
        "--books", nargs="+", default=BOOKS, help="as for benchmarks.solvers, with a best known penalty"
    )
    parser.add_argument("--time-limit", type=float, default=2.0, metavar="SECONDS", help="for each run (default: 2)")
    parser.add_argument("--seeds", type=int, default=3, help="runs for each cell (default: 3)")
    parser.add_argument("--outside", type=Path, metavar="FOLDER", help="the folder of other people's data")
    args = parser.parse_args()
    chosen = [case for name in args.books for case in cases(name, args.outside)]
    if unknown := [case.name for case in chosen if not case.best_known]:
        parser.error(f"No best known penalty above 0 is on record for {', '.join(unknown)}.")
    warm_up()
    print(f"| Switched off | {' | '.join(case.name for case in chosen)} |")
    print(f"| --- |{' ---: |' * len(chosen)}")
    for part, parameters in WITHOUT.items():
        cells = (_cell(case, parameters, args.time_limit, args.seeds) for case in chosen)
        print(f"| {part} | {' | '.join(cells)} |", flush=True)


def _cell(case: Case, parameters: Parameters, time_limit: float, seeds: int) -> str:
    assert case.best_known
    results = [
        optimise(case.problem, Engine(seed=seed, parameters=parameters), Clock(monotonic() + time_limit)).result
        for seed in range(seeds)
    ]
    excess = median(result.total_penalty for result in results) / case.best_known - 1
    return f"{excess:+.2%} / {median(result.gap for result in results):.1%}"


if __name__ == "__main__":
    main()
