"""How unlikely it is that a row of an export is a known order line, in points. The fewer, the likelier.

A pair is worth making if it costs less than the line's leaving and the row's being new would cost together.
"""

from decimal import Decimal
from typing import NamedTuple

from scheduler.replanning.exports.lines import Amount, Fresh, Known
from scheduler.replanning.names import comparable

# What each difference costs. Dates and quantities change often, prices seldom, and parts hardly ever.
OTHER_DUE_DATE = 10
OTHER_QUANTITY = 10
DELIVERY = 6  # an open quantity that has fallen by no more than the finished parts
OTHER_PRICE = 14
NEAR_PRICE = 5  # as from a new rate of exchange
OTHER_PART = 34
DELIVERED_UNMADE = 4

UNCHANGED = -20  # so that a line that is as it was never gives way to one that would have had to change
SAME_LINE_NUMBER = -100
SAME_PLACE = -12  # an id's number that may be the row's line number
OTHER_PLACE = 6
CHANGED_AFTER_DEPARTING = 8

UNFINISHED_LEAVES = 19  # a finished line leaves for nothing: it has shipped
NEW_LINE = 15
NEW_ONLY_LINE = 22  # in an order that has only ever had one line
NEW_UNDER_A_UNIQUE_ID = 27  # in a book where every order has one line

_UNKNOWN_SHARE = 0.6  # of a difference's cost, where one of the two does not tell
_CENT = Decimal("0.01")
_NEAR = Decimal("0.03")  # of the price


class Differences(NamedTuple):
    """The points for each term. 0 says that it agrees."""

    part: int
    quantity: int
    price: int
    due_date: int

    @property
    def is_unchanged(self) -> bool:
        return not (self.part or self.price or self.due_date) and self.quantity < OTHER_QUANTITY


def differences(known: Known, fresh: Fresh) -> Differences:
    parts = comparable(known.part), comparable(fresh.line.part)
    due_dates = known.order and known.order.due_date, fresh.due_date
    if not fresh.amounts:
        price = 0  # no row has one, or this one is closed and shows none
    elif not known.amounts:
        price = round(OTHER_PRICE * _UNKNOWN_SHARE)
    else:
        price = min(_price_points(one, other) for one in known.amounts for other in fresh.amounts)
    return Differences(
        part=OTHER_PART if all(parts) and parts[0] != parts[1] else 0,
        quantity=_quantity_points(known, fresh),
        price=price,
        due_date=round(OTHER_DUE_DATE * (due_dates[0] != due_dates[1] if all(due_dates) else _UNKNOWN_SHARE)),
    )


def leaving_points(known: Known) -> int:
    return 0 if known.is_finished or known.has_departed else UNFINISHED_LEAVES


def pair_points(known: Known, fresh: Fresh, found: Differences) -> int:
    points = sum(found)
    if found.is_unchanged:
        points += UNCHANGED + known.has_departed  # of two equal lines, the one that is still in the book
    elif known.has_departed:
        points += CHANGED_AFTER_DEPARTING
    if number := fresh.line.line_number:
        if comparable(number) == comparable(known.line.line_number):
            points += 0 if found.part else SAME_LINE_NUMBER
        elif known.place:
            points += SAME_PLACE if number == known.place else 0 if found.is_unchanged else OTHER_PLACE
    return points + (leaving_points(known) if fresh.is_closed else 0)


def _quantity_points(known: Known, fresh: Fresh) -> int:
    fall = None if fresh.open_quantity is None else known.open_quantity - fresh.open_quantity
    is_delivery = fall is not None and 0 <= fall <= known.parts_finished - known.delivered
    if fresh.ordered_quantity in (known.quantity, known.ordered_quantity):
        return 0 if fall is None or is_delivery else DELIVERED_UNMADE
    if fall == 0:
        return 0
    if fresh.ordered_quantity is None and (is_delivery or not fresh.open_quantity):
        return DELIVERY
    return OTHER_QUANTITY


def _price_points(one: Amount, other: Amount) -> int:
    """0 if the revenues are equal, or the prices of one part are, but for the rounding to cents."""
    if one.revenue == other.revenue:
        return 0
    if not one.quantity or not other.quantity:
        return OTHER_PRICE
    price = one.revenue / one.quantity
    gap = abs(price - other.revenue / other.quantity)
    if gap <= _CENT / one.quantity + _CENT / other.quantity:
        return 0
    return NEAR_PRICE if gap <= _NEAR * price and one.quantity == other.quantity else OTHER_PRICE
