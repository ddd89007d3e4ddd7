"""`shaftplan quote`: when a new order can be promised."""

import argparse
import json
from typing import TYPE_CHECKING

from scheduler import wording
from scheduler.cli.inputs import problem_from
from scheduler.cli.options import (
    Subparsers,
    add_command,
    add_problem_flags,
    add_search_flags,
    flag_of,
    iso_date,
    number,
    takes,
    whole,
)
from scheduler.cli.output import tell
from scheduler.cli.searching import search_for
from scheduler.domain import ORDER_FIELDS, SETTING_FIELDS, Order

if TYPE_CHECKING:
    from scheduler.analysis import Difference, Quote

# Text changes no answer.
FURTHER_FIELDS = [field for field in ORDER_FIELDS.values() if not field.required and field.kind != "text"]


def register(subparsers: Subparsers) -> None:
    parser = add_command(
        subparsers,
        "quote",
        "Print the earliest delivery date at which a new order adds no penalty, as JSON. With --due, also what that "
        "date adds to the total penalty, the new order's own included, and which orders slip. The book's plan, the "
        "date asked and the earliest date each take at most the time limit.",
        "shaftplan quote orders.csv --start 2024-08-01 --quantity 1500 --revenue 40000 --due 2024-08-23",
    )
    parser.add_argument("--quantity", metavar="PARTS", type=whole, required=True, help="of the new order")
    parser.add_argument("--revenue", metavar="AMOUNT", type=number, required=True, help="of the whole new order")
    parser.add_argument("--due", metavar="DATE", type=iso_date, help="the date that the customer asks for")
    group = parser.add_argument_group("the new order's further fields")
    for field in FURTHER_FIELDS:
        flag = flag_of(f"own_{field.name}" if field.name in SETTING_FIELDS else field.name)
        options = takes(field)
        meaning = f"{field.help} {options.pop('help', '')}".replace("%", "%%")
        group.add_argument(flag, dest=f"own_{field.name}", default=field.default, help=meaning, **options)
    add_search_flags(parser)
    add_problem_flags(parser)
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> None:
    from scheduler.analysis import quote
    from scheduler.reports.answers import quote_notes
    from scheduler.solver import solve

    problem = problem_from(args)
    own = {field.name: getattr(args, f"own_{field.name}") for field in FURTHER_FIELDS}
    Order("to quote", args.quantity, args.revenue, problem.settings.start, **own)  # refuses bad figures before the wait
    with search_for(args) as search:
        answer = quote(
            solve(problem, **search.options(problem), refine=False),
            args.quantity,
            args.revenue,
            args.due,
            time_limit=args.time_limit,
            seed=args.seed,
            model=args.model,
            on_progress=lambda so_far: search.show(f"Earliest so far: {wording.day(so_far.earliest_date)}"),
            cancel=args.stop,
            **own,
        )
    fields = _earliest(answer) | (_asked(answer.asked) if answer.asked else {})
    if answer.refusal:
        fields["refusal"] = answer.refusal
        tell(f"The date asked has no plan. {answer.refusal}")
    for note in quote_notes(answer):
        tell(note)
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
        "slips": slips(asked),
    }


def slips(difference: "Difference") -> list[dict[str, object]]:
    return [
        {
            "order_id": change.order_id,
            "completion_before": change.before.completion_date,
            "completion_after": change.after.completion_date,
            "added_penalty": float(change.added_penalty),
        }
        for change in difference.slips
    ]
