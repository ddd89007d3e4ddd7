"""The other names by which exports and planners call an order."""

from collections import defaultdict
from collections.abc import Iterable

from scheduler.replanning.state import Line


def comparable(text: str) -> str:
    """Exports differ in letter case and spaces, and Excel drops a number's leading zeros."""
    text = " ".join(text.split()).casefold()
    return text.lstrip("0") or "0" if text.isdecimal() else text


def ids_by_name(order_ids: Iterable[str], lines: Iterable[Line]) -> dict[str, str]:
    """The id for each comparable name that can mean only one order. An id goes before an order and line number."""
    by_number: dict[str, set[str]] = defaultdict(set)
    by_id: dict[str, set[str]] = defaultdict(set)
    for line in lines:
        for name in (line.order_number, f"{line.order_number}/{line.line_number}"):
            by_number[comparable(name)].add(line.order_id)
    for order_id in order_ids:
        by_id[comparable(order_id)].add(order_id)
    return {name: min(ids) for name, ids in (by_number | by_id).items() if len(ids) == 1}
