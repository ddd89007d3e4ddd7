"""Orders that take several rows: lines that continue the order above, and an id for each line."""

import re
from collections import defaultdict
from itertools import count

from scheduler.intake.columns.entries import Entries
from scheduler.intake.columns.rows import is_total
from scheduler.intake.findings import Finding, listed, quoted, rows_named
from scheduler.intake.tables.orders.order_totals import figures_of, skip_totals, sum_of
from scheduler.intake.tables.orders.subtotals import skip_subtotals

# An export gives these once for the order, on its first line.
_OF_THE_ORDER = ("due_date", "customer", "penalty_rate", "must_be_on_time", "currency")
# These may be the order's or the line's. They are the order's if no line that continues an order has its own.
_PERHAPS_OF_THE_ORDER = ("status", "delivery_status", "close_status", "cancel_status", "shipping_days")


def join_lines(entries: Entries) -> None:
    """Give each line without an id the values of the order above, and skip totals that have no label."""
    ids = entries.column("order_id")
    skip_subtotals(entries)
    _take_the_orders_date(entries)
    if all(ids) and not is_total(ids[-1] if ids else ""):
        return
    skip_totals(entries)
    continued: list[int] = []
    unnamed = [index for index in entries.not_skipped() if not ids[index]]
    keys = [key for key in _OF_THE_ORDER if key in entries.cells]
    keys += [key for key in _PERHAPS_OF_THE_ORDER if not any(entries.column(key)[index] for index in unnamed)]
    head = previous = None
    lines: dict[int, list[int]] = defaultdict(list)
    for index in entries.not_skipped():
        row = entries.rows[index]
        follows = previous is not None and entries.rows[previous].number + 1 == row.number
        if ids[index]:
            head = index
        elif head is not None and (follows or entries.cells["due_date"][index]):
            lines[head].append(index)
            _inherit(entries, index, head, keys)
            continued.append(row.number)
        previous = index
    for head, indexes in lines.items():
        _skip_if_only_a_heading(entries, head, indexes)
    if continued:
        told = f"Lines without an order were taken to continue the order above: {rows_named(continued)}."
        entries.warn("", told + " Where blank, they have its due date too.")


def _take_the_orders_date(entries: Entries) -> None:
    """Where an export has a due date for the order and one for each line, a line's may be left blank."""
    if "order_due_date" not in entries.cells:
        return
    entries.faults[:] = [fault for fault in entries.faults if fault.field != "order_due_date"]
    ids, dates, orders_dates = map(entries.column, ("order_id", "due_date", "order_due_date"))
    rows = []
    for index in entries.not_skipped():
        if ids[index] and orders_dates[index] and not entries.cells["due_date"][index]:
            dates[index] = orders_dates[index]
            rows.append(entries.rows[index].number)
    if rows:
        taken = quoted(entries.title("order_due_date"))
        entries.warn("due_date", f"It is blank in {rows_named(rows)}, so the order's date under {taken} was taken.")


def _skip_if_only_a_heading(entries: Entries, head: int, lines: list[int]) -> None:
    """An order's first row is no line if it has no figures, or names no part and has the sum of the lines below."""
    has_figures = any(entries.cells[key][head] for key in ("quantity", "revenue", "unit_price") if key in entries.cells)
    is_their_sum = sum_of(entries, lines).is_shown_by(figures_of(entries, head))
    parts = entries.column("part")
    if not has_figures or (is_their_sum and not parts[head] and parts[lines[0]]):
        entries.skipped.append(Finding("The heading of the lines below it.", entries.rows[head].number))
    elif is_their_sum and len(lines) > 1 and not parts[head]:
        entries.warn(
            "", f"Row {entries.rows[head].number} is the sum of the lines below it, and was read as a line too."
        )


def _inherit(entries: Entries, index: int, head: int, keys: list[str]) -> None:
    entries.values["order_id"][index] = entries.values["order_id"][head]
    for key in keys:
        if key in entries.cells and not entries.cells[key][index]:
            entries.values[key][index] = entries.values[key][head]
    if not entries.cells["due_date"][index] and (orders_date := entries.column("order_due_date")[head]):
        entries.values["due_date"][index] = orders_date


def line_number(cell: str | None) -> str | None:
    """A line's number in one spelling, since SAP's 000010 is 10 once Excel has saved it."""
    if whole := re.fullmatch(r"0*(\d+)(\.0+)?", cell or ""):
        return whole[1]
    return cell or None


def line_ids(entries: Entries) -> list[str]:
    """An id for each row: as typed, and with a line's number after a slash where an order has several lines."""
    ids: list[str] = [order_id or "" for order_id in entries.column("order_id")]
    lines = defaultdict(list)
    for index in entries.not_skipped():
        lines[ids[index]].append(index)
    several = {order_id: indexes for order_id, indexes in lines.items() if order_id and len(indexes) > 1}
    taken = set(lines)
    for order_id, indexes in several.items():
        # The export's own line numbers stay the same when an earlier line is delivered and drops out.
        numbers = (entries.column("line_number")[index] or "" for index in indexes)
        names = [f"{order_id}/{number.removesuffix('.0')}" for number in numbers]
        if len(set(names) - taken) < len(names) or not all(name.rpartition("/")[2].isdigit() for name in names):
            free = (name for number in count(1) if (name := f"{order_id}/{number}") not in taken)
            names = [next(free) for _ in indexes]
        taken.update(names)
        for index, name in zip(indexes, names, strict=True):
            ids[index] = name
    if several:
        order_id, indexes = next(iter(several.items()))
        others = f" So did {listed([quoted(other) for other in several][1:], most=3)}." if len(several) > 1 else ""
        became = listed([quoted(ids[index]) for index in indexes], most=3)
        entries.warn("", f"{quoted(order_id)} has several lines, which became separate orders: {became}.{others}")
    return ids
