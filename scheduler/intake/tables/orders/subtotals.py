"""Finds the totals that stand among the lines with an id of their own: a group's heading, or an order's subtotal."""

import re
from bisect import bisect_left
from itertools import accumulate, pairwise

from scheduler.intake.columns.entries import Entries
from scheduler.intake.columns.rows import first_words, is_total
from scheduler.intake.findings import Finding
from scheduler.intake.tables.orders.order_totals import Sum, figures_of, skip_total, sum_of

_GROUP = re.compile(r".*\S ?[(（](\d{1,5})[)）]")  # as Odoo heads a group, with the number of its orders
_ENDS_AS_A_TOTAL = re.compile(r"(totals?|summe|[计計])\W*$", re.IGNORECASE)  # a "Total reflection prism" is a part


def skip_subtotals(entries: Entries) -> None:
    if "order_id" in entries.cells:
        _skip_group_headings(entries)
        _skip_orders_totals(entries)


def _skip_group_headings(entries: Entries) -> None:
    """A group's row has no date, and its figures are those of the orders below it. Groups can lie within groups."""
    ids, dates = entries.column("order_id"), entries.cells["due_date"]
    labels = {index: _GROUP.fullmatch(row.cell(0)) for index, row in enumerate(entries.rows) if not dates[index]}
    groups = {index: int(label[1]) for index, label in labels.items() if label}
    if 0 not in groups:  # a grouped list begins with a group
        _skip_uncounted_groups(entries, list(labels))
        return
    lines = [index for index in range(len(ids)) if index not in groups]
    sums = list(accumulate((figures_of(entries, index) for index in lines), Sum.plus, initial=Sum()))
    order_starts = [*(place for place, index in enumerate(lines) if ids[index]), len(lines)]
    for index, count in groups.items():
        first = bisect_left(order_starts, bisect_left(lines, index))
        if first + count < len(order_starts):
            below = sums[order_starts[first + count]].minus(sums[order_starts[first]])
            figures = figures_of(entries, index)
            if figures.is_blank or below.is_shown_by(figures):
                _skip_group(entries, index)


def _skip_uncounted_groups(entries: Entries, undated: list[int]) -> None:
    """As in a pivot table. Without a count to go by, each row without a date must be the sum of those below it."""
    members = [range(first + 1, end) for first, end in pairwise([*undated, len(entries.rows)])]
    if undated[:1] != [0] or max(map(len, members)) < 2:
        return
    if all(sum_of(entries, below).is_shown_by(figures_of(entries, below.start - 1)) for below in members):
        for index in undated:
            _skip_group(entries, index)


def _skip_group(entries: Entries, index: int) -> None:
    row = entries.rows[index]
    entries.skipped.append(Finding(f"The total of the group below: {first_words(row)}.", row.number))


def _skip_orders_totals(entries: Entries) -> None:
    """A subtotal may repeat its order's id and date, or have them from merged cells."""
    ids, dates = entries.column("order_id"), entries.cells["due_date"]
    if all(ids) and len(set(ids)) == len(ids):
        return
    first, above = 0, Sum()
    for index in entries.not_skipped():
        if not above.rows or ids[index] not in (None, ids[first]):
            first, above = index, figures_of(entries, index)
        elif (ids[index] or dates[index]) and _settle(entries, index, first, above):
            above = Sum()
        else:
            above = above.plus(figures_of(entries, index))


def _settle(entries: Entries, index: int, first: int, above: Sum) -> bool:
    """Skips the row if it is the total of its order's lines from `first` on, or makes it a fault if it may be."""
    is_labelled = any(is_total(cell) for cell in set(entries.rows[index].cells) - set(entries.rows[first].cells))
    parts = entries.column("part")
    lacks_the_part = not parts[index] and parts[first] and parts[index - 1]
    if not (is_labelled or lacks_the_part):
        return False
    if above.is_shown_by(figures_of(entries, index)):
        if is_labelled or above.rows > 1:
            skip_total(entries, index)
        else:
            entries.fault(index, "part", "This may be a total. Leave the row out, or fill in its part.")
        return True
    if is_labelled and (_ENDS_AS_A_TOTAL.search(parts[index]) if parts[index] else entries.column("order_id")[index]):
        entries.fault(index, "", "This is labelled as a total, but is not the sum of its order's lines. Leave it out.")
        return True
    return False
