"""Things in an order book that can be read, but that the planner may not mean."""

import re
from collections import Counter, defaultdict
from datetime import date

from scheduler.intake.columns.entries import Entries
from scheduler.intake.columns.headings import is_in_one_currency
from scheduler.intake.findings import Finding, listed, quoted, rows_named
from scheduler.intake.formats.table import Money, Row
from scheduler.intake.values.dates import read_date
from scheduler.intake.values.numerals import read_numeral

_ROUNDED_BY_EXCEL = re.compile(r"\d[.,]\d+E\+\d\d")
_SAME_CURRENCY = {
    "€": "EUR",
    "EURO": "EUR",
    "EUROS": "EUR",
    "£": "GBP",
    "US$": "$",
    "USD": "$",
    "元": "¥",
    "円": "¥",
    "￥": "¥",
}
_SOME_DISCOUNT = re.compile("[1-9]|^(yes|y|true|是)$", re.IGNORECASE)
_ALL_ONES = str.maketrans("0123456789", "1" * 10)  # so that only a few distinct amounts are left to look at
_HIGH_RATE = 0.5
_FAR_YEARS = 20


def warn_of_oddities(entries: Entries) -> None:
    _repeated_rows(entries)
    if "revenue" in entries.given_fields:
        _several_currencies(entries)
        if (revenues := [revenue for _, revenue in entries.sound_values("revenue")]) and not any(revenues):
            entries.warn("revenue", "Every revenue is 0, so lateness costs nothing and any plan is as good as another.")
    if rows := entries.rows_where("due_date", lambda due: due.year > date.today().year + _FAR_YEARS):
        entries.warn("due_date", f"The date lies more than {_FAR_YEARS} years ahead in {rows_named(rows)}.")
    if rows := entries.rows_where("order_id", _ROUNDED_BY_EXCEL.fullmatch):
        entries.warn("order_id", f"Excel seems to have rounded long ids in {rows_named(rows)}. Export them as text.")
    if not any(line.open_quantity for line in entries.lines.values()) and (
        rows := entries.rows_where("shipped_on", _is_a_real_date)
    ):
        entries.warn("shipped_on", f"A delivery is dated in {rows_named(rows)}. The whole quantity is planned there.")
    if rows := entries.rows_where("penalty_rate", lambda rate: rate > _HIGH_RATE):
        entries.warn("penalty_rate", f"The rate is above 50% in {rows_named(rows)}. For one per cent write 1% or 0.01.")
    if "unit_price" in entries.cells and "discount" in entries.cells:
        _discounts(entries)


def _is_a_real_date(cell: str) -> bool:
    return any(1970 < parts.year < 2200 for parts in read_date(cell).values())


def _discounts(entries: Entries) -> None:
    layout = entries.layout
    for column in dict.fromkeys([layout.columns["discount"], *(at for _, at in layout.candidates["discount"])]):
        rows = [entries.rows[index] for index in entries.sound()]
        if numbers := [row.number for row in rows if _SOME_DISCOUNT.search(row.cell(column))]:
            told = f"Price times quantity leaves out the discount in {rows_named(numbers)}."
            entries.warnings.append(Finding(told, column=layout.title(column), field="discount"))


def _repeated_rows(entries: Entries) -> None:
    alike = defaultdict(list)
    quantities = defaultdict(set)
    for index, order_id, quantity, revenue, *rest in entries.sound_values(
        "order_id", "quantity", "revenue", "due_date", "line_number", "part"
    ):
        alike[order_id, quantity, revenue, *rest].append(entries.rows[index])
        if "revenue" in entries.given_fields:
            quantities[order_id, revenue].add(quantity)
    if groups := [rows_named(same) for rows in alike.values() if len(rows) > 1 for same in _with_same_words(rows)]:
        more = f"; and {len(groups) - 4:,} more" if len(groups) > 4 else ""
        entries.warn("", f"Identical rows were all kept, and may be duplicates: {'; '.join(groups[:4])}{more}.")
    if ids := [quoted(order_id) for (order_id, revenue), each in quantities.items() if revenue and len(each) > 1]:
        told = f"Lines of {listed(ids, most=3)} differ in quantity but not in revenue."
        entries.warn("revenue", f"{told} If that is the whole order's total, it is counted for each line.", "columns")


def _with_same_words(rows: list[Row]) -> list[list[int]]:
    """The numbers of those `rows` that no column tells apart, be it one that is not read, such as a colour."""
    numbers = defaultdict(list)
    for row in rows:
        numbers[tuple(cell for cell in row.cells if re.search(r"[^\W\d]", cell))].append(row.number)
    return [same for same in numbers.values() if len(same) > 1]


def _several_currencies(entries: Entries) -> None:
    key = "revenue" if "revenue" in entries.cells else "unit_price"
    cells = [entries.cells[key][index] for index in entries.sound()]
    patterns = dict.fromkeys(cell.translate(_ALL_ONES) for cell in cells)
    signs = [read_numeral(pattern).currency for pattern in patterns]
    signs += dict.fromkeys(cell.currency for cell in cells if isinstance(cell, Money))
    names = [] if is_in_one_currency(entries.title(key)) else [name for _, name in entries.sound_values("currency")]
    for currencies in (signs, names):
        found = Counter(_SAME_CURRENCY.get(each.upper(), each.upper()) for each in currencies if each)
        if len(found) > 1:
            named = listed([quoted(currency) for currency in found])
            entries.warn(key, f"The file has amounts in {named}. They are taken as they stand, and not converted.")
            return
