"""Finds the totals that only their figures give away: without an id and a date, they look like an order's lines."""

from collections.abc import Iterable, Iterator
from decimal import Decimal
from functools import reduce
from typing import NamedTuple

from scheduler.intake.columns.entries import Entries
from scheduler.intake.columns.rows import first_words, is_total
from scheduler.intake.findings import Finding

_ROUNDING = Decimal("0.05")
_NEARLY = Decimal("0.1")  # a total goes stale when rows are edited by hand


class Sum(NamedTuple):
    """What a total would have to show for some rows."""

    rows: int = 0
    quantity: Decimal = Decimal(0)
    revenue: Decimal = Decimal(0)

    @property
    def is_blank(self) -> bool:
        return not self.quantity and not self.revenue

    def plus(self, other: "Sum") -> "Sum":
        return Sum(self.rows + other.rows, self.quantity + other.quantity, self.revenue + other.revenue)

    def minus(self, other: "Sum") -> "Sum":
        return Sum(self.rows - other.rows, self.quantity - other.quantity, self.revenue - other.revenue)

    def is_shown_by(self, row: "Sum", share: Decimal = Decimal(0)) -> bool:
        """Whether each figure that `row` gives is the sum, or is off by no more than `share` of it."""
        pairs = [(given, total) for given, total in zip(row[1:], self[1:], strict=True) if given]
        return bool(pairs) and all(abs(given - total) <= _ROUNDING + share * total for given, total in pairs)


class _Suspect(NamedTuple):
    """A row that may be a total. `sums` are of all rows above it, of those since a total, and of its order's."""

    position: int
    figures: Sum
    sums: tuple[Sum, Sum, Sum]

    def is_sum(self, of_at_least: int) -> bool:
        return any(each.rows >= of_at_least and each.is_shown_by(self.figures) for each in self.sums)


def figures_of(entries: Entries, index: int) -> Sum:
    return Sum(1, Decimal(entries.column("quantity")[index] or 0), entries.column("revenue")[index] or Decimal(0))


def sum_of(entries: Entries, indexes: Iterable[int]) -> Sum:
    return reduce(Sum.plus, (figures_of(entries, index) for index in indexes), Sum())


def skip_total(entries: Entries, index: int) -> None:
    row = entries.rows[index]
    entries.skipped.append(Finding(f"A total: {first_words(row)}.", row.number))
    entries.totals.append(row)


def skip_totals(entries: Entries) -> None:
    """Skip what is surely a total, and make a fault of what may be one."""
    suspects = list(_suspects(entries, of_at_least=1))
    # Where every such row is a sum, they are subtotals. Among true lines, one may be a sum by chance.
    all_are_sums = len(suspects) > 1 and all(suspect.is_sum(1) for suspect in suspects)
    for suspect in suspects if all_are_sums else _suspects(entries, of_at_least=2):
        row, (whole, _, order) = entries.rows[suspect.position], suspect.sums
        labelled, is_last = any(map(is_total, row.cells)), row is entries.rows[-1]
        grand_total = is_last and whole.is_shown_by(suspect.figures) and (whole.rows > order.rows or len(suspects) == 1)
        if all_are_sums or (suspect.is_sum(2) and (labelled or grand_total)):
            skip_total(entries, suspect.position)
        elif not entries.column("order_id")[suspect.position] and (
            labelled
            or suspect.is_sum(2)
            or (is_last and whole.is_shown_by(suspect.figures, _NEARLY * (whole.rows > 1)))
        ):
            entries.fault(suspect.position, "order_id", "This may be a total. Leave the row out, or fill in its id.")


def _suspects(entries: Entries, of_at_least: int) -> Iterator[_Suspect]:
    whole = section = order = Sum()
    for position in entries.not_skipped():
        figures = figures_of(entries, position)
        if _may_be_total(entries, position):
            suspect = _Suspect(position, figures, (whole, section, order))
            yield suspect
            if suspect.is_sum(of_at_least):
                section = Sum()
                continue
        if entries.column("order_id")[position]:
            order = Sum()
        if not figures.is_blank:
            whole, section, order = (each.plus(figures) for each in (whole, section, order))


def _may_be_total(entries: Entries, position: int) -> bool:
    if order_id := entries.column("order_id")[position]:
        return not entries.clean and is_total(order_id)
    cells, read = entries.rows[position].cells, {at for key, at in entries.layout.columns.items() if key != "part"}
    words = [cell for column, cell in enumerate(cells) if column not in read and cell[:1].isalpha()]
    # Units and currencies are short, and a total has them too.
    names_a_product = any(len(word.encode()) > 3 and not is_total(word) for word in words)
    is_labelled = any(is_total(cell) for cell in cells if cell != entries.column("part")[position])
    return (is_labelled or not entries.cells["due_date"][position]) and not names_a_product
