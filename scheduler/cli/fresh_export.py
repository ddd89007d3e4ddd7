"""Takes this week's export into the book of an earlier plan: the flags that answer its questions, and its notes."""

import argparse
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import get_args

from scheduler.cli.output import tell
from scheduler.domain import InputError, Order
from scheduler.intake import ProgressRow, Reading
from scheduler.replanning import Situation
from scheduler.replanning.exports.book_changes import Answers, BookChanges, Fate
from scheduler.replanning.exports.book_notes import book_notes, describe_line, describe_row, unexplained
from scheduler.replanning.exports.pairing import Doubt
from scheduler.replanning.notes import name_orders

_SHOWN = 10
_FATES: dict[Fate, str] = {
    "drop": "is cancelled",
    "shipped": "was finished sooner than planned, and has shipped",
    "keep": "is still to be made",
}


def add_answer_flags(group: argparse._ArgumentGroup) -> None:
    for fate, meaning in _FATES.items():
        words = f"confirm that this order, under way but missing from ORDERS, {meaning}; repeatable"
        group.add_argument(f"--{fate}", metavar="ORDER_ID", action="append", default=[], help=words)
    group.add_argument(
        "--match",
        metavar="ORDER_ID=ROW",
        type=_match,
        action="append",
        default=[],
        help="say which row of ORDERS an earlier order is, or none, where that is in doubt; repeatable",
    )


def take_export(
    before: Situation, reading: Reading[Order], progress: Sequence[ProgressRow], args: argparse.Namespace
) -> Situation:
    """`before` with the file's orders and the progress. Raises InputError, naming the flags, for an open question."""
    reported = as_far_as_known(before, progress)
    rows = {before.id_meant_by(name): row for name, row in args.match}
    fates: dict[str, Fate] = {}
    for fate in get_args(Fate):
        for order_id in map(before.id_meant_by, getattr(args, fate)):
            if fates.setdefault(order_id, fate) != fate:
                raise InputError(f"--{fate} and --{fates[order_id]} both name order {order_id}. Choose one.")
    # The file is the whole book here: nothing was typed in, so no field is kept from the earlier one.
    changes = BookChanges(reported, reading, Answers(rows, fates), typed=())
    while settled := [doubt.known.order_id for doubt in changes.doubts if doubt.known.order_id in fates]:
        rows |= dict.fromkeys(settled)  # to say what became of a line is to say that the file does not have it
        changes = BookChanges(reported, reading, Answers(rows, fates), typed=())
    _refuse_open_questions(changes, fates, args)
    after = changes.after.with_corrections(()).corrected(progress)
    for note in (
        *book_notes(changes),
        *_unexplained_falls(changes),
        *after.with_corrections(()).doubts_about(progress),
    ):
        tell(note)
    return after


def as_far_as_known(before: Situation, progress: Sequence[ProgressRow]) -> Situation:
    """Matching needs the progress, but that may be of orders or parts which only the new file has."""
    rows = []
    for row in progress:
        if ordered := before.ordered.get(before.id_meant_by(row.order_id)):
            is_more = (row.quantity_made or 0) > ordered.quantity
            rows.append(replace(row, quantity_made=ordered.quantity) if is_more else row)
    with suppress(InputError):
        return before.corrected(rows)
    for row in rows:  # a row that is still faulty with the new file is refused then
        with suppress(InputError):
            before = before.corrected([row])
    return before


def _match(text: str) -> tuple[str, int | None]:
    order_id, _, row = text.rpartition("=")
    if not order_id or not (row.lower() == "none" or (row.isdecimal() and len(row) < 10)):
        raise argparse.ArgumentTypeError(f'write an id and a row\'s number or none, as in SO-17/1=3, not "{text}"')
    return order_id, int(row) if row.isdecimal() else None


def _refuse_open_questions(changes: BookChanges, fates: dict[str, Fate], args: argparse.Namespace) -> None:
    if doubts := changes.doubts:
        more = [f"And {len(doubts) - _SHOWN:,} more."] if len(doubts) > _SHOWN else []
        questions = [line for doubt in doubts[:_SHOWN] for line in _question(doubt)]
        opening = f"It is not clear which rows of {args.orders} these earlier lines are. Say so with --match."
        raise InputError("\n".join([opening, *questions, *more]))
    book = {order.order_id for order in changes.after.orders}
    for fate in ("drop", "shipped"):
        if present := [order_id for order_id, said in fates.items() if said == fate and order_id in book]:
            raise InputError(
                f"--{fate}: still in {args.orders}: {name_orders(present)}. Delete it there too. If that row is "
                f"another line, add --match {present[0]}=none."
            )
    if lost := [order_id for order_id, said in fates.items() if said == "keep" and order_id not in book]:
        raise InputError(
            f"--keep: no work under way is known of {name_orders(lost)}, or not its revenue and due date. Put it back "
            "in the order book."
        )
    if changes.missing:
        # Dropping a line that is really one of the new rows would start its work again.
        first = "If one is in the file under another name, say which row with --match ORDER_ID=ROW. Otherwise say"
        raise InputError(
            f"Under way, but missing from {args.orders}: {name_orders(line.order_id for line in changes.missing)}. "
            f"{first if changes.new else 'Say'} what became of each: --shipped ORDER_ID if it is finished, --keep "
            "ORDER_ID if it is still to be made, or --drop ORDER_ID if it is cancelled."
        )


def _question(doubt: Doubt) -> Iterator[str]:
    order_id = doubt.known.order_id
    yield f"Order {order_id} ({describe_line(doubt.known)}):"
    for row in doubt.candidates[:_SHOWN]:
        yield f"  --match {order_id}={row.line.row} if it is row {row.line.row} ({describe_row(row)})"
    yield f"  --match {order_id}=none if it has left the export"


def _unexplained_falls(changes: BookChanges) -> Iterator[str]:
    for delivery in changes.deliveries:
        if parts := delivery.fall.unexplained:
            taken = (
                f"{parts:,} more count as made on each side. If they came from stock"
                if delivery.is_made
                else f"The order is taken to be {parts:,} smaller. If those parts were made here"
            )
            yield f"{unexplained(delivery)} {taken}, give its real progress in --progress, and plan again."
