"""The former place of `in_cents`, until the Orders page imports it from `scheduler.intake`."""

from scheduler.intake.values.amounts import in_cents

__all__ = ["in_cents"]
