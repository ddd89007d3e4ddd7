"""The former place of `trim`, until the Orders page imports it from `scheduler.intake`."""

from scheduler.intake.formats.table import trim

__all__ = ["trim"]
