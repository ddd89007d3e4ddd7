"""`shaftplan sweep`: the least penalty over a range of one or two settings."""

import argparse
from decimal import Decimal
from typing import TYPE_CHECKING

from scheduler.cli.inputs import situation_from
from scheduler.cli.options import Subparsers, add_command, add_problem_flags, add_search_flags, number, whole
from scheduler.cli.output import print_csv, tell
from scheduler.cli.searching import search_for
from scheduler.domain import SETTING_FIELDS, InputError

if TYPE_CHECKING:
    from scheduler.analysis import Sweep

# Each setting that can be varied, and its short name.
NAMES = {
    "capacity": "capacity",
    "stage1_days": "a",
    "daily_output": "b",
    "penalty_rate": "r",
    "max_shafts": "jigs",
    "max_days_late": "max_days_late",
}
MOST_STEPS = 10_000

Values = list[int | Decimal | None]


def register(subparsers: Subparsers) -> None:
    parser = add_command(
        subparsers,
        "sweep",
        "Print the least penalty and the changeovers for each value of one or two settings, as CSV. The best possible "
        "penalty lies between lower_bound and total_penalty. Ctrl-C prints the rows that have finished.",
        "shaftplan sweep orders.csv --start 2024-08-01 --vary capacity=40,45,50\n"
        "shaftplan sweep orders.csv --vary capacity=40:60:5 --vary max-shafts=2,4,none",
    )
    parser.add_argument(
        "--vary",
        metavar="SETTING=VALUES",
        type=_variation,
        action="append",
        required=True,
        help=f"one of {_choices()}, with a list such as 40,45,50 or a range FIRST:LAST[:STEP]; none lifts a limit; "
        "give it twice for every pair of values",
    )
    add_search_flags(parser)
    add_problem_flags(parser)
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> None:
    from scheduler.analysis import sweep

    vary = dict(args.vary)
    if len(vary) < len(args.vary):
        raise InputError("--vary names one setting twice. Put all its values in one list.")
    situation = situation_from(args)
    with search_for(args) as search:
        swept = sweep(
            situation,
            vary,
            time_limit=args.time_limit,
            seed=args.seed,
            model=args.model,
            on_progress=lambda so_far: search.show(f"{len(so_far.points)} of {so_far.size} points"),
            cancel=args.stop,
        )
    _print(swept)


def _print(swept: "Sweep") -> None:
    from scheduler.reports.answers import fewest_shafts, point_name, sweep_notes
    from scheduler.reports.sweep_csv import sweep_csv

    for point in swept.points:
        if point.result is None:
            tell(f"No plan with {point_name(point.settings, swept.varied)}: {point.reason}")
    for note in sweep_notes(swept):
        tell(note)
    if swept.points and not swept.results:
        raise InputError("None of these settings has a plan.")
    print_csv(sweep_csv(swept))
    if swept.fewest_shafts:
        tell(fewest_shafts(swept.fewest_shafts))


def _variation(text: str) -> tuple[str, Values]:
    given, _, values = text.partition("=")
    given = given.strip().lower().replace("-", "_")
    name = next((name for name, letter in NAMES.items() if given in (name, letter)), None)
    if name is None or not values.strip():
        raise argparse.ArgumentTypeError(
            f'"{text}" is not a setting with values, as in capacity=40,45. Vary {_choices()}.'
        )
    return name, [value for part in values.split(",") for value in _values(name, part)]


def _choices() -> str:
    return ", ".join(NAMES).replace("_", "-")


def _values(name: str, text: str) -> Values:
    field = SETTING_FIELDS[name]
    if field.may_be_none and text.strip().lower() == "none":
        return [None]
    numbers: list[int | Decimal] = [whole(part) if field.kind == "whole" else number(part) for part in text.split(":")]
    if len(numbers) == 1:
        return [*numbers]
    first, last, step = [*numbers, 1][:3]
    # The size comes first, because Decimal cannot compare a NaN or subtract what is enormous.
    sane = all(Decimal(each).is_finite() and Decimal(each).adjusted() < 20 for each in numbers)
    if len(numbers) > 3 or not sane or not 0 <= last - first <= step * MOST_STEPS or step <= 0:
        raise argparse.ArgumentTypeError(
            f'"{text}" is not a range. Write FIRST:LAST:STEP, rising in at most {MOST_STEPS:,} steps, as in 40:60:5.'
        )
    return [first + step * index for index in range(int((last - first) // step) + 1)]
