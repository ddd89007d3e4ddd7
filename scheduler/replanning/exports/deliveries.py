"""What a row's quantities say of a known line: its whole quantity, and how much of that has been delivered."""

from dataclasses import replace
from datetime import date
from typing import NamedTuple

from scheduler.replanning.exports.lines import Fresh, Known
from scheduler.replanning.state import Line


class Fall(NamedTuple):
    """The parts that have left a line's open quantity since the last export, and those that finished parts explain."""

    parts: int
    explained: int

    @property
    def unexplained(self) -> int:
        return self.parts - self.explained


def fall_of(known: Known, row: Fresh) -> Fall:
    if row.open_quantity is None:
        return Fall(0, 0)
    parts, delivered = known.open_quantity - row.open_quantity, row.line.delivered_quantity
    # A delivered quantity tells deliveries from changes to the order, but may include some from before our time.
    if delivered is not None and known.line.export_delivered is not None:
        parts = delivered - known.line.export_delivered
    elif delivered is not None:
        parts = delivered - known.delivered if known.line.open_quantity is None else min(parts, delivered)
    parts = max(0, parts)
    return Fall(parts, min(parts, known.parts_finished - known.delivered))


def after_delivery(known: Known, row: Fresh, given: int, parts: int, today: date) -> tuple[int, Line]:
    """The order's whole quantity and its line, if the row's quantity is `given` and `parts` more have been delivered.

    Progress counts all that was made, so the quantity goes on including what is delivered.
    """
    line = known.line
    if row.open_quantity is None:
        if given in (known.quantity, known.ordered_quantity):
            return known.quantity, line
        return given, replace(line, open_quantity=None, export_delivered=None, delivered=min(known.delivered, given))
    return given + known.delivered + parts, replace(
        line,
        open_quantity=given,
        export_delivered=row.line.delivered_quantity,
        delivered=known.delivered + parts,
        delivered_by=today if parts else line.delivered_by,
    )


def shipped_in_full(known: Known, today: date) -> Line:
    return replace(known.line, open_quantity=0, delivered=known.quantity, delivered_by=today)
