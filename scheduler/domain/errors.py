"""The errors that a planner or a calling program is meant to see."""

from collections.abc import Iterable


class InputError(ValueError):
    """Input that cannot be used. The message names the cause and the way out, in the planner's words."""


class ConflictError(InputError):
    """Demands that cannot all be met, such as "must be on time" marks or pinned work."""

    def __init__(self, message: str, order_ids: Iterable[str] = ()) -> None:
        super().__init__(message)
        self.order_ids = tuple(order_ids)


class UndecidedError(ConflictError):
    """Time ended before it was known whether the "must be on time" marks can all be met."""
