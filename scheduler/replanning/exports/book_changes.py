"""Takes a fresh export into the order book, for the Orders page and for `replan` alike."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field, replace
from itertools import chain, count
from typing import Literal, NamedTuple

from scheduler.domain import ORDER_FIELDS, InputError, Order
from scheduler.domain.limits import MAX_ORDERS
from scheduler.intake import Reading
from scheduler.replanning.exports.deliveries import Fall, after_delivery, fall_of, shipped_in_full
from scheduler.replanning.exports.likeness import differences
from scheduler.replanning.exports.lines import Fresh, Known, fresh_lines, known_lines
from scheduler.replanning.exports.matching import match_lines
from scheduler.replanning.exports.pairing import Doubt
from scheduler.replanning.names import comparable
from scheduler.replanning.situation import Situation
from scheduler.replanning.state import Line

Fate = Literal["keep", "shipped", "drop"]


@dataclass(frozen=True)
class Answers:
    """What the planner has said, by order id.

    `rows` gives the row of the file that a line is, or None if the file does not have it. `fates` is for lines under
    way that are missing. `made` says whether a fall that finished parts do not explain was made here and delivered.
    """

    rows: Mapping[str, int | None] = field(default_factory=dict)
    fates: Mapping[str, Fate] = field(default_factory=dict)
    made: Mapping[str, bool] = field(default_factory=dict)


@dataclass(frozen=True)
class OrderChange:
    before: Order
    after: Order

    @property
    def fields(self) -> tuple[str, ...]:
        """The names of the fields that differ."""
        return tuple(name for name in ORDER_FIELDS if getattr(self.before, name) != getattr(self.after, name))


class Delivery(NamedTuple):
    """A fall in an open quantity. `is_made` says how its unexplained parts were taken."""

    known: Known
    row: Fresh
    fall: Fall
    is_made: bool


class BookChanges:
    """`after` is the situation with the file's orders, under the ids that the plant knows them by.

    It rests on the likeliest answers to `doubts` and leaves out what is `missing`, so the planner must settle both.
    With `adding`, the orders that the file lacks stay. The fields in `typed` are kept where it has no column for them.
    """

    def __init__(
        self,
        before: Situation,
        reading: Reading[Order],
        answers: Answers | None = None,
        *,
        adding: bool = False,
        typed: Collection[str] = ORDER_FIELDS,
    ) -> None:
        self.before, self._answers = before, answers or Answers()
        self._kept_fields = [name for name in typed if name not in reading.given_fields]
        self.from_file: list[Order] = []
        self.new: list[Order] = []
        self.changed: list[OrderChange] = []
        self.gone: list[Known] = []
        self.missing: list[Known] = []
        self.shipped_early: list[Known] = []
        self.closed_under_way: list[Known] = []
        self.made_and_changed: list[Known] = []
        self.deliveries: list[Delivery] = []
        self.renamed: dict[int, str] = {}
        self._orders: dict[str, Order] = {}
        self._lines: dict[str, Line] = {}

        fresh = fresh_lines(reading)
        self._numbers = {comparable(row.order_number) for row in fresh}
        known = known_lines(before, self._numbers)
        matching = match_lines(known, fresh, self._answers.rows, adding)
        self.doubts: list[Doubt] = matching.doubts
        if adding:
            self._orders = {order.order_id: order for order in before.orders}
        ids = _new_ids(known, [row for row in fresh if row.order and row not in matching.pairs])
        for row in fresh:
            if row.order and row in matching.pairs:
                self._update(matching.pairs[row], row, row.order)
            elif row.order:
                self._add(row, replace(row.order, order_id=ids[row]) if ids[row] != row.order.order_id else row.order)
        rows = {line: row for row, line in matching.pairs.items()}
        for line in known:
            if line not in rows or rows[line].order is None:
                self._settle_absent(line, rows.get(line), adding)
        if len(self._orders) > MAX_ORDERS:
            raise InputError(f"The book would have {len(self._orders):,} orders; the limit is {MAX_ORDERS:,}.")
        lines = tuple(line for line in self._lines.values() if line != Line(line.order_id, line.order_id))
        self.after = replace(before, orders=tuple(self._orders.values()), state=replace(before.state, lines=lines))

    @property
    def unchanged(self) -> int:
        return len(self.from_file) - len(self.new) - len(self.changed)

    def _add(self, row: Fresh, order: Order) -> None:
        delivered = None if row.open_quantity is None else row.line.delivered_quantity
        line = Line(order.order_id, row.order_number, row.line.line_number or "", row.open_quantity, delivered)
        self._take(row, order, line)
        self.new.append(order)

    def _update(self, known: Known, row: Fresh, given: Order) -> None:
        fall = fall_of(known, row)
        is_made = self._answers.made.get(known.order_id, self._is_likely_made(known, row))
        if fall.parts:
            self.deliveries.append(Delivery(known, row, fall, is_made))
        delivered = fall.parts if is_made else fall.explained
        quantity, line = after_delivery(known, row, given.quantity, delivered, self.before.today)
        values = {name: getattr(known.order, name) for name in self._kept_fields if known.order}
        found = differences(known, row)
        is_shipping = fall.parts or known.line.open_revenue is not None
        if known.order and known.is_finished and is_shipping and quantity == known.quantity and not found.price:
            values["revenue"] = known.order.revenue  # its penalty is settled, however it is shipped from now on
        line = replace(
            line, open_revenue=given.revenue if values.get("revenue", given.revenue) != given.revenue else None
        )
        values |= {"order_id": known.order_id, "quantity": quantity}
        is_as_given = all(getattr(given, name) == value for name, value in values.items())
        order = given if is_as_given else replace(given, **values)
        if row.order_number != known.order_id or comparable(row.order_number) == comparable(line.order_number):
            line = replace(line, order_number=row.order_number, line_number=row.line.line_number or line.line_number)
        self._take(row, order, replace(line, departed=None))
        if known.has_departed and not known.progress:
            self.new.append(order)
        elif known.order and known.order != order:
            self.changed.append(OrderChange(known.order, order))
            if known.is_finished and not found.is_unchanged and not row.line.line_number:
                self.made_and_changed.append(known)

    def _is_likely_made(self, known: Known, row: Fresh) -> bool:
        """A delivery of a begun line shows that the plant is ahead, unless the planner has just said how far it is."""
        is_reported = any(each.progress.order_id == known.order_id for each in self.before.state.corrections)
        return row.line.delivered_quantity is not None and bool(known.progress) and not is_reported

    def _take(self, row: Fresh, order: Order, line: Line) -> None:
        self._orders[order.order_id], self._lines[order.order_id] = order, line
        self.from_file.append(order)
        if order.order_id.casefold() != row.line.order_id.casefold():
            self.renamed[row.line.row] = order.order_id

    def _settle_absent(self, known: Known, row: Fresh | None, adding: bool) -> None:
        """For a line of which the file has no row, a closed one, or one that could not be read."""
        line, is_under_way = self.before.lines.get(known.order_id), bool(known.progress) and not known.is_finished
        fate = self._answers.fates.get(known.order_id) if is_under_way else None
        stays = (not row.is_closed if row else adding) or fate == "keep"
        if known.has_departed:
            self._remember(known, known.line)
        elif stays and known.order:
            self._orders[known.order_id] = known.order
            self._lines.update({known.order_id: known.line} if line or known.line.line_number else {})
        elif fate == "shipped" or (row and not known.is_finished and self._shows_shipment(known, row)):
            self.gone.append(known)
            self.shipped_early.append(known)
            self._remember(known, shipped_in_full(known, self.before.today))
        else:
            self.gone.append(known)
            self._remember(known, known.line)
            if is_under_way and fate != "drop":
                (self.closed_under_way if row and row.is_closed else self.missing).append(known)

    def _shows_shipment(self, known: Known, row: Fresh) -> bool:
        """An open quantity of 0 alone may also mean that a line is cancelled."""
        is_stated = bool(row.line.status or row.line.delivered_quantity)
        was_planned = known.order_id in self.before.baseline.quantities
        return row.line.closed == "delivered" and bool(known.progress or (is_stated and was_planned))

    def _remember(self, known: Known, line: Line) -> None:
        """A line that has left is kept while it has work, or its order is open, so that its id is not used again."""
        number = comparable(line.order_number)
        has_work = known.progress or known.order_id in self.before.baseline.quantities
        if has_work or (number and number in self._numbers):
            self._lines[known.order_id] = replace(line, departed=known.order)


def _new_ids(known: Iterable[Known], rows: Collection[Fresh]) -> dict[Fresh, str]:
    """The reader's id for a line of a new order; else the order's number with the line's, or with the next free one."""
    lines_of: dict[str, int] = defaultdict(int)
    taken = set()
    for line in known:
        lines_of[comparable(line.line.order_number)] += 1
        taken.add(line.order_id.casefold())
    ids = {
        row: row.line.order_id
        for row in rows
        if not (row.order_number and comparable(row.order_number) in lines_of)
        if row.line.order_id.casefold() not in taken
    }
    taken.update(order_id.casefold() for order_id in ids.values())
    for row in (row for row in rows if row not in ids):
        number, key = row.order_number or row.line.order_id, comparable(row.order_number)
        lines_of[key] += 1
        suffixes = chain([row.line.line_number] if row.line.line_number else [], count(lines_of[key] if key else 2))
        ids[row] = next(name for suffix in suffixes if (name := f"{number}/{suffix}").casefold() not in taken)
        taken.add(ids[row].casefold())
    return ids
