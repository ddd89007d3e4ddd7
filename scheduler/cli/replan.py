"""`shaftplan replan`: the next plan of a running plant, as close to the previous one as the penalty allows."""

import argparse
from dataclasses import replace
from datetime import date
from pathlib import Path

from scheduler.cli.fresh_export import add_answer_flags, take_export
from scheduler.cli.inputs import calendar_from, outages_from, settings_from
from scheduler.cli.options import (
    Subparsers,
    add_command,
    add_out_folder,
    add_problem_flags,
    add_search_flags,
    input_file,
    iso_date,
    whole,
)
from scheduler.cli.output import refuse_unwritable
from scheduler.cli.plan_folder import FINISHED, ORDER_LINES, previous_baseline, previous_book
from scheduler.cli.reading import load_reading, load_table
from scheduler.cli.searching import solve_with_progress
from scheduler.cli.solve import plan_paths, write_plan
from scheduler.domain import SIDES, InputError, Plan, Result
from scheduler.intake import ORDERS, read_progress, read_schedule
from scheduler.replanning import PlantState, Situation
from scheduler.replanning.difference import plan_difference
from scheduler.replanning.notes import name_orders
from scheduler.reports.progress_files import AT_START, finished_csv
from scheduler.wording import count, money


def register(subparsers: Subparsers) -> None:
    parser = add_command(
        subparsers,
        "replan",
        "Plan a running plant again, from today on. PREVIOUS counts as followed until the morning of --today, except "
        "where --progress says otherwise, and --start is its start. Among plans of equal penalty, the closest to it is "
        f"taken. The files are those of solve, with {FINISHED}, {AT_START} and {ORDER_LINES}. Keep them "
        "beside the schedule: check and the next replan match the orders to them.",
        "shaftplan replan orders.csv week1/schedule.csv --start 2024-08-01 --today 2024-08-08 --freeze 2 --out week2",
    )
    add_out_folder(parser)
    group = parser.add_argument_group("replanning")
    group.add_argument("--today", metavar="DATE", type=iso_date, required=True, help="first day of the new plan")
    group.add_argument(
        "--freeze",
        metavar="WORKING_DAYS",
        type=whole,
        default=0,
        help="keep these first days as they were (default: 0)",
    )
    group.add_argument(
        "--pin", metavar="ORDER_ID", action="append", default=[], help="keep this order's work where it is; repeatable"
    )
    add_answer_flags(group)
    add_search_flags(parser)
    add_problem_flags(parser)
    parser.add_argument("previous", metavar="PREVIOUS", type=input_file, help="the schedule.csv that has been followed")
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> None:
    refuse_unwritable(plan_paths(args, AT_START, FINISHED, ORDER_LINES), args)
    situation = _situation_from(args)
    result = solve_with_progress(situation.problem, args, stay_close_to=situation.released_plan)
    write_plan(result, situation, args, {FINISHED: finished_csv(situation.finished)})
    _print_difference(situation, result)


def _situation_from(args: argparse.Namespace) -> Situation:
    settings, reading = replace(settings_from(args), start=args.today), load_reading(ORDERS, args.orders, args)
    if args.start and args.today < args.start:
        raise InputError(f"--today, {args.today}, lies before --start, {args.start}, which is the previous plan's.")
    plan = Plan(load_table(read_schedule, args.previous, args))
    _refuse_unfollowable(plan, args.previous, args.start)
    book = previous_book(args.previous, plan)
    before = Situation(
        book.orders,
        settings,
        calendar_from(args),
        outages_from(args, settings.machines),
        PlantState(lines=book.lines),
        previous_baseline(plan, book, reading.records, settings, args),
    )
    pins = tuple(map(before.id_meant_by, args.pin))
    if unknown := [order_id for order_id in pins if order_id not in before.baseline.quantities]:
        raise InputError(f"--pin: {args.previous} has no work of {name_orders(unknown)}. Check the id.")
    before = replace(before, state=replace(before.state, freeze_days=args.freeze, pinned_orders=pins))
    return take_export(before, reading, load_table(read_progress, args.progress, args) if args.progress else (), args)


def _refuse_unfollowable(plan: Plan, path: Path, start: date | None) -> None:
    """The checker cannot be asked, because orders and settings may have changed since this plan was made."""
    if start and plan.tasks and plan.tasks[0].date < start:
        raise InputError(f"{path} has work on {plan.tasks[0].date}, before --start, {start}. Give that plan's start.")
    places = set()
    for task in plan.tasks:
        where = f"{path}, shaft {task.shaft} on {task.date}"
        if (task.date, task.shaft) in places:
            raise InputError(f"{where}: there are two tasks. Give a schedule that passes check.")
        if task.shaft < 1 or task.side not in SIDES or (task.stage, min(task.quantity, 1)) not in ((1, 0), (2, 1)):
            raise InputError(
                f"{where}: side {task.side}, stage {task.stage} and quantity {task.quantity} cannot have been worked "
                "there. Give a schedule that passes check."
            )
        places.add((task.date, task.shaft))


def _print_difference(situation: Situation, result: Result) -> None:
    difference = plan_difference(situation, result)
    moved = sum(move.released_date is not None for move in difference.moves)
    print(
        f"Unchanged: {difference.shaft_days_kept:,} of {count(difference.shaft_days, 'shaft-day')}. "
        f"Dates move for {count(moved, 'order')}. The previous dates cost {money(difference.released_penalty)}."
    )
    if finished := situation.finished:
        paid = sum((each.penalty for each in finished[1:]), finished[0].penalty)
        print(f"Finished, and not in the total: {count(len(finished), 'order')}, with a penalty of {money(paid)}.")
