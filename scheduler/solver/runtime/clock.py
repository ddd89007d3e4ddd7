"""When a solve must end."""

import threading
from dataclasses import dataclass, replace
from time import monotonic


@dataclass
class Clock:
    end: float  # on the scale of time.monotonic
    cancel: threading.Event | None = None

    @property
    def left(self) -> float:
        """Seconds; 0 once cancelled."""
        return 0.0 if self.cancel and self.cancel.is_set() else max(0.0, self.end - monotonic())

    def share(self, share: float) -> "Clock":
        """A clock that ends when this much of the time left has passed."""
        return replace(self, end=monotonic() + share * self.left)
