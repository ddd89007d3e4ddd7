"""`shaftplan accept`: which of a list of enquiries to take."""

import argparse
import json
import sys
from contextlib import redirect_stdout
from dataclasses import replace
from decimal import Decimal
from pathlib import Path
from typing import TYPE_CHECKING

from scheduler import wording
from scheduler.cli.inputs import situation_from
from scheduler.cli.options import Subparsers, add_command, add_problem_flags, add_search_flags, input_file, number
from scheduler.cli.output import refuse_unwritable, tell
from scheduler.cli.quote import slips
from scheduler.cli.reading import load_table
from scheduler.cli.searching import search_for
from scheduler.cli.solve import plan_paths, write_plan
from scheduler.intake import ENQUIRIES
from scheduler.replanning import Situation
from scheduler.reports.csv_files import orders_csv

if TYPE_CHECKING:
    from scheduler.analysis import Acceptance

NEW_BOOK = "orders.csv"


def register(subparsers: Subparsers) -> None:
    parser = add_command(
        subparsers,
        "accept",
        "Print which enquiries to take for the most margin less added penalty, as JSON. An enquiry that is taken is "
        "delivered by its date. Ctrl-C prints the best choice so far.",
        "shaftplan accept orders.csv enquiries.csv --start 2024-08-01 --out plan",
    )
    parser.add_argument(
        "--margin-rate",
        metavar="FRACTION",
        type=number,
        default=Decimal("0.1"),
        help="the share of its revenue that an enquiry earns where its margin is blank (default: %(default)s)",
    )
    parser.add_argument("--no-added-penalty", action="store_true", help="take the most margin that adds no penalty")
    parser.add_argument(
        "--offer-dates",
        action="store_true",
        help="also find the earliest date that adds no penalty for each declined enquiry, in one more time limit",
    )
    parser.add_argument(
        "--out", metavar="DIR", type=Path, help=f"a folder for the plan with the enquiries taken, and its {NEW_BOOK}"
    )
    add_search_flags(parser)
    add_problem_flags(parser)
    parser.add_argument(
        "enquiries", metavar="ENQUIRIES", type=input_file, help="an orders file, with an optional margin column"
    )
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> None:
    from scheduler.analysis import accept, offer_dates
    from scheduler.analysis.acceptance import refuse_ids_in_use
    from scheduler.analysis.effort import Effort
    from scheduler.reports.answers import choice_notes

    if args.out:
        refuse_unwritable(plan_paths(args, NEW_BOOK), args)
    situation, enquiries = situation_from(args), load_table(ENQUIRIES, args.enquiries, args)
    refuse_ids_in_use(enquiries, situation.ordered)
    effort = Effort(args.time_limit, args.seed, args.model, args.stop)
    options = {"seed": args.seed, "model": args.model, "cancel": args.stop}
    with search_for(args) as search:
        seconds = search.options(situation.problem)["time_limit"]
        answer = accept(
            situation.problem,
            enquiries,
            margin_rate=args.margin_rate,
            no_added_penalty=args.no_added_penalty,
            time_limit=max(0.0, seconds - effort.seconds_for_refining) if args.out else seconds,
            on_progress=lambda so_far: search.show(f"Net gain {wording.money(so_far.net_gain)}. Ctrl-C keeps it."),
            **options,
        )
        if args.offer_dates:
            search.show("Finding dates for the declined enquiries")
            answer = offer_dates(answer, time_limit=args.time_limit, **options)
        if args.out:
            answer = replace(answer, difference=replace(answer.difference, after=effort.refined(answer.result)))
    if args.out:
        _write(answer, situation, args)
    else:
        for note in choice_notes(answer):
            tell(note)
    print(json.dumps(_fields(answer) | (_offers(answer) if args.offer_dates else {}), indent=2, default=str))


def _write(answer: "Acceptance", situation: Situation, args: argparse.Namespace) -> None:
    orders = (*situation.orders, *(answer.result.problem.orders_by_id[order_id] for order_id in answer.taken))
    with redirect_stdout(sys.stderr):  # standard output holds the JSON alone
        write_plan(answer.result, replace(situation, orders=orders), args, {NEW_BOOK: orders_csv(orders)})


def _fields(answer: "Acceptance") -> dict[str, object]:
    book, added = answer.difference.before, answer.difference.added_penalty
    return {
        "taken": answer.taken,
        "declined": answer.declined,
        "margin": float(answer.margin),
        "added_penalty": float(answer.added_penalty),
        "net_gain": float(answer.net_gain),
        "most_net_gain": float(answer.most_net_gain),
        "proven": answer.proven,
        "added_penalty_range": [float(added.low), float(added.high)],
        "book_penalty": float(book.total_penalty),
        "book_lower_bound": float(book.lower_bound),
        "slips": slips(answer.difference),
    }


def _offers(answer: "Acceptance") -> dict[str, object]:
    return {"offers": {order_id: offer.earliest_date for order_id, offer in answer.offers.items()}}
