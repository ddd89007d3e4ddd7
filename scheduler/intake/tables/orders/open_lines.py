"""Works out what is left to make of each line, and leaves out the lines of which nothing is."""

from collections import defaultdict
from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from scheduler.intake.columns.entries import Entries
from scheduler.intake.findings import Finding, listed, quoted, rows_named
from scheduler.intake.order_line import Closed, OrderLine
from scheduler.intake.tables.orders.order_lines import line_number
from scheduler.intake.tables.orders.statuses import Meaning, status_meaning
from scheduler.intake.values.amounts import times
from scheduler.intake.values.numerals import read_numeral

STATUS_KEYS = ("line_status", "status", "delivery_status", "close_status", "cancel_status", "rejection_reason")
LEFT_KEYS = ("open_quantity", "delivered_quantity", "cancelled_quantity")

_GRAVEST_FIRST: tuple[Meaning, ...] = ("cancelled", "delivered", "closed", "partly delivered", "in doubt", "")
_WARNINGS = {
    "reduced": "Only what is still to be delivered is planned, at its share of the revenue, in {}.",
    "blank": "The open quantity is blank, so the whole quantity is planned, in {}.",
    "contradicted": "The status says delivered, but some of the quantity is still open, and is planned, in {}.",
    "partly delivered": "The status says that a part is done, but no column says how much. All is planned in {}.",
    "in doubt": "The status leaves it in doubt whether the order is to be made. It is planned in {}.",
}


class _Quantities(NamedTuple):
    ordered: int | None
    open: int | None
    delivered: int | None


class _Status(NamedTuple):
    meaning: Meaning = ""
    text: str = ""
    key: str = ""


def settle_lines(entries: Entries, ids: Sequence[str]) -> None:
    """Fills `entries.lines`, and sets each row's quantity and revenue to those that are to be planned."""
    status_keys = [key for key in STATUS_KEYS if key in entries.cells]
    notes: dict[str, list[int]] = defaultdict(list)
    for index in entries.not_skipped():
        quantities, status = _quantities(entries, index), _status(entries, index, status_keys)
        line = entries.lines[index] = _line(entries, index, ids[index], quantities, status)
        planned = quantities.open if (quantities.open or 0) > 0 else quantities.ordered
        if line.closed and not (entries.choices.keep_closed and planned):
            entries.skipped.append(Finding(_why_closed(entries, line, status), line.row))
            entries.closed.append(line)
            continue
        entries.values["quantity"][index] = planned
        entries.column("revenue")[index] = _open_revenue(entries, index, line, planned)
        notes[_note(entries, line, status)].append(line.row)
    # An open quantity of 0 was noted as too small, but a line that is kept is planned with what was ordered.
    kept = set(notes["kept"])
    entries.faults[:] = [each for each in entries.faults if each.field != "quantity" or each.row not in kept]
    for note, sentence in _WARNINGS.items():
        if notes[note]:
            entries.warn("", sentence.format(rows_named(notes[note])))
    _tell_of_closed_lines(entries, notes["kept"])


def _quantities(entries: Entries, index: int) -> _Quantities:
    quantity, left, delivered, cancelled = (entries.column(key)[index] for key in ("quantity", *LEFT_KEYS))
    if delivered is None and "delivered_quantity" in entries.cells and left is None:
        delivered = 0
    if "quantity" in entries.layout.stood_in:
        # A quantity of 0 is a fault elsewhere, so it has no value. Here it says that all has been delivered.
        cell = entries.cells["quantity"][index]
        if quantity is None and (cell == "-" or max(read_numeral(cell).values.values(), default=1) <= 0):
            quantity = 0
        return _Quantities(None if None in (quantity, delivered) else quantity + delivered, quantity, delivered)
    if quantity is None or (left is None and delivered is None and not cancelled):
        return _Quantities(quantity, left if left is None else max(left, 0), delivered)
    if left is None:
        left = quantity - (delivered or 0) - (cancelled or 0)
    elif left > quantity:
        entries.fault(index, "open_quantity", f"{left:,} cannot be open of the {quantity:,} ordered. Correct one.")
    if delivered is None:
        delivered = max(quantity - left - (cancelled or 0), 0)
    return _Quantities(quantity, max(left, 0), delivered)


