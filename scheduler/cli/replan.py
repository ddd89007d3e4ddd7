"""`shaftplan replan`: the next plan of a running plant, as close to the previous one as the penalty allows."""

import argparse
import json
from dataclasses import replace
from datetime import date
from pathlib import Path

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
from scheduler.cli.output import refuse_unwritable, tell
from scheduler.cli.reading import load_table, orders_from
from scheduler.cli.searching import solve_with_progress
from scheduler.cli.solve import plan_paths, write_plan
from scheduler.domain import SIDES, InputError, Order, Plan, Result
from scheduler.intake import read_progress, read_schedule
from scheduler.replanning import PlantState, Situation
from scheduler.replanning.baseline import Baseline
from scheduler.replanning.difference import plan_difference
from scheduler.replanning.from_files import inferred_baseline, recorded_baseline
from scheduler.replanning.notes import name_orders
from scheduler.reports.progress_files import AT_START, finished_csv
from scheduler.wording import count, money

FINISHED = "finished.csv"


def register(subparsers: Subparsers) -> None:
    parser = add_command(
        subparsers,
        "replan",
        "Plan a running plant again, from today on. PREVIOUS counts as followed until the morning of --today, except "
        "where --progress says otherwise, and --start is its start. Among plans of equal penalty, the closest to it is "
        f"taken. The files are those of solve, with {FINISHED} and {AT_START}: keep the last beside the schedule, for "
        "check and the next replan.",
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
    for name, meaning in (
        ("pin", "keep this order's work where it is"),
        ("drop", "confirm that this order, under way but missing from ORDERS, is cancelled"),
    ):
        group.add_argument(f"--{name}", metavar="ORDER_ID", action="append", default=[], help=f"{meaning}; repeatable")
    add_search_flags(parser)
    add_problem_flags(parser)
    parser.add_argument("previous", metavar="PREVIOUS", type=input_file, help="the schedule.csv that has been followed")
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> None:
    refuse_unwritable(plan_paths(args, AT_START, FINISHED), args)
    situation = _situation_from(args)
    _refuse_open_questions(situation, args)
    result = solve_with_progress(situation.problem, args, stay_close_to=situation.released_plan)
    write_plan(result, situation, args, {FINISHED: finished_csv(situation.finished)})
    _print_difference(situation, result)


def _situation_from(args: argparse.Namespace) -> Situation:
    settings, orders = replace(settings_from(args), start=args.today), tuple(orders_from(args))
    if args.start and args.today < args.start:
        raise InputError(f"--today, {args.today}, lies before --start, {args.start}, which is the previous plan's.")
    state = PlantState(freeze_days=args.freeze, pinned_orders=args.pin)
    situation = Situation(orders, settings, calendar_from(args), outages_from(args), state, _previous(args, orders))
    return situation.corrected(load_table(read_progress, args.progress, args)) if args.progress else situation


def _previous(args: argparse.Namespace, orders: tuple[Order, ...]) -> Baseline:
    plan = Plan(load_table(read_schedule, args.previous, args))
    _refuse_unfollowable(plan, args.previous, args.start)
    # Work under way counts from the schedule's own first day, so a --start that is too early cannot add to it.
    start = min(plan.tasks[0].date, args.today) if plan.tasks else args.today
    if (at_start := args.previous.with_name(AT_START)).is_file():
        return recorded_baseline(start, plan, load_table(read_progress, at_start, args))
    baseline = inferred_baseline(start, plan, orders, _previous_stage1_days(args))
    unknown = [order.order_id for order in orders if order.order_id not in plan.completion_dates]
    if baseline.progress and unknown:
        tell(
            f"{args.previous} takes up earlier work, but {AT_START} is not beside it to say which orders were "
            f"finished. Planned as new: {name_orders(unknown)}. Report any that are finished in --progress."
        )
    return baseline


def _previous_stage1_days(args: argparse.Namespace) -> int:
    try:
        return int(json.loads(args.previous.with_name("summary.json").read_bytes())["settings"]["stage1_days"])
    except (OSError, ValueError, LookupError, TypeError):
        return int(args.stage1_days)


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


def _refuse_open_questions(situation: Situation, args: argparse.Namespace) -> None:
    if missing := [order_id for order_id in situation.missing if order_id not in args.drop]:
        raise InputError(
            f"Under way, but missing from {args.orders}: {name_orders(missing)}. Put each back in the order book, or "
            "confirm with --drop ORDER_ID that no more is to be made of it."
        )
    if kept := [order.order_id for order in situation.orders if order.order_id in args.drop]:
        raise InputError(f"--drop: still in {args.orders}: {name_orders(kept)}. Delete it there too.")
    if unknown := [order_id for order_id in args.pin if order_id not in situation.baseline.quantities]:
        raise InputError(f"--pin: {args.previous} has no work of {name_orders(unknown)}. Check the id.")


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
