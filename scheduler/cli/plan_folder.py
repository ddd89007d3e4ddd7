"""What a plan's folder carries for `check` and for the next `replan`, and how folders without it are read."""

import argparse
import csv
import json
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from pathlib import Path

from scheduler.cli.output import tell
from scheduler.cli.reading import load_table
from scheduler.domain import ORDER_FIELDS, InputError, Order, Plan, Settings, ShaftSetup
from scheduler.intake import read_progress
from scheduler.replanning import FinishedOrder, Line, Situation
from scheduler.replanning.notes import name_orders
from scheduler.replanning.progress.baseline import Baseline
from scheduler.replanning.progress.from_files import inferred_baseline, recorded_baseline
from scheduler.reports.csv_files import ENCODING
from scheduler.reports.progress_files import AT_START, progress_csv
from scheduler.store.documents import read_orders, write_orders
from scheduler.store.packing import exactly
from scheduler.store.plant_documents import read_finished, read_line, write_finished, write_line
from scheduler.text_guard import unguard

ORDER_LINES, FINISHED = "order-lines.json", "finished.csv"
FORMAT = 1

# Neither matching a line nor pricing a finished order looks at these, and lateness.csv has the required fields.
_NOT_NEEDED_LATER = ("customer", "daily_output", "must_be_on_time")
_UNREADABLE = (OSError, ArithmeticError, AttributeError, LookupError, RecursionError, TypeError, ValueError, csv.Error)


@dataclass(frozen=True)
class PlannedBook:
    """The order book as a plan took it, finished orders included. It is empty if the folder does not tell."""

    orders: tuple[Order, ...] = ()
    lines: tuple[Line, ...] = ()
    finished: tuple[FinishedOrder, ...] = ()
    setups: tuple[ShaftSetup, ...] = ()


def carried_files(situation: Situation, folder: Path) -> dict[str, bytes]:
    """The files that must lie beside a schedule, by name. An earlier one is replaced, or it would be read with it."""
    files = {}
    if situation.progress or (folder / AT_START).exists():
        files[AT_START] = progress_csv(situation)
    if situation.is_running or situation.state.lines or _has_rules(situation.orders) or (folder / ORDER_LINES).exists():
        files[ORDER_LINES] = _order_lines_json(situation)
    return files


def recorded_book(schedule: Path) -> PlannedBook | None:
    """The book in the order-lines.json beside a schedule, if there is one."""
    if not (path := schedule.with_name(ORDER_LINES)).is_file():
        return None
    try:
        document = json.loads(path.read_bytes())
        if document["format"] != FORMAT:
            raise ValueError("another version of Shaftplan wrote it")
        return PlannedBook(
            read_orders(document["orders"]),
            tuple(map(read_line, document["lines"])),
            tuple(map(read_finished, document["finished"])),
            tuple(ShaftSetup(exactly(int, row[0]), exactly(str, row[1]), row[2]) for row in document["setups"]),
        )
    except _UNREADABLE as error:
        raise InputError(
            f"{path} cannot be read: {str(error).rstrip('.')}. Put the file back as it was written. If you delete it, "
            "lines are matched by their quantities, revenues and due dates alone, and deliveries are forgotten."
        ) from error


def previous_book(schedule: Path, plan: Plan) -> PlannedBook:
    """From order-lines.json, or else from the other files beside the schedule, as far as they belong to it."""
    planned = plan.completion_dates.keys()
    if book := recorded_book(schedule):
        if planned <= {order.order_id for order in book.orders}:
            return book
        tell(f"{schedule.with_name(ORDER_LINES)} belongs to another schedule, and is not used.")
    try:
        orders = [_listed_order(row) for row in _rows(schedule.with_name("lateness.csv"))]
        finished = [_finished_order(row) for row in _rows(schedule.with_name(FINISHED))]
    except _UNREADABLE:
        tell(f"The lateness.csv or {FINISHED} beside {schedule} has been changed, and is not used.")
        return PlannedBook()
    if planned != {order.order_id for order in orders}:
        return PlannedBook()
    finished = [each for each in finished if each.order.order_id not in planned]
    return PlannedBook((*orders, *(each.order for each in finished)), finished=tuple(finished))


def previous_baseline(
    plan: Plan, book: PlannedBook, fresh: Sequence[Order], settings: Settings, args: argparse.Namespace
) -> Baseline:
    """The plan that the plant has followed, with the work done before it. `fresh` are the new file's orders."""
    # Work under way counts from the schedule's own first day, so a --start that is too early cannot add to it.
    start = min(plan.tasks[0].date, settings.start) if plan.tasks else settings.start
    if (at_start := args.previous.with_name(AT_START)).is_file():
        baseline = recorded_baseline(start, plan, load_table(read_progress, at_start, args))
    else:
        baseline = inferred_baseline(start, plan, book.orders or fresh, _stage1_days(args.previous, settings))
        known = {order_id.casefold() for order_id in (*plan.completion_dates, *(each.order_id for each in book.orders))}
        if baseline.progress and (
            unknown := [each.order_id for each in fresh if each.order_id.casefold() not in known]
        ):
            tell(
                f"{args.previous} takes up earlier work, but {AT_START} is not beside it to say which orders were "
                f"finished. Planned as new: {name_orders(unknown)}. Report any that are finished in --progress."
            )
    return replace(baseline, setups=book.setups).with_finished(book.finished)


def _has_rules(orders: Sequence[Order]) -> bool:
    fields = [field for name, field in ORDER_FIELDS.items() if not field.required and name not in _NOT_NEEDED_LATER]
    return any(getattr(order, field.name) != field.default for field in fields for order in orders)


def _order_lines_json(situation: Situation) -> bytes:
    document = {
        "format": FORMAT,
        "orders": write_orders(situation.orders),
        "lines": [write_line(line) for line in situation.state.lines],
        "finished": [write_finished(each) for each in situation.finished],
        "setups": situation.problem.setups,
    }
    return (json.dumps(document) + "\n").encode("ascii")


def _stage1_days(schedule: Path, settings: Settings) -> int:
    try:
        return int(json.loads(schedule.with_name("summary.json").read_bytes())["settings"]["stage1_days"])
    except _UNREADABLE:
        return settings.stage1_days


def _rows(path: Path) -> list[dict[str, str]]:
    if not path.is_file():
        return []
    with path.open(encoding=ENCODING, newline="") as file:
        return list(csv.DictReader(file))


def _listed_order(row: dict[str, str]) -> Order:
    order_id = unguard(row["order_id"])
    return Order(order_id, int(row["quantity"]), Decimal(row["revenue"]), date.fromisoformat(row["due_date"]))


def _finished_order(row: dict[str, str]) -> FinishedOrder:
    planned = date.fromisoformat(row["planned_date"]) if row["planned_date"] else None
    completed = date.fromisoformat(row["completion_date"])
    return FinishedOrder(_listed_order(row), completed, planned, Decimal(row["penalty"]))
