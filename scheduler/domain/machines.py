"""The plant's machines. Their shafts are numbered from 1, in the machines' order."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

from scheduler.domain import limits
from scheduler.domain.errors import InputError
from scheduler.domain.values import assign, whole_number


@dataclass(frozen=True)
class Machine:
    name: str
    shafts: int

    def __post_init__(self) -> None:
        if not isinstance(self.name, str) or not self.name.strip():
            raise InputError(f"A machine's name must be text that is not blank, not {self.name!r}.")
        assign(self, shafts=whole_number(f"Machine {self.name}: the shafts", self.shafts, 1, limits.MAX_SHAFTS))


def shafts_by_machine(machines: Iterable[Machine]) -> dict[str, range]:
    """The numbers of each machine's shafts, by the machine's name."""
    shafts, first = {}, 1
    for machine in machines:
        shafts[machine.name] = range(first, first + machine.shafts)
        first += machine.shafts
    return shafts


def refuse_repeated_names(machines: Iterable[Machine]) -> None:
    for name, count in Counter(machine.name for machine in machines).items():
        if count > 1:
            raise InputError(f"{count} machines are called {name}. Give each its own name.")
