"""Runs solvers side by side, each in a fresh process, checks every plan, and prints a Markdown table.

Seconds include building the model, but not starting Python. Memory is the peak of the process and its workers.
A MILP that finds no plan in time is left with Shaftplan's first plan, from dispatch.
The changeovers in brackets are the fewest that another method reached.
"""

import argparse
from collections import defaultdict
from decimal import Decimal
from pathlib import Path
from statistics import mean
from sys import executable

from benchmarks.generate import KINDS
from benchmarks.solvers.cases import OUTSIDE_BOOKS, OWN_BOOKS, Case, cases
from benchmarks.solvers.cp_sat import run_cp_sat
from benchmarks.solvers.measure import measured
from scheduler.domain import InputError, Plan, Problem, Result

SOLVERS = ("shaftplan", "cp-sat", "per-shaft", "earliest-due", "longest", "pooled")
COLUMNS = ("Book", "Solver", "Penalty", "Above best known", "Bound", "Gap", "Changeovers", "Seconds", "Peak MB")


def main() -> None:
    parser = _parser()
    args = parser.parse_args()
    names = args.books or [*OWN_BOOKS, *(OUTSIDE_BOOKS if args.outside else ())]
    try:
        chosen = [case for name in names for case in cases(name, args.outside)]
    except (InputError, OSError) as error:
        parser.error(str(error))
    _print_row(*COLUMNS)
    _print_row("---", "---", *["---:"] * (len(COLUMNS) - 2))
    excesses = defaultdict(list)
    for case in chosen:
        for solver in args.solvers:
            if solver == "cp-sat" and case.problem.outages:
                _print_row(case.name, solver, "outages are not modelled", *[""] * (len(COLUMNS) - 3))
                continue
            result, memory = _run(case.problem, solver, args.time_limit, args.seed)
            _print_row(case.name, solver, *_figures(case, solver, result), f"{memory / 2**20:,.0f}")
            if result and (excess := _excess(case, result)) is not None:
                excesses[solver].append(excess)
    print()
    for solver, each in excesses.items():
        print(f"- {solver}: {mean(each):.2%} above the best known on average, {max(each):.2%} at most, in {len(each)}")


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser("python -m benchmarks.solvers", description=__doc__)
    parser.add_argument(
        "--books",
        nargs="+",
        metavar="BOOK",
        help=f"of {', '.join(OWN_BOOKS)}; with --outside also of {', '.join(OUTSIDE_BOOKS)} (default: all those), "
        f"wt40-N for one instance, and wt40 for every fifth. "
        f"KIND:SEED generates a book, KIND being one of {', '.join(KINDS)}",
    )
    parser.add_argument("--solvers", nargs="+", choices=SOLVERS, default=SOLVERS[:-1], help="default: all but pooled")
    parser.add_argument("--time-limit", type=float, default=2.0, metavar="SECONDS", help="for each run (default: 2)")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--outside", type=Path, metavar="FOLDER", help="holds lens-16, usaid-79, wt40 and wtopt40")
    return parser


def _run(problem: Problem, solver: str, time_limit: float, seed: int) -> tuple[Result | None, int]:
    if solver == "cp-sat":
        answer, memory = run_cp_sat(problem, time_limit, seed)
        return (Result(problem, *answer) if answer else None), memory
    question = (problem, "auto" if solver == "shaftplan" else solver, time_limit, seed)
    answer, memory = measured(executable, "benchmarks.solvers.own_process", question, time_limit)
    return (Result(problem, Plan(answer[0]), *answer[1:]) if answer else None), memory


def _figures(case: Case, solver: str, result: Result | None) -> list[str]:
    if result is None:
        return ["no plan", "", "", "", "", ""]
    if case.best_known is not None and result.lower_bound > case.best_known:
        raise SystemExit(
            f"{solver}'s bound {result.lower_bound} is false: {case.name} has a plan at {case.best_known}."
        )
    excess = _excess(case, result)
    proof = [f"{result.lower_bound:,}", "proven" if result.status == "optimal" else f"{result.gap:.2%}"]
    return [
        f"{result.total_penalty:,}",
        "" if excess is None else f"{excess:.2%}",
        *(["", ""] if solver in ("earliest-due", "longest") else proof),
        "" if solver == "cp-sat" else _changeovers(case, result),  # its model does not count them
        f"{result.seconds:.2f}",
    ]


def _changeovers(case: Case, result: Result) -> str:
    return f"{result.changeovers:,}" + (f" ({case.changeovers:,})" if case.changeovers else "")


def _excess(case: Case, result: Result) -> Decimal | None:
    """None where there is no figure to compare with, or no ratio to it."""
    if result.total_penalty == case.best_known:
        return Decimal(0)
    return result.total_penalty / case.best_known - 1 if case.best_known else None


def _print_row(*cells: str) -> None:
    print(f"| {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
