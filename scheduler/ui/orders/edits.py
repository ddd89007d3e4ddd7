"""Turns the edits made in the table of orders into an order book."""

from collections.abc import Mapping, Sequence
from datetime import date
from decimal import Decimal
from typing import Any

from scheduler.domain import InputError, Order
from scheduler.domain.limits import MAX_ORDERS
from scheduler.intake import ORDERS
from scheduler.intake.findings import listed, quoted
from scheduler.intake.orders import in_cents
from scheduler.intake.table import trim


def edited_book(orders: Sequence[Order], edits: Mapping[str, Any]) -> tuple[Order, ...]:
    """`orders` after the changes that a data editor reports. Raises InputError with a line for each faulty row.

    Only edited cells come from the browser, so no other amount passes through a float.
    """
    changed = {int(position): cells for position, cells in edits["edited_rows"].items()}
    deleted = set(edits["deleted_rows"])
    rows = [(order, changed.get(position)) for position, order in enumerate(orders) if position not in deleted]
    book: dict[str, Order] = {}
    faults = []
    for before, cells in [*rows, *((None, cells) for cells in edits["added_rows"] if any(cells.values()))]:
        try:
            order = before if before and not cells else _order(before, cells or {})
        except InputError as error:
            faults.append(str(error))
            continue
        if book.setdefault(order.order_id, order) is not order:
            faults.append(f"Two orders have the id {quoted(order.order_id)}. Give each its own.")
    if len(book) > MAX_ORDERS:
        faults.append(f"There are {len(book):,} orders; the limit is {MAX_ORDERS:,}.")
    if faults:
        raise InputError("\n".join(faults))
    return tuple(book.values())


def _order(before: Order | None, cells: Mapping[str, Any]) -> Order:
    values = dict(vars(before)) if before else {}
    values |= {key: _value(key, cell) for key, cell in cells.items() if key in ORDERS.by_key}
    if blank := [each.label.lower() for each in ORDERS.fields if each.required and values.get(each.key) in (None, "")]:
        which = f"Order {quoted(values['order_id'])}" if values.get("order_id") else "A row"
        raise InputError(f"{which} still needs its {listed(blank)}.")
    return Order(**values)


def _value(key: str, cell: Any) -> object:
    if key in ("order_id", "customer"):
        return trim(str(cell or ""))
    if key == "must_be_on_time":
        return bool(cell)
    if cell is None:
        return None
    if key == "due_date":
        return date.fromisoformat(str(cell)[:10])
    number = Decimal(str(cell))
    if key == "revenue":
        return in_cents(number)
    if key == "penalty_rate":
        return number / 100  # the table shows per cent
    return int(number) if number == int(number) else number
