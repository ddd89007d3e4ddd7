"""Settles the columns of an order book whose headings can mean two things, going by what stands in them."""

import re

from scheduler.intake.columns.layout import Layout
from scheduler.intake.findings import Finding, quoted
from scheduler.intake.values.numerals import read_numeral
from scheduler.intake.values.words import YES_NO, spaced

_LINE_NUMBER = re.compile(r"0*\d{1,4}(\.0+)?|\d{1,2}0000")  # Business Central counts its lines in ten thousands
_BARE_WORD = 2  # the tier of headings such as "Shipped", which do not say that they are a quantity


def arrange_columns(layout: Layout) -> None:
    _item_is_line_or_part(layout)
    for key in ("open_quantity", "delivered_quantity"):
        if key in layout.columns and key not in layout.chosen:
            _only_if_a_quantity(layout, key)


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


def _only_if_a_quantity(layout: Layout, key: str) -> None:
    """Under a bare "Shipped" or "Open" may also stand a date, an amount of money, or yes and no."""
    column = layout.columns[key]
    cells = layout.cells(column)
    rank = next(rank for rank, candidate in layout.candidates[key] if candidate == column)
    if not any(cells):
        del layout.columns[key]
    elif column in layout.pieced_together and key == "delivered_quantity":
        del layout.columns[key]
        told = (
            f"The heading {quoted(layout.headings[column])} was pieced together from two rows, so that column was not "
            "taken off the quantity. If it holds what has been delivered, choose it as the delivered quantity."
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
