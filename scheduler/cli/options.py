"""The flags that several commands share, and the types of their values."""

import argparse
import math
import textwrap
from collections.abc import Iterable
from datetime import date
from decimal import Decimal, InvalidOperation
from pathlib import Path
from typing import Any, TypeAlias

from scheduler.domain import SETTING_FIELDS, Field

Subparsers: TypeAlias = "argparse._SubParsersAction[argparse.ArgumentParser]"

MAX_SEED = 2**31 - 1  # the largest that HiGHS takes

_DEFAULTS_IN_WORDS = {
    "start": "today",
    "capacity": f"the sum of the machines' shafts, else {SETTING_FIELDS['capacity'].default}",
    "machines": "none",
}


def add_command(subparsers: Subparsers, name: str, summary: str, example: str) -> argparse.ArgumentParser:
    """A command's parser. The first sentence of `summary` stands in the list of commands."""
    return subparsers.add_parser(
        name,
        help=summary.split(". ")[0].rstrip(".").replace("%", "%%"),
        description=textwrap.fill(summary, 79),
        epilog=f"example:\n{textwrap.indent(example, '  ')}",
        formatter_class=_ShortUsage,
        # An abbreviation in a user's script would stop working when a flag is added.
        allow_abbrev=False,
    )


def add_problem_flags(parser: argparse.ArgumentParser) -> None:
    """The order book, and all that `problem_from` needs with it."""
    from scheduler.cli.reading import add_reading_flags  # which imports this module

    parser.add_argument("orders", metavar="ORDERS", type=input_file, help="the order book: CSV, text, Excel or ODS")
    _add_settings(parser.add_argument_group("settings"))
    _add_calendar(parser.add_argument_group("calendar and plant"))
    add_reading_flags(parser)


def add_search_flags(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("search")
    group.add_argument(
        "--time-limit",
        metavar="SECONDS",
        type=_seconds,
        default=30.0,
        help="for one solve, which ends sooner once its plan is proven the best (default: 30)",
    )
    group.add_argument("--seed", metavar="N", type=_seed, default=0, help="for the search (default: 0)")
    group.add_argument(
        "--model",
        choices=("auto", "pooled", "per-shaft"),
        default="auto",
        help="pooled and per-shaft solve that MILP alone, and suit only small books (default: auto)",
    )


def add_out_folder(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--out", metavar="DIR", type=Path, required=True, help="the folder for the plan's files")


def flag_of(setting: str) -> str:
    return f"--{setting.replace('_', '-')}"


def takes(field: Field) -> dict[str, Any]:
    """How a flag's value is written and read, as keyword arguments for `add_argument`."""
    match field.kind:
        case "date":
            return {"metavar": "DATE", "type": iso_date, "help": "Write it as 2024-08-01."}
        case "whole":
            return {"metavar": "N", "type": whole}
        case "rate":
            return {"metavar": "FRACTION", "type": number, "help": "0.01 is 1%."}
        case "money":
            return {"metavar": "AMOUNT", "type": number}
        case "choice":
            return {"choices": field.choices}
        case "flag":
            return {"action": "store_true"}
        case "machines":
            meaning = "The machines, as machine,shafts. Their shafts are numbered from 1 in the file's order."
            return {"metavar": "FILE", "type": input_file, "help": meaning}
        case "text":
            return {"metavar": "TEXT"}


def iso_date(text: str) -> date:
    try:
        return date.fromisoformat(text)
    except ValueError:
        raise argparse.ArgumentTypeError(f'"{text}" is not a date. Write year-month-day, as in 2024-08-01.') from None


def number(text: str) -> Decimal:
    try:
        return Decimal(text)
    except InvalidOperation:
        raise argparse.ArgumentTypeError(f'"{text}" is not a plain number such as 1200 or 0.01.') from None


def whole(text: str) -> int:
    try:
        return int(text)
    except ValueError:
        raise argparse.ArgumentTypeError(f'"{text}" is not a whole number.') from None


def input_file(text: str) -> Path:
    """A file to read. No command writes over one: see `output.refuse_unwritable`."""
    path = Path(text)
    if path.is_dir():
        raise argparse.ArgumentTypeError(f"{text} is a folder. Name a file in it.")
    if not path.exists():
        raise argparse.ArgumentTypeError(f"there is no file {text}.")
    return path


def _add_settings(group: argparse._ArgumentGroup) -> None:
    for name, field in SETTING_FIELDS.items():
        reading = takes(field)
        # The capacity stays unset, so that `settings_from` can tell whether to take it from the machines.
        default = None if name in _DEFAULTS_IN_WORDS else field.default
        in_words = _DEFAULTS_IN_WORDS.get(name, "no limit" if default is None else default)
        meaning = " ".join(filter(None, [field.help, reading.pop("help", ""), f"(default: {in_words})"]))
        group.add_argument(flag_of(name), default=default, help=meaning.replace("%", "%%"), **reading)


def _add_calendar(group: argparse._ArgumentGroup) -> None:
    group.add_argument(
        "--country",
        metavar="CODE[-REGION]",
        help="take public holidays, make-up working days and the weekend from a country, such as TW or DE-BY",
    )
    group.add_argument(
        "--weekend", metavar="DAYS", help="days off in each week, or none (default: the country's, else sat,sun)"
    )
    for name, meaning in (
        ("calendar", "single days, which override country and weekend: date,working,capacity,name"),
        ("outages", "shafts that cannot run: shaft (or machine),first_day,last_day,reason"),
        ("progress", "work done so far: order_id,side,stage1_days_done,shaft,quantity_made"),
    ):
        group.add_argument(f"--{name}", metavar="FILE", type=input_file, help=meaning)


def _seconds(text: str) -> float:
    value = number(text)
    if not value.is_finite() or not 0 < float(value) < math.inf:
        raise argparse.ArgumentTypeError(f"give a number of seconds above 0, not {text}.")
    return float(value)


def _seed(text: str) -> int:
    if not 0 <= whole(text) <= MAX_SEED:
        raise argparse.ArgumentTypeError(f"give a whole number from 0 to {MAX_SEED}, not {text}.")
    return int(text)


class _ShortUsage(argparse.RawDescriptionHelpFormatter):
    """Shows only what a command requires, so that an error is not buried under two dozen flags."""

    def add_usage(
        self,
        usage: str | None,
        actions: Iterable[argparse.Action],
        groups: Iterable[argparse._MutuallyExclusiveGroup],
        prefix: str | None = None,
    ) -> None:
        required = sorted((each for each in actions if each.required), key=lambda each: bool(each.option_strings))
        words = [
            word for each in required for word in (*each.option_strings[-1:], str(each.metavar or each.dest.upper()))
        ]
        super().add_usage(" ".join(["%(prog)s", *words, "[options]"]), actions, groups, prefix)
