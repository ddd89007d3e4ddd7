"""What can go wrong in the workspace."""

from collections.abc import Iterable

from scheduler.domain import InputError


class WorkspaceError(InputError):
    """The workspace cannot be read or written. Nothing was changed."""


class StaleError(WorkspaceError):
    """Someone else has changed these `parts` of a scenario since it was read."""

    def __init__(self, message: str, parts: Iterable[str] = ()) -> None:
        super().__init__(message)
        self.parts = tuple(parts)


class DamagedError(Exception):
    """Stored bytes that do not decode. Whoever knows which file they came from tells the planner."""
