"""The likeliest pairing of one order's lines with its rows in an export, and whether another is as good."""

from collections import Counter
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from scheduler.replanning.exports import likeness
from scheduler.replanning.exports.assignment import cheapest_assignment
from scheduler.replanning.exports.likeness import differences, leaving_points, pair_points
from scheduler.replanning.exports.lines import Fresh, Known
from scheduler.replanning.names import comparable

AS_GOOD = 2  # points within which two pairings count as equally good

# Whole points decide. Below them, nearer due dates break a tie, and below those, the sequence in the file.
_POINT, _DAY_SQUARED = 10**13, 10**4
_NEVER = 10**6 * _POINT


class Doubt(NamedTuple):
    """A line for which another match is as good as the `likeliest`, and would give another plan."""

    known: Known
    candidates: tuple[Fresh, ...]
    likeliest: Fresh | None


@dataclass
class Matching:
    """`pairs` has the likeliest match of each line that has one, in doubt or not."""

    pairs: dict[Fresh, Known] = field(default_factory=dict)
    doubts: list[Doubt] = field(default_factory=list)


class Group(NamedTuple):
    known: list[Known]
    fresh: list[Fresh]


class Pairing:
    """The likeliest way to pair some of an order's lines with some of its rows."""

    def __init__(self, block: Group, order: Group, new_points: int, adding: bool) -> None:
        self.known, self.fresh = block
        self._new_points, self._adding = new_points, adding
        self._is_only_line = new_points > likeness.NEW_LINE
        self._has_unique_id = new_points == likeness.NEW_UNDER_A_UNIQUE_ID
        self._numbers = Counter(comparable(line.line.line_number) for line in block.known)
        self._has_same_ids = {line.order_id for line in order.known} == {row.line.order_id for row in order.fresh}
        self._differences = [[self._compare(line, row) for row in self.fresh] for line in self.known]
        # A row for each line. After a column for each row of the file come as many for having none.
        self._costs = [
            [*(self._cost(at, column) for column in range(len(self.fresh))), *[0] * len(self.known)]
            for at in range(len(self.known))
        ]
        self._best = cheapest_assignment(self._costs)

    def add_to(self, matching: Matching) -> None:
        doubted: set[Fresh] = set()
        for at, line in enumerate(self.known):
            row = self._row(self._best[at])
            if row:
                matching.pairs[row] = line
            if (line.progress or self._adding) and (self._is_weak(at) or self._has_rival(at)):
                columns = sorted(range(len(self.fresh)), key=self._costs[at].__getitem__)
                candidates = [self.fresh[each] for each in columns if self._costs[at][each] < _NEVER]
                # Lines that vie for the same rows make one question. If it takes more, they come after its answer.
                if doubted.isdisjoint(candidates):
                    matching.doubts.append(Doubt(line, tuple(candidates), row))
                    doubted.update(candidates)

    def _row(self, column: int) -> Fresh | None:
        return self.fresh[column] if column < len(self.fresh) else None

    def _compare(self, line: Known, row: Fresh) -> likeness.Differences:
        found = differences(line, row)
        if line.order is None and self._has_same_ids and line.order_id == row.line.order_id:
            return found._replace(price=0, due_date=0)  # a schedule alone gives nothing else to go by
        return found

    def _cost(self, at: int, column: int) -> int:
        """Against the line's leaving and the row's being new, so a pair that is worth making costs less than 0."""
        line, row, found = self.known[at], self.fresh[column], self._differences[at][column]
        numbers = comparable(line.line.line_number), comparable(row.line.line_number or "")
        has_same_number = all(numbers) and numbers[0] == numbers[1]
        # Another line number is another line, unless the parts show that the order has been numbered anew.
        if (
            all(numbers)
            and not has_same_number
            and not (found.is_unchanged and line.part and self._numbers[numbers[1]])
        ):
            return _NEVER
        # Exports keep closed rows for years, and one of those is no evidence of what became of an open line.
        if row.is_closed and not (found.is_unchanged or has_same_number or self._is_only_line):
            return _NEVER
        points = pair_points(line, row, found) - self._new_points - (0 if self._adding else leaving_points(line))
        if has_same_number or (self._is_only_line and not line.progress):
            points = min(points, -1)
        days = abs((line.order.due_date - row.due_date).days) if line.order and row.due_date else 0
        is_respelled = line.line.order_number != row.order_number
        return points * _POINT + min(days, 1000) ** 2 * _DAY_SQUARED + 100 * is_respelled + abs(at - column) + 1

    def _is_weak(self, at: int) -> bool:
        """Whether the line's match, though the likeliest, rests on too little for what is at stake."""
        line, column = self.known[at], self._best[at]
        if (row := self._row(column)) is None or (found := self._differences[at][column]).is_unchanged:
            return False
        if found.part or self._adding:
            return True
        number = comparable(row.line.line_number or "")
        if number in (comparable(line.line.line_number), line.place) if number else self._has_unique_id:
            return False
        changed = [found.quantity == likeness.OTHER_QUANTITY, found.due_date == likeness.OTHER_DUE_DATE]
        # A finished line is about to ship, and the next call-off of its part would read just like a change to it.
        return any(changed) if line.is_finished else all(changed) and not self._is_only_line

    def _has_rival(self, at: int) -> bool:
        """Whether an assignment that puts this line's progress elsewhere is as good."""
        progress, row = self.known[at].progress, self._row(self._best[at])
        terms = [each.terms for each in self.fresh] + [None] * len(self.known)
        own_terms = row and row.terms
        # Lines that have come equally far, and rows that read the same, can change places without any effect.
        alike = [other for other, line in enumerate(self.known) if line.progress == progress]
        costs = [
            [_NEVER if each == own_terms else cost for each, cost in zip(terms, line_costs, strict=True)]
            if other in alike and (row or other == at)
            else line_costs
            for other, line_costs in enumerate(self._costs)
        ]
        rival = cheapest_assignment(costs)
        excess = _total(costs, rival) - _total(self._costs, self._best)
        if excess > (AS_GOOD + 0.5) * _POINT or self._outcome(rival) == self._outcome(self._best):
            return False
        # Where a whole order is put off, every line stays, and they keep the sequence of their due dates.
        return self._matched(rival) != self._matched(self._best) or not _DAY_SQUARED / 2 < excess < _POINT / 2

    def _outcome(self, columns: Sequence[int]) -> Counter[Hashable]:
        """Which progress goes with which terms. It is all that the next plan depends on."""
        pairs = ((line, self._row(column)) for line, column in zip(self.known, columns, strict=True))
        return Counter((line.progress, row and row.terms) for line, row in pairs if line.progress or self._adding)

    def _matched(self, columns: Sequence[int]) -> tuple[set[int], set[int]]:
        pairs = [(at, column) for at, column in enumerate(columns) if column < len(self.fresh)]
        return {at for at, _ in pairs}, {column for _, column in pairs}


def _total(costs: Sequence[Sequence[int]], columns: Sequence[int]) -> int:
    return sum(row[column] for row, column in zip(costs, columns, strict=True))
