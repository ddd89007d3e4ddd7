"""The colours of orders and marks, the same in charts and in the workbook."""

from collections.abc import Iterable
from colorsys import hls_to_rgb

from scheduler.domain import Order

INK = "#1b2430"
LATE = "#d92d20"
ACCENT = "#2f7ed8"
DAY_OFF = "#e4e6ea"

_GOLDEN_SECTION = 0.618034
_FIRST_HUE, _HUE_RANGE = 0.06, 0.84  # leaves out red, which means late
_SHADES = ((0.70, 0.60), (0.78, 0.72), (0.67, 0.36))  # lightness and saturation, all light enough for INK


def order_colours(orders: Iterable[Order]) -> dict[str, str]:
    """A colour for each order, by its place in the book, so that it stays the same from plan to plan."""
    return {order.order_id: _nth_colour(index) for index, order in enumerate(orders)}


def pale(colour: str) -> str:
    """`colour`, halfway to white."""
    return "#" + bytes((channel + 255) // 2 for channel in bytes.fromhex(colour[1:])).hex()


def _nth_colour(index: int) -> str:
    # Golden-section steps keep any run of orders far apart in hue.
    hue = _FIRST_HUE + _HUE_RANGE * ((index + 1) * _GOLDEN_SECTION % 1)
    lightness, saturation = _SHADES[index % len(_SHADES)]
    return "#" + bytes(round(channel * 255) for channel in hls_to_rgb(hue, lightness, saturation)).hex()
