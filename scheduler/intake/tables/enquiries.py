"""Enquiries: an order book with a margin, in money or as a share of the revenue."""

from collections.abc import Iterator
from dataclasses import replace

from scheduler.domain import Enquiry
from scheduler.domain.limits import MAX_REVENUE
from scheduler.intake.columns.entries import Entries
from scheduler.intake.columns.kind import Kind
from scheduler.intake.columns.schema import Holds, TableField, Vocabulary
from scheduler.intake.findings import rows_named
from scheduler.intake.tables.orders.book import ORDERS, orders_by_index
from scheduler.intake.values.amounts import in_cents, times

_OWN_HEADINGS = {
    "order_id": """enquiry, enquiry id, enquiry no, enquiry number, inquiry, inquiry id, inquiry no, inquiry number,
        rfq, rfq no, rfq number, quote, quote id, quote no, quote number, quotation, quotation no, quotation number,
        询价单号, 詢價單號, 报价单号, 報價單號, 見積番号, anfrage, anfragenummer, angebotsnummer""",
    "due_date": "date asked, asked date, asked for, date wanted, wanted by, date requested",
}
_MARGIN_NAMES = """margin, gross margin, contribution margin, profit, gross profit, contribution, 毛利, 利润, 利潤,
    粗利, deckungsbeitrag, marge, margen, margem"""
_MARGIN = Vocabulary(
    (f"{_MARGIN_NAMES}, margin amount, margin value, 毛利额, 毛利額",), doubts=r"%|\bper\b|unit|each|/"
)
_MARGIN_RATE = Vocabulary(
    (", ".join(f"{name} %" for name in _MARGIN_NAMES.split(",")) + ", margin pct, 毛利率, 利润率, 利潤率, 粗利率",)
)


def _with_own_headings(field: TableField) -> TableField:
    if field.key not in _OWN_HEADINGS:
        return field
    first, *others = field.vocabulary.tiers
    return replace(field, vocabulary=replace(field.vocabulary, tiers=(f"{_OWN_HEADINGS[field.key]}, {first}", *others)))


def _enquiries(entries: Entries) -> Iterator[Enquiry]:
    margins, rates = entries.column("margin"), entries.column("margin_rate")
    if rows := entries.rows_where("margin", lambda margin: 0 < margin < 1):
        told = f'The margin is money, and is less than 1 in {rows_named(rows)}. Head a share of the revenue "Margin %".'
        entries.warn("margin", told)
    for index, order in orders_by_index(entries):
        if margins[index] is not None:
            yield Enquiry(order, in_cents(margins[index]))
        else:
            yield Enquiry(order, None if rates[index] is None else times(order.revenue, rates[index]))


ENQUIRIES = Kind(
    "enquiries",
    (
        *map(_with_own_headings, ORDERS.fields),
        TableField("margin", "Margin", Holds.AMOUNT, _MARGIN, most=MAX_REVENUE),
        TableField("margin_rate", "Margin rate", Holds.RATE, _MARGIN_RATE, most=1),
    ),
    _enquiries,
    arrange=ORDERS.arrange,
    screen=ORDERS.screen,
    prepare=ORDERS.prepare,
)
