"""The order book as a kind of table."""

from collections.abc import Iterator
from decimal import Decimal

from scheduler.domain import InputError, Order
from scheduler.domain.limits import MAX_ORDERS, MAX_PENALTY_RATE, MAX_QUANTITY, MAX_REVENUE
from scheduler.intake import order_headings as headings
from scheduler.intake.entries import Entries
from scheduler.intake.findings import Unreadable
from scheduler.intake.kind import Field, Holds, Kind
from scheduler.intake.order_lines import join_lines, line_ids
from scheduler.intake.order_warnings import warn_of_oddities
from scheduler.intake.rows import is_total
from scheduler.intake.values import EXACT

_CENT = Decimal("0.01")


def _screen(entries: Entries) -> None:
    """Most books that are too large can be refused without the time that their values would take."""
    if len(entries.rows) > MAX_ORDERS:
        filled = sum(map(all, zip(entries.cells["quantity"], entries.cells["due_date"], strict=True)))
        totals = 0 if entries.clean else sum(map(is_total, entries.cells.get("order_id", ())))
        _refuse_more_than_the_limit(filled - totals)


def _prepare(entries: Entries) -> None:
    if "order_id" not in entries.cells:
        entries.values["order_id"] = [f"Row {row.number}" for row in entries.rows]
    if "unit_price" in entries.cells:
        columns = map(entries.column, ("unit_price", "quantity", "price_per"))
        entries.values["revenue"] = [_price_times_quantity(*line) for line in zip(*columns, strict=True)]
    join_lines(entries)
    _refuse_more_than_the_limit(len(entries.not_skipped()))


def _refuse_more_than_the_limit(count: int) -> None:
    if count > MAX_ORDERS:
        raise Unreadable(f"There are {count:,} orders; the limit is {MAX_ORDERS:,}. Plan the earliest of them first.")


def _price_times_quantity(price: Decimal | None, quantity: int | None, per: int | None) -> Decimal | None:
    if price is None or quantity is None:
        return None
    amount = EXACT.divide(EXACT.multiply(price, quantity), per or 1)
    return amount.quantize(_CENT, "ROUND_HALF_UP", EXACT)


def _build(entries: Entries) -> Iterator[Order]:
    warn_of_oddities(entries)
    ids = line_ids(entries)
    keys = ("quantity", "revenue", "due_date", "customer", "daily_output", "penalty_rate", "must_be_on_time")
    for index, quantity, revenue, due, customer, output, rate, marked in entries.sound_values(*keys):
        try:
            yield Order(ids[index], quantity, in_cents(revenue), due, customer or "", output, rate, bool(marked))
        except InputError as error:
            entries.fault(index, "", str(error))


def in_cents(amount: Decimal) -> Decimal:
    """`amount` with two decimal places, or more where it needs them, so that equal amounts are written alike."""
    cents = amount.quantize(_CENT, context=EXACT)
    return cents if cents == amount else amount.normalize(EXACT)


ORDERS = Kind(
    "orders",
    (
        Field(
            "order_id",
            "Order id",
            Holds.TEXT,
            headings.ORDER_ID,
            required=True,
            without="orders are named by their row",
        ),
        Field("quantity", "Quantity", Holds.WHOLE, headings.QUANTITY, required=True, least=1, most=MAX_QUANTITY),
        Field("revenue", "Revenue", Holds.AMOUNT, headings.REVENUE, required=True, most=MAX_REVENUE),
        Field("price_per", "Pieces the price is for", Holds.WHOLE, headings.PRICE_PER, most=MAX_QUANTITY),
        Field("unit_price", "Unit price", Holds.AMOUNT, headings.UNIT_PRICE, most=MAX_REVENUE),
        Field("due_date", "Due date", Holds.DATE, headings.DUE_DATE, required=True),
        Field("customer", "Customer", Holds.TEXT, headings.CUSTOMER),
        Field("daily_output", "Daily output", Holds.WHOLE, headings.DAILY_OUTPUT, least=1, most=MAX_QUANTITY),
        Field("penalty_rate", "Penalty rate", Holds.RATE, headings.PENALTY_RATE, most=MAX_PENALTY_RATE),
        Field("must_be_on_time", "Must be on time", Holds.YES_NO, headings.MUST_BE_ON_TIME),
        Field("line_number", "Line", Holds.TEXT, headings.LINE, aside=True),
        Field("currency", "Currency", Holds.TEXT, headings.CURRENCY, aside=True),
        Field("status", "Status", Holds.TEXT, headings.STATUS, aside=True),
        Field("discount", "Discount", Holds.TEXT, headings.DISCOUNT, aside=True),
    ),
    _build,
    _screen,
    _prepare,
)
