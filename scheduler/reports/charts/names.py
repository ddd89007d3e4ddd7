"""Short names for orders, for bars that are too narrow for a whole id."""

import re
from collections import Counter
from collections.abc import Iterable
from itertools import pairwise
from os.path import commonprefix

_FEWEST_LETTERS = 2


def short_names(order_ids: Iterable[str]) -> dict[str, str]:
    """For each id, an ending that tells it from the others. So one odd id does not lengthen the names of the rest.

    That is the number at its end, as 100 for SO-0100, unless another id has it too or it is much longer than need be.
    """
    endings = _shortest_endings(order_ids)
    numbers = {order_id: _number(order_id) for order_id in endings}
    uses = Counter(numbers.values())
    return {
        order_id: number if number and uses[number] == 1 and len(number) <= len(ending) + 1 else ending
        for (order_id, ending), number in zip(endings.items(), numbers.values(), strict=True)
    }


def _number(order_id: str) -> str:
    """The digits at the end, less the zeros in front of them. Blank unless there are at least two."""
    digits = re.search(r"[0-9]{2,}\Z", order_id)
    return digits[0].lstrip("0").zfill(_FEWEST_LETTERS) if digits else ""


def _shortest_endings(order_ids: Iterable[str]) -> dict[str, str]:
    backwards = sorted(order_id[::-1] for order_id in order_ids)
    lengths = dict.fromkeys(backwards, _FEWEST_LETTERS)
    for pair in pairwise(backwards):
        shared = len(commonprefix(pair))  # noqa: RUF071 (letters are meant, not folders)
        for each in pair:
            lengths[each] = max(lengths[each], shared + 1)
    return {each[::-1]: _ending(each[::-1], length) for each, length in lengths.items()}


def _ending(order_id: str, length: int) -> str:
    """A number may be cut, as 0012 is to 12. A word is kept whole, since "w-1" for "New-1" would be a riddle."""
    start = max(0, len(order_id) - length)
    while start and not order_id[start].isdigit() and (order_id[start - 1].isalpha() or not order_id[start].isalpha()):
        start -= 1
    return order_id[start:]
