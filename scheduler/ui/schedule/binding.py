"""The earlier place of `bound`."""

from scheduler.ui.widgets.binding import bound

__all__ = ["bound"]
