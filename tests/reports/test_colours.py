from decimal import Decimal

from scheduler.domain import Order
from scheduler.reports.colours import INK, order_colours, pale
from tests.reports.small_plan import august


def colours_of(count):
    return list(order_colours(Order(str(n), 1, Decimal(1), august(1)) for n in range(count)).values())


def luminance(colour):
    """As WCAG 2 defines it."""
    channels = [byte / 255 for byte in bytes.fromhex(colour[1:])]
    red, green, blue = (c / 12.92 if c <= 0.04045 else ((c + 0.055) / 1.055) ** 2.4 for c in channels)
    return 0.2126 * red + 0.7152 * green + 0.0722 * blue


def test_each_order_has_its_own_colour_and_keeps_it_when_the_book_grows():
    assert len(set(colours_of(200))) == 200
    assert colours_of(200)[:30] == colours_of(30)


def test_labels_are_readable_on_every_colour():
    darkest = min(luminance(shade) for colour in colours_of(1000) for shade in (colour, pale(colour)))
    assert (darkest + 0.05) / (luminance(INK) + 0.05) >= 4.5
