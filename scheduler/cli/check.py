"""`shaftplan check`: whether a schedule keeps the rules, and what it costs."""

import argparse
from collections import Counter
from collections.abc import Sequence

from scheduler.cli.inputs import situation_from
from scheduler.cli.options import Subparsers, add_command, add_problem_flags, input_file
from scheduler.cli.output import printable, tell
from scheduler.cli.plan_folder import recorded_book
from scheduler.cli.reading import load_table
from scheduler.domain import BrokenPlanError, Plan, Result, Violation
from scheduler.intake import read_schedule
from scheduler.replanning.notes import name_orders
from scheduler.reports.progress_files import AT_START
from scheduler.reports.summary import plan_notes

RULES_BROKEN = 1
SHOWN_PER_RULE = 20


def register(subparsers: Subparsers) -> None:
    parser = add_command(
        subparsers,
        "check",
        "Check a schedule against the rules, and price it. It prints the total penalty of a valid schedule; else the "
        "broken rules, with exit status 1. Give the settings that the schedule was made for.",
        "shaftplan check orders.csv plan/schedule.csv --start 2024-08-01 --capacity 30",
    )
    parser.add_argument("--changeovers", action="store_true", help="print their number too, on a second line")
    add_problem_flags(parser)
    parser.add_argument("schedule", metavar="SCHEDULE", type=input_file, help="date,shaft,order_id,side,stage,quantity")
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    if not args.progress and (at_start := args.schedule.with_name(AT_START)).is_file():
        tell(f"Counting on the work in {at_start}. --progress names another file.")
        args.progress = at_start
    problem = situation_from(args, recorded_book(args.schedule)).problem
    plan = Plan(load_table(read_schedule, args.schedule, args))
    try:
        result = Result(problem, plan)
    except BrokenPlanError as error:
        _print_violations(error.violations)
        return RULES_BROKEN
    if exempt := sorted(problem.exempt_from_limit):
        tell(f"Exempt from the lateness limit, which is out of reach even alone in the plant: {name_orders(exempt)}.")
    for note in plan_notes(result):
        tell(note)
    print(result.total_penalty)
    if args.changeovers:
        print(result.changeovers)
    return 0


def _print_violations(violations: Sequence[Violation]) -> None:
    """One wrong setting can break a rule thousands of times, which would hide the other rules."""
    seen: Counter[str] = Counter()
    for violation in violations:
        seen[violation.rule] += 1
        if seen[violation.rule] <= SHOWN_PER_RULE:
            print(printable(f"{violation.rule}: {violation.message}"))
    for rule, times in seen.items():
        if times > SHOWN_PER_RULE:
            print(f"{rule}: and {times - SHOWN_PER_RULE:,} more like those above.")
