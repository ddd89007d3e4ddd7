"""The planning board: a canvas of shafts and days, and a panel beside it."""

from scheduler.ui.board.layout import show_board

__all__ = ["show_board"]
