"""`shaftplan solve`: the least-penalty plan, as files."""

import argparse
from collections.abc import Mapping
from pathlib import Path

from scheduler import wording
from scheduler.cli.inputs import situation_from
from scheduler.cli.options import Subparsers, add_command, add_out_folder, add_problem_flags, add_search_flags
from scheduler.cli.output import progress_line, refuse_unwritable, tell, write_files
from scheduler.cli.plan_folder import carried_files
from scheduler.cli.searching import solve_with_progress
from scheduler.domain import Problem, Result
from scheduler.replanning import Situation
from scheduler.reports.csv_files import lateness_csv, schedule_csv
from scheduler.reports.summary import plan_notes, summary_json

PLAN_FILES = ("schedule.csv", "lateness.csv", "summary.json", "plan.xlsx")


def register(subparsers: Subparsers) -> None:
    parser = add_command(
        subparsers,
        "solve",
        f"Find the plan with the least penalty. It is written to the --out folder, as {', '.join(PLAN_FILES)}. "
        "Ctrl-C ends the search and keeps the best plan so far.",
        "shaftplan solve orders.csv --start 2024-08-01 --capacity 30 --out plan",
    )
    add_out_folder(parser)
    add_search_flags(parser)
    add_problem_flags(parser)
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> None:
    refuse_unwritable(plan_paths(args), args)
    situation = situation_from(args)
    _warn_of_overdue_orders(situation.problem)
    write_plan(solve_with_progress(situation.problem, args), situation, args)


def plan_paths(args: argparse.Namespace, *extra_names: str) -> list[Path]:
    return [args.out / name for name in (*PLAN_FILES, *extra_names)]


def write_plan(
    result: Result, situation: Situation, args: argparse.Namespace, extra: Mapping[str, bytes] | None = None
) -> None:
    """Write the plan's files, and any `extra` ones by name, and print its headline."""
    from scheduler.reports.workbook import workbook_xlsx

    extra = {**(extra or {}), **carried_files(situation, args.out)}
    with progress_line() as show:
        show("Writing the files")
        summary = summary_json(result, time_limit=args.time_limit, seed=args.seed, model=args.model)
        contents = (schedule_csv(result), lateness_csv(result), summary, workbook_xlsx(result), *extra.values())
        write_files(dict(zip(plan_paths(args, *extra), contents, strict=True)), args)
    for note in (*situation.notes, *plan_notes(result)):
        tell(note)
    orders = wording.count(len(result.problem.orders), "order")
    finish = f" Last finish: {wording.day(result.plan.last_date)}." if result.plan.last_date else ""
    print(f"Total penalty: {wording.money(result.total_penalty)}. {wording.quality(result)}.")
    print(f"Late: {result.late_orders:,} of {orders}.{finish} Changeovers: {result.changeovers:,}.")
    print(f"Wrote {', '.join([*PLAN_FILES, *extra])} to {args.out}")


def _warn_of_overdue_orders(problem: Problem) -> None:
    """Mostly this means an old book and a forgotten --start."""
    start = problem.settings.start
    if overdue := sum(order.due_date < start for order in problem.orders):
        tell(f"Already overdue at the start, {start}: {wording.count(overdue, 'order')}. --start sets that date.")
