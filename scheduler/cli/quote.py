"""`shaftplan quote`: when a new order can be promised."""

import argparse
import json
from typing import TYPE_CHECKING

from scheduler import wording
from scheduler.cli.inputs import problem_from
from scheduler.cli.options import Subparsers, add_command, add_problem_flags, add_search_flags, iso_date, number, whole
from scheduler.cli.searching import search_for
from scheduler.domain import Order

if TYPE_CHECKING:
    from scheduler.analysis import Difference, Quote


def register(subparsers: Subparsers) -> None:
    parser = add_command(
        subparsers,
        "quote",
        "Print the earliest date at which a new order adds no penalty, as JSON. With --due, also what that date adds "
        "to the total penalty, the new order's own included, and which orders slip. The book's plan, the date asked "
        "and the earliest date each take at most the time limit.",
        "shaftplan quote orders.csv --start 2024-08-01 --quantity 1500 --revenue 40000 --due 2024-08-23",
    )
    parser.add_argument("--quantity", metavar="PARTS", type=whole, required=True, help="of the new order")
    parser.add_argument("--revenue", metavar="AMOUNT", type=number, required=True, help="of the whole new order")
    parser.add_argument("--due", metavar="DATE", type=iso_date, help="the date that the customer asks for")
    add_search_flags(parser)
    add_problem_flags(parser)
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> None:
    from scheduler.analysis import quote
    from scheduler.solver import solve

    problem = problem_from(args)
    Order("to quote", args.quantity, args.revenue, problem.settings.start)  # refuses bad figures before the long wait
    with search_for(args) as search:
        answer = quote(
            solve(problem, **search.options(problem)),
            args.quantity,
            args.revenue,
            args.due,
            time_limit=args.time_limit,
            seed=args.seed,
            model=args.model,
            on_progress=lambda so_far: search.show(f"Earliest so far: {wording.day(so_far.earliest_date)}"),
            cancel=args.stop,
        )
    fields = _earliest(answer) | (_asked(answer.asked) if answer.asked else {})
    print(json.dumps(fields, indent=2, default=str))


def _earliest(answer: "Quote") -> dict[str, object]:
    book = answer.earliest.before
    return {
        "earliest_date": answer.earliest_date,
        "earliest_date_proven": answer.proven,
        "not_before": answer.not_before,
        "book_penalty": float(book.total_penalty),
        "book_lower_bound": float(book.lower_bound),
    }


def _asked(asked: "Difference") -> dict[str, object]:
    added, own = asked.added_penalty, asked.newcomers[0]
    return {
        "added_penalty": float(added.value),
        "added_penalty_proven": added.proven,
        "added_penalty_range": [float(added.low), float(added.high)],
        "completion_date": own.completion_date,
        "own_penalty": float(own.penalty),
        "slips": [
            {
                "order_id": change.order_id,
                "completion_before": change.before.completion_date,
                "completion_after": change.after.completion_date,
                "added_penalty": float(change.added_penalty),
            }
            for change in asked.slips
        ],
    }
