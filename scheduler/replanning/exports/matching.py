"""Finds the row of a fresh export that each known order line has become, and says where that is in doubt.

Lines are matched within their order: by line number, and else by the likeliest assignment of lines to rows.
"""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence

from scheduler.domain import InputError
from scheduler.replanning.exports import likeness
from scheduler.replanning.exports.likeness import differences, leaving_points
from scheduler.replanning.exports.lines import Fresh, Known
from scheduler.replanning.exports.pairing import Doubt, Group, Matching, Pairing
from scheduler.replanning.names import comparable

MOST_AT_ONCE = 40  # lines, or rows, in one assignment: its time grows with the cube


def match_lines(
    known: Sequence[Known], fresh: Sequence[Fresh], answers: Mapping[str, int | None], adding: bool = False
) -> Matching:
    """`answers` gives, by id, the row that the planner says a line is, or None for no row.

    With `adding`, the file is not the whole book, so a line's absence from it says nothing.
    """
    matching = Matching(_answered(known, fresh, answers))
    _match_own_ids(_unmatched(Group([*known], [*fresh]), matching, answers), matching)
    orders = _grouped(
        Group([*known], [*fresh]),
        lambda line: comparable(line.line.order_number),
        lambda row: comparable(row.order_number),
    )
    ids_are_unique = all(len(group.known) <= 1 and len(group.fresh) <= 1 for group in orders)
    taken = {*answers, *(line.order_id for line in matching.pairs.values())}
    for order in orders:
        group = Group(
            [line for line in order.known if line.order_id not in taken],
            [row for row in order.fresh if row not in matching.pairs],
        )
        group = _pair_off_by_line_number(group, matching)
        new_points = _new_points(order, ids_are_unique, adding)
        for block in _small_blocks(group, matching):
            Pairing(block, order, new_points, adding).add_to(matching)
    if not adding:
        _doubt_new_order_numbers(_unmatched(Group([*known], [*fresh]), matching, answers), matching)
    return matching


def _answered(known: Sequence[Known], fresh: Sequence[Fresh], answers: Mapping[str, int | None]) -> dict[Fresh, Known]:
    lines, rows = {line.order_id: line for line in known}, {row.line.row: row for row in fresh}
    pairs: dict[Fresh, Known] = {}
    for order_id, number in answers.items():
        if order_id not in lines:
            raise InputError(f"There is no earlier order {order_id} to match. Check the id.")
        if number is not None and number not in rows:
            raise InputError(f"Order {order_id} cannot be row {number}, which holds no order. Check the row.")
        if number is not None and (other := pairs.setdefault(rows[number], lines[order_id])) is not lines[order_id]:
            raise InputError(f"Row {number} cannot be both order {other.order_id} and order {order_id}. Choose one.")
    return pairs


def _unmatched(group: Group, matching: Matching, answers: Mapping[str, int | None]) -> Group:
    taken = {*answers, *(line.order_id for line in matching.pairs.values())}
    return Group(
        [line for line in group.known if line.order_id not in taken],
        [row for row in group.fresh if row not in matching.pairs],
    )


def _match_own_ids(group: Group, matching: Matching) -> None:
    """A book that was downloaded here names each line by its id, such as SO-17/2."""
    lines = {
        line.order_id: line for line in group.known if line.order_id.casefold() != line.line.order_number.casefold()
    }
    for row in group.fresh:
        if row.order_number == row.line.order_id and (line := lines.pop(row.order_number, None)):
            matching.pairs[row] = line


def _grouped(group: Group, of_line: Callable[[Known], Hashable], of_row: Callable[[Fresh], Hashable]) -> list[Group]:
    groups: dict[Hashable, Group] = defaultdict(lambda: Group([], []))
    for line in group.known:
        groups[of_line(line)].known.append(line)
    for row in group.fresh:
        groups[of_row(row)].fresh.append(row)
    return list(groups.values())


def _joined(groups: Iterable[Group]) -> Group:
    joined = Group([], [])
    for group in groups:
        joined.known.extend(group.known)
        joined.fresh.extend(group.fresh)
    return joined


def _pair_off_by_line_number(group: Group, matching: Matching) -> Group:
    """Returns the rest: lines without a number, with a repeated one, or with one that is now another part's."""
    rest = []
    for same in _grouped(
        group, lambda line: comparable(line.line.line_number), lambda row: comparable(row.line.line_number or "")
    ):
        is_pair = len(same.known) == len(same.fresh) == 1 and same.fresh[0].line.line_number
        if is_pair and not differences(same.known[0], same.fresh[0]).part:
            matching.pairs[same.fresh[0]] = same.known[0]
        else:
            rest.append(same)
    return _joined(rest)


def _new_points(order: Group, ids_are_unique: bool, adding: bool) -> int:
    if len(order.known) == len(order.fresh) == 1 and not adding:
        if ids_are_unique:
            return likeness.NEW_UNDER_A_UNIQUE_ID
        if not order.known[0].has_departed:
            return likeness.NEW_ONLY_LINE
    return likeness.NEW_LINE


def _is_small(group: Group) -> bool:
    return max(len(group.known), len(group.fresh)) <= MOST_AT_ONCE


def _small_blocks(group: Group, matching: Matching) -> Iterator[Group]:
    """An order of very many lines first loses those that are unchanged, and is then split by part and due date."""
    if not _is_small(group):
        group = _pair_off_unchanged(group, matching)
    blocks = [group]
    for of_line, of_row in (
        (lambda line: comparable(line.part), lambda row: comparable(row.line.part)),
        (lambda line: line.order and line.order.due_date, lambda row: row.due_date),
    ):
        blocks = [part for each in blocks for part in ([each] if _is_small(each) else _grouped(each, of_line, of_row))]
    for block in blocks:
        for at in range(0, min(len(block.known), len(block.fresh)), MOST_AT_ONCE):
            yield Group(block.known[at : at + MOST_AT_ONCE], block.fresh[at : at + MOST_AT_ONCE])


def _grouped_by_terms(group: Group) -> list[Group]:
    return _grouped(
        group,
        lambda line: (
            line.order and (line.order.due_date, line.order.revenue, comparable(line.part)),
            line.open_quantity,
        ),
        lambda row: row.order and ((row.due_date, row.order.revenue, comparable(row.line.part)), row.order.quantity),
    )


def _pair_off_unchanged(group: Group, matching: Matching) -> Group:
    rest = []
    for same in _grouped_by_terms(group):
        lines = sorted(same.known, key=lambda line: (-leaving_points(line), line.has_departed, line.progress is None))
        matching.pairs.update(zip(same.fresh, lines, strict=False))
        rest.append(Group(lines[len(same.fresh) :], same.fresh[len(lines) :]))
    return _joined(rest)


def _doubt_new_order_numbers(group: Group, matching: Matching) -> None:
    """A begun line that has left, while its very terms appear under another order number, may only be renamed."""
    doubted = {doubt.known for doubt in matching.doubts}
    begun = [line for line in group.known if line.progress and not line.has_departed and line not in doubted]
    for same in _grouped_by_terms(Group(begun, group.fresh)):
        rows = same.fresh[:MOST_AT_ONCE]
        for line in same.known:
            number = comparable(line.line.order_number)
            if others := tuple(row for row in rows if comparable(row.order_number) != number):
                matching.doubts.append(Doubt(line, others, others[0] if len(same.known) == len(others) == 1 else None))
