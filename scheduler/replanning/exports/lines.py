"""The two things that are matched: the order lines that the plant knows, and the rows of a fresh export."""

import re
from collections import defaultdict
from collections.abc import Collection, Hashable
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

from scheduler.domain import Order
from scheduler.intake import OrderLine, Reading
from scheduler.replanning.names import comparable
from scheduler.replanning.situation import Situation
from scheduler.replanning.state import Line

_NAMED_BY_ROW = re.compile(r"Row \d+")
_NUMBERED = re.compile(r"(.+)/(\d{1,9})")


class Amount(NamedTuple):
    """A revenue, and the quantity that it is for."""

    revenue: Decimal
    quantity: int | None


@dataclass(frozen=True, eq=False)
class Known:
    """An order line that the plant knows. `order` is None where only a schedule tells of it.

    `progress` is equal for lines that have come equally far, and None if work has not begun. `place` is the number
    after the slash of an id, where that may be a line number or may only count the rows.
    """

    line: Line
    order: Order | None
    quantity: int
    parts_finished: int
    progress: Hashable
    has_departed: bool
    place: str = ""

    @property
    def order_id(self) -> str:
        return self.line.order_id

    @property
    def is_finished(self) -> bool:
        return self.parts_finished == self.quantity

    @property
    def delivered(self) -> int:
        return self.line.delivered_of(self.quantity)

    @property
    def open_quantity(self) -> int:
        return self.quantity - self.delivered

    @property
    def ordered_quantity(self) -> int:
        """With what had been delivered before the plant knew the line."""
        return self.open_quantity + max(self.delivered, self.line.export_delivered or 0)

    @property
    def part(self) -> str:
        return self.order.part if self.order else ""

    @property
    def amounts(self) -> list[Amount]:
        """An export's revenue may be that of the whole line, or of its open share."""
        quantities = {self.quantity, self.open_quantity, self.ordered_quantity}
        amounts = [Amount(self.order.revenue, quantity) for quantity in quantities] if self.order else []
        if self.line.open_revenue is not None:
            amounts.append(Amount(self.line.open_revenue, self.open_quantity))
        return amounts


@dataclass(frozen=True, eq=False)
class Fresh:
    """A row of the export. `order` is None for one that is closed, or that could not be read."""

    line: OrderLine
    order: Order | None
    has_revenue: bool

    @property
    def order_number(self) -> str:
        return self.line.order_number or ""

    @property
    def is_closed(self) -> bool:
        return self.order is None and bool(self.line.closed)

    @property
    def open_quantity(self) -> int | None:
        """None if the row gives the whole quantity. So does a delivered row that the planner keeps."""
        line = self.line
        is_open = line.quantity_is_open and (self.order is None or self.order.quantity == line.open_quantity)
        return line.open_quantity if is_open else None

    @property
    def ordered_quantity(self) -> int | None:
        return self.order.quantity if self.order and self.open_quantity is None else self.line.ordered_quantity

    @property
    def due_date(self) -> date | None:
        return self.line.due_date

    @cached_property
    def amounts(self) -> list[Amount]:
        whole = [Amount(self.line.whole_revenue, self.ordered_quantity)] if self.line.whole_revenue else []
        taken = [Amount(self.order.revenue, self.order.quantity)] if self.order else []
        return whole + taken if self.has_revenue else []

    @cached_property
    def terms(self) -> Hashable:
        """Equal for rows that nothing but their place in the file tells apart."""
        quantities = self.open_quantity, self.ordered_quantity
        return comparable(self.line.part), quantities, tuple(self.amounts), self.due_date, self.is_closed


def fresh_lines(reading: Reading[Order]) -> list[Fresh]:
    """The orders in the file's sequence, and then the rows that are none."""
    has_revenue = "revenue" in reading.given_fields
    rows = [
        *(Fresh(line, order, has_revenue) for line, order in zip(reading.lines, reading.records, strict=True)),
        *(Fresh(line, None, has_revenue) for line in (*reading.closed_lines, *reading.unread_lines)),
    ]
    # A "Line" column that counts the rows of the whole file says nothing of which line of its order a row is.
    numbers = [row.line.line_number for row in sorted(rows, key=lambda row: row.line.row)]
    if len({row.order_number for row in rows}) > 1 and numbers == [str(at + 1) for at in range(len(rows))]:
        return [replace(row, line=replace(row.line, line_number=None)) for row in rows]
    return rows


def known_lines(situation: Situation, numbers: Collection[str]) -> list[Known]:
    """Every line that is in the book, or has been. `numbers` are the fresh export's order numbers, made comparable."""
    book = dict.fromkeys(order.order_id for order in situation.orders)
    present = book or situation.baseline.plan.completion_dates
    known = []
    places: dict[str, set[int]] = defaultdict(set)
    for order_id in (*book, *sorted(situation.ordered.keys() - book.keys())):
        line, place = situation.lines.get(order_id), ""
        if line is None:
            number, place = _read_id(order_id, numbers)
            line = Line(order_id, number)
            places[number].update([int(place)] if place else [])
        known.append(
            Known(
                line,
                situation.every_order.get(order_id),
                situation.ordered[order_id].quantity,
                situation.parts_finished(order_id),
                _progress(situation, order_id),
                has_departed=order_id not in present,
                place=place,
            )
        )
    # Numbers that only count the rows run from 1 without a gap, so any others are the export's own.
    numbered = {number for number, found in places.items() if found != set(range(1, len(found) + 1))}
    return [
        replace(each, line=replace(each.line, line_number=each.place), place="")
        if each.place and each.line.order_number in numbered
        else each
        for each in known
    ]


def _read_id(order_id: str, numbers: Collection[str]) -> tuple[str, str]:
    """The order number and the place in an id of which no more is known: a typed one, or one from an older version."""
    if comparable(order_id) not in numbers:
        if _NAMED_BY_ROW.fullmatch(order_id):
            return "", ""
        if (found := _NUMBERED.fullmatch(order_id)) and comparable(found[1]) in numbers:
            return found[1], str(int(found[2]))
    return order_id, ""


def _progress(situation: Situation, order_id: str) -> Hashable:
    sides = [situation.progress.get((order_id, side)) for side in situation.ordered[order_id].sides]
    if not any(sides):
        return None
    return tuple(done and (done.quantity_made, done.stage1_finished or -done.stage1_days_done) for done in sides)
