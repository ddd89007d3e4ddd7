"""Settles the columns of an order book whose headings can mean two things, going by what stands in them."""

import re
from collections.abc import Iterator
from decimal import Decimal
from itertools import product

from scheduler.intake.columns.column_values import NEVER_CALCULATED
from scheduler.intake.columns.headings import is_in_one_currency, is_of_a_line
from scheduler.intake.columns.layout import Layout
from scheduler.intake.findings import Finding, quoted
from scheduler.intake.formats.table import Uncalculated
from scheduler.intake.values.numerals import read_numeral
from scheduler.intake.values.words import YES_NO, spaced

_LINE_NUMBER = re.compile(r"0*\d{1,4}(\.0+)?|\d{1,2}0000")  # Business Central counts its lines in ten thousands
_LINE_BEFORE_ORDER = 5  # ranks further apart than this are those of a line's amount and the whole order's
_BARE_WORD = 2  # the tier of headings such as "Shipped", which do not say that they are a quantity


def arrange_columns(layout: Layout) -> None:
    _item_is_line_or_part(layout)
    _orders_date_beside_the_lines(layout)
    for key in layout.columns.keys() & {"revenue", "unit_price"} - layout.chosen:
        _prefer_one_currency(layout, key)
    _ask_about_uncalculated_revenue(layout)
    for key in ("open_quantity", "delivered_quantity"):
        if key in layout.columns and key not in layout.chosen:
            _only_if_a_quantity(layout, key)
    if layout.columns.keys() >= {"revenue", "open_quantity"} and layout.candidates["unit_price"]:
        _amount_may_be_the_open_one(layout)


def _item_is_line_or_part(layout: Layout) -> None:
    """SAP's "Item" is a line's number, and nearly everyone else's is the part."""
    for _, column in layout.candidates["line_number"]:
        cells = list(filter(None, layout.cells(column)))
        if 2 * sum(bool(_LINE_NUMBER.fullmatch(cell)) for cell in cells) > len(cells) or not cells:
            continue
        if spaced(layout.headings[column]).endswith("item"):
            if layout.columns.get("line_number") == column:
                del layout.columns["line_number"]
            if "part" not in layout.chosen:
                layout.columns.setdefault("part", column)


def _orders_date_beside_the_lines(layout: Layout) -> None:
    if "due_date" in layout.columns and is_of_a_line(layout.headings[layout.columns["due_date"]]):
        for _, column in layout.candidates["due_date"]:
            if not is_of_a_line(layout.headings[column]) and "order_due_date" not in layout.chosen:
                layout.columns.setdefault("order_due_date", column)


def _prefer_one_currency(layout: Layout, key: str) -> None:
    """Amounts in several currencies cannot be weighed against each other, so the converted ones are taken."""
    currencies = set(layout.cells(layout.columns["currency"])) - {""} if "currency" in layout.columns else ()
    taken = layout.columns[key]
    if len(currencies) < 2 or is_in_one_currency(layout.headings[taken]):
        return
    for rank, column in layout.candidates[key]:
        if rank < layout.candidates[key][0][0] + _LINE_BEFORE_ORDER and is_in_one_currency(layout.headings[column]):
            layout.columns[key] = column
            told = f"{quoted(layout.title(column))} was taken, as {quoted(layout.title(taken))} has several currencies."
            layout.warnings[:] = [each for each in layout.warnings if each.field != key]
            layout.warnings.append(Finding(told, field=key, choice="columns"))
            return


def _ask_about_uncalculated_revenue(layout: Layout) -> None:
    if "revenue" not in layout.columns or not layout.candidates["unit_price"]:
        return
    column = layout.columns["revenue"]
    formulas = [cell for cell in layout.cells(column) if isinstance(cell, Uncalculated)]
    if 2 * len(formulas) > len(layout.body):
        told = f"{quoted(formulas[0])} {NEVER_CALCULATED[:-1]}, or take the revenue as price times quantity."
        layout.questions.append(Finding(told, None, layout.title(column), "revenue", "price_times_quantity"))


def _only_if_a_quantity(layout: Layout, key: str) -> None:
    """Under a bare "Shipped" or "Open" may also stand a date, an amount of money, or yes and no."""
    column = layout.columns[key]
    cells = layout.cells(column)
    rank = next(rank for rank, candidate in layout.candidates[key] if candidate == column)
    if not any(cells):
        del layout.columns[key]
    elif column in layout.pieced_together:
        del layout.columns[key]
        told = (
            f"The heading {quoted(layout.headings[column])} was pieced together from two rows, so the whole quantity "
            f"is planned. To plan only what is left, choose that column as the {key.replace('_', ' ')}."
        )
        layout.warnings.append(Finding(told, field=key, choice="columns"))
    elif _BARE_WORD - 1 < rank <= _BARE_WORD:
        words = {spaced(cell) for cell in cells if cell}
        if words <= YES_NO.keys():
            del layout.columns[key]
            if key == "delivered_quantity" and "delivery_status" not in layout.chosen:
                layout.columns.setdefault("delivery_status", column)
        elif not _fits_the_quantity(cells, layout):
            del layout.columns[key]


def _amount_may_be_the_open_one(layout: Layout) -> None:
    """A list of pending orders may value only what is pending, under the same heading. The price tells which."""
    columns = layout.columns["revenue"], layout.columns["open_quantity"], layout.candidates["unit_price"][0][1]
    ordered = layout.cells(layout.columns["quantity"]) if "quantity" in layout.columns else None
    agree = [
        any(abs(amount - left * price) <= amount / 1000 for amount, left, price in _meanings(cells))
        for whole, *cells in zip(ordered or (), *map(layout.cells, columns), strict=False)
        if all(cells) and whole != cells[1]
    ]
    if agree and all(agree):
        layout.stood_in.add("revenue")


def _meanings(cells: list[str]) -> Iterator[tuple[Decimal, ...]]:
    return product(*(read_numeral(cell).values.values() for cell in cells))


def _fits_the_quantity(cells: list[str], layout: Layout) -> bool:
    """Whether most cells are numbers, and none is far above the quantity ordered."""
    ordered = layout.cells(layout.columns["quantity"]) if "quantity" in layout.columns else [""] * len(cells)
    numbers = 0
    for cell, whole in zip(cells, ordered, strict=True):
        part, most = read_numeral(cell), max(read_numeral(whole).values.values(), default=None)
        if part.percent or part.currency or (part.values and most and min(part.values.values()) > 2 * most):
            return False
        numbers += bool(part.values) or cell == "-"
    return 2 * numbers > sum(map(bool, cells))