def _status(entries: Entries, index: int, keys: Sequence[str]) -> _Status:
    """An export can have several statuses, such as the order's and the line's. Any of them can close the line."""
    found = [_Status(status_meaning(key, text), text, key) for key in keys if (text := entries.values[key][index])]
    return min(found, key=lambda status: _GRAVEST_FIRST.index(status.meaning)) if found else _Status()


def _line(entries: Entries, index: int, order_id: str, quantities: _Quantities, status: _Status) -> OrderLine:
    return OrderLine(
        row=entries.rows[index].number,
        order_id=order_id,
        order_number=entries.values["order_id"][index] if "order_id" in entries.cells else None,
        line_number=line_number(entries.column("line_number")[index]),
        part=entries.column("part")[index] or "",
        customer=entries.column("customer")[index] or "",
        due_date=entries.values["due_date"][index],
        quantity_is_open=quantities.open is not None and (quantities.open > 0 or not entries.choices.keep_closed),
        ordered_quantity=quantities.ordered,
        open_quantity=quantities.open,
        delivered_quantity=quantities.delivered,
        whole_revenue=_whole_revenue(entries, index, quantities),
        status=status.text,
        closed=_closed(entries, index, quantities, status.meaning),
    )


def _closed(entries: Entries, index: int, quantities: _Quantities, meaning: Meaning) -> Closed:
    if meaning == "cancelled":
        return meaning
    if quantities.open == 0:
        return "cancelled" if entries.column("cancelled_quantity")[index] and not quantities.delivered else "delivered"
    # Some ERPs call a line "Shipped" from its first delivery on, so its quantities count for more.
    if meaning == "closed" or (meaning == "delivered" and not (quantities.open and quantities.delivered)):
        return meaning
    return ""


def _whole_revenue(entries: Entries, index: int, quantities: _Quantities) -> Decimal | None:
    if "unit_price" in entries.cells:
        price, pieces = entries.values["unit_price"][index], quantities.ordered or quantities.open
        return None if None in (price, pieces) else times(price, pieces or 0, entries.column("price_per")[index] or 1)
    amount: Decimal | None = entries.column("revenue")[index]
    if amount is not None and "revenue" in entries.layout.stood_in and quantities.ordered:
        return times(amount, quantities.ordered, quantities.open) if quantities.open else None
    return amount


def _open_revenue(entries: Entries, index: int, line: OrderLine, planned: int | None) -> Decimal | None:
    """Only what is still to be delivered can be late."""
    if "revenue" in entries.layout.stood_in:
        amount: Decimal | None = entries.values["revenue"][index]
        return amount
    if line.whole_revenue is None or not planned or line.ordered_quantity in (None, planned):
        return line.whole_revenue
    return times(line.whole_revenue, planned, line.ordered_quantity or 1)


def _note(entries: Entries, line: OrderLine, status: _Status) -> str:
    if line.closed:
        return "kept"
    if line.open_quantity is None and "open_quantity" in entries.cells:
        return "blank"
    if status.meaning == "delivered":
        return "contradicted"
    if status.meaning == "in doubt" or (status.meaning and line.open_quantity is None):
        return status.meaning
    return "reduced" if (line.ordered_quantity or 0) > (line.open_quantity or 0) > 0 else ""


def _why_closed(entries: Entries, line: OrderLine, status: _Status) -> str:
    if status.meaning == line.closed:
        evidence = f"{quoted(entries.title(status.key))} is {quoted(status.text)}"
    else:
        evidence = f"nothing is open of the {line.ordered_quantity:,}" if line.ordered_quantity else "nothing is open"
    return f"{quoted(line.order_id)} is {line.closed}: {evidence}."


def _tell_of_closed_lines(entries: Entries, kept_rows: Sequence[int]) -> None:
    if kept_rows:
        entries.warn("", f"Lines that are closed, cancelled or delivered are planned too: {rows_named(kept_rows)}.")
    if entries.closed:
        named = listed([quoted(line.order_id) for line in entries.closed])
        if entries.choices.keep_closed:
            entries.warn("", f"Closed lines that give no quantity to make were left out all the same: {named}.")
        else:
            entries.warn("", f"Lines that are closed, cancelled or delivered were left out: {named}.", "keep_closed")
