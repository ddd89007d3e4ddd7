"""The errors that a planner or a calling program is meant to see."""

from collections.abc import Iterable


class InputError(ValueError):
    """Input that cannot be used. The message names the cause and the way out, in the planner's words."""


class ConflictError(InputError):
    """Demands that cannot all be met, such as last allowed days or pinned work."""

    def __init__(self, message: str, order_ids: Iterable[str] = ()) -> None:
        super().__init__(message)
        self.order_ids = tuple(order_ids)


class UndecidedError(ConflictError):
    """Time ended before it was known whether every order can keep its last allowed day."""
