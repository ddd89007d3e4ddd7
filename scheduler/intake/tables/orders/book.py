"""The order book as a kind of table. Its fields follow from those that `Order` declares."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from typing import Any

from scheduler.domain import ORDER_FIELDS, Field, InputError, Order
from scheduler.domain.limits import MAX_ORDERS, MAX_QUANTITY, MAX_REVENUE
from scheduler.intake.columns.entries import Entries
from scheduler.intake.columns.kind import Kind
from scheduler.intake.columns.rows import is_total
from scheduler.intake.columns.schema import Holds, TableField, Vocabulary
from scheduler.intake.findings import Unreadable
from scheduler.intake.tables.orders.grand_total import compare_grand_total
from scheduler.intake.tables.orders.open_lines import LEFT_KEYS, STATUS_KEYS, settle_lines
from scheduler.intake.tables.orders.order_columns import arrange_columns
from scheduler.intake.tables.orders.order_headings import HEADINGS
from scheduler.intake.tables.orders.order_lines import join_lines, line_ids
from scheduler.intake.tables.orders.order_warnings import warn_of_oddities
from scheduler.intake.values.amounts import in_cents

# At 1% a period, the penalty then counts the periods late.
_EQUAL_REVENUE = Decimal(100)
_EXCELS_ERRORS = {"#N/A", "#REF!", "#VALUE!", "#NAME?", "#DIV/0!", "#NUM!", "#NULL!", "#ERROR"}
_HOLDS = {
    "text": Holds.TEXT,
    "whole": Holds.WHOLE,
    "money": Holds.AMOUNT,
    "rate": Holds.RATE,
    "date": Holds.DATE,
    "flag": Holds.YES_NO,
}
_WHERE_NO_COLUMN: dict[str, dict[str, Any]] = {
    "order_id": {"label": "Order id", "without": "orders are named by their row"},
    "quantity": {"stand_in": "open_quantity"},
    "revenue": {"stand_in": "open_revenue", "without": "all orders weigh the same"},
}


def _column(key: str, label: str, holds: Holds = Holds.TEXT, **more: Any) -> TableField:
    return TableField(key, label, holds, HEADINGS.get(key, Vocabulary()), **more)


def _declared(field: Field) -> TableField:
    """A field is always found by its name and by its label, whether or not it has other headings."""
    column = _column(
        field.name, field.label, _HOLDS[field.kind], required=field.required, least=field.least, most=field.most
    )
    if not field.required:
        first, *others = column.vocabulary.tiers or ("",)
        tiers = (", ".join(filter(None, [field.label.lower(), first])), *others)
        column = replace(column, never_a_sum=True, vocabulary=replace(column.vocabulary, tiers=tiers))
    return replace(column, **_WHERE_NO_COLUMN.get(field.name, {}))


def _screen(entries: Entries) -> None:
    """Most books that are too large can be refused without the time that their values would take."""
    may_have_closed_lines = entries.layout.stood_in or entries.cells.keys() & {*STATUS_KEYS, *LEFT_KEYS}
    if len(entries.rows) > MAX_ORDERS and not may_have_closed_lines:
        filled = sum(map(all, zip(entries.cells["quantity"], entries.cells["due_date"], strict=True)))
        totals = 0 if entries.clean else sum(map(is_total, entries.cells.get("order_id", ())))
        _refuse_more_than_the_limit(filled - totals)


def _prepare(entries: Entries) -> None:
    if "order_id" not in entries.cells:
        entries.values["order_id"] = [f"Row {row.number}" for row in entries.rows]
    join_lines(entries)
    _fault_errors_for_ids(entries)
    stated: dict[str, list[Any]] = {
        key: list(entries.values[key]) for key in ("quantity", "revenue") if key in entries.cells
    }
    settle_lines(entries, line_ids(entries))
    if entries.totals:
        compare_grand_total(entries, stated)
    _refuse_more_than_the_limit(len(entries.not_skipped()))
    entries.given_fields = frozenset(entries.cells.keys() & ORDER_FIELDS.keys())
    if "unit_price" in entries.cells:
        entries.given_fields |= {"revenue"}
    if "revenue" not in entries.given_fields:
        entries.values["revenue"] = [_EQUAL_REVENUE] * len(entries.rows)
        entries.warn(
            "revenue",
            f"No revenue was read, so all orders weigh the same: each counts as {_EQUAL_REVENUE}. "
            "The penalty then measures lateness, and is not money.",
        )


def _fault_errors_for_ids(entries: Entries) -> None:
    for index, order_id in enumerate(() if entries.clean else entries.column("order_id")):
        if order_id in _EXCELS_ERRORS:
            entries.fault(index, "order_id", f'"{order_id}" is an error of a formula. Write the id.')


def _refuse_more_than_the_limit(count: int) -> None:
    if count > MAX_ORDERS:
        raise Unreadable(f"There are {count:,} orders; the limit is {MAX_ORDERS:,}. Plan the earliest of them first.")


def orders_by_index(entries: Entries) -> Iterator[tuple[int, Order]]:
    """The order of each sound row, with the row's index."""
    warn_of_oddities(entries)
    keys = [key for key in ORDER_FIELDS if key in entries.values]
    for index, *values in entries.sound_values(*keys):
        given = {key: value for key, value in zip(keys, values, strict=True) if value is not None}
        given |= {"order_id": entries.lines[index].order_id, "revenue": in_cents(given["revenue"])}
        try:
            yield index, Order(**given)
        except InputError as error:
            entries.fault(index, "", str(error))


def _orders(entries: Entries) -> Iterator[Order]:
    return (order for _, order in orders_by_index(entries))


ORDERS = Kind(
    "orders",
    (
        *map(_declared, ORDER_FIELDS.values()),
        _column("unit_price", "Unit price", Holds.AMOUNT, most=MAX_REVENUE, never_a_sum=True),
        _column("price_per", "Pieces the price is for", Holds.WHOLE, most=MAX_QUANTITY, never_a_sum=True),
        # More can be delivered than was ordered, which leaves less than nothing open.
        _column("open_quantity", "Open quantity", Holds.WHOLE, least=-MAX_QUANTITY, most=MAX_QUANTITY),
        _column("delivered_quantity", "Delivered quantity", Holds.WHOLE, most=MAX_QUANTITY),
        _column("cancelled_quantity", "Cancelled quantity", Holds.WHOLE, most=MAX_QUANTITY, aside=True),
        _column("status", "Status"),
        _column("line_number", "Line number"),
        *(_column(key, key.replace("_", " ").capitalize(), aside=True) for key in STATUS_KEYS if key != "status"),
        _column("open_revenue", "Open amount", aside=True),
        _column("order_due_date", "Due date of the whole order", Holds.DATE, aside=True),
        _column("shipped_on", "Shipped on", aside=True),
        _column("currency", "Currency", aside=True),
        _column("discount", "Discount", aside=True),
    ),
    _orders,
    arrange=arrange_columns,
    screen=_screen,
    prepare=_prepare,
)
