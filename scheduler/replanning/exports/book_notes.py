"""The sentences that tell the planner how a fresh export was taken, and that put its open questions."""

from collections.abc import Iterator, Sequence

from scheduler.replanning.exports.book_changes import BookChanges, Delivery
from scheduler.replanning.exports.lines import Fresh, Known
from scheduler.replanning.notes import NAMES_SHOWN, name_orders
from scheduler.wording import count, day, money


def book_notes(changes: BookChanges) -> Iterator[str]:
    """What was decided without asking. An unexplained fall is not among it: see `unexplained`."""
    if changes.renamed:
        rows = [f"row {row} is {order_id}" for row, order_id in changes.renamed.items()]
        yield f"Lines keep the ids that they were planned under, and no id is used twice: {_some(rows)}."
    if delivered := [each for each in changes.deliveries if not each.fall.unexplained]:
        parts = [f"{each.fall.parts:,} of {each.known.order_id}" for each in delivered]
        yield f"Open quantities have fallen by finished parts, which count as delivered: {_some(parts)}."
    for lines, words in (
        ([line for line in changes.gone if line.is_finished], "Finished, and no longer open"),
        (changes.shipped_early, "Shipped sooner than planned, and so recorded as finished"),
        (changes.closed_under_way, "Under way, but closed or cancelled in this file, so no more is made"),
        (_never_begun(changes), "Not begun, and no longer open, so left out of the plan"),
        (changes.made_and_changed, "Changed in this file, but taken for lines that are already made"),
    ):
        if lines:
            yield f"{words}: {name_orders(line.order_id for line in lines)}."
    if lowered := _lowered(changes):
        yield (
            f"Under way, and now for a lower quantity: {name_orders(lowered)}. That is taken as the whole quantity. If "
            "it is what is left to deliver, read that column as the open quantity."
        )


def unexplained(delivery: Delivery) -> str:
    fall, verb = delivery.fall, "is" if delivery.fall.explained == 1 else "are"
    what = "the open quantity has fallen by" if delivery.row.line.delivered_quantity is None else "deliveries rose by"
    finished = f"only {count(fall.explained, 'finished part')} {verb}" if fall.explained else "no finished parts are"
    return f"Order {delivery.known.order_id}: {what} {fall.parts:,}, but {finished} known to explain it."


def describe_line(known: Known, currency: str = "") -> str:
    """Such as "under way: L-7, 100 parts, 1,000.00, due Tue 6 Aug 2024"."""
    state = "finished" if known.is_finished else "under way" if known.progress else "not started"
    order = known.order
    terms = [money(order.revenue, currency), f"due {day(order.due_date)}"] if order else []
    return f"{state}: {', '.join(filter(None, [known.part, count(known.quantity, 'part'), *terms]))}"


def describe_row(row: Fresh, currency: str = "") -> str:
    line, order = row.line, row.order
    terms = [count(order.quantity, "part"), money(order.revenue, currency)] if order else [line.closed or "not read"]
    number = f"line {line.line_number}" if line.line_number else ""
    due = f"due {day(line.due_date)}" if line.due_date else ""
    return ", ".join(filter(None, [row.order_number, number, line.part, *terms, due]))


def _never_begun(changes: BookChanges) -> list[Known]:
    if not changes.before.is_running:
        return []
    return [line for line in changes.gone if not line.progress and line not in changes.shipped_early]


def _lowered(changes: BookChanges) -> list[str]:
    under_way, lines = set(changes.before.under_way), changes.after.lines
    return [
        order_id
        for change in changes.changed
        if (order_id := change.after.order_id) in under_way and change.after.quantity < change.before.quantity
        if order_id not in lines or lines[order_id].open_quantity is None
    ]


def _some(phrases: Sequence[str]) -> str:
    more = f" and {len(phrases) - NAMES_SHOWN:,} more" if len(phrases) > NAMES_SHOWN else ""
    return ", ".join(phrases[:NAMES_SHOWN]) + more
