"""Sets of shafts as the planner speaks of them: as ranges of numbers, and as whole machines."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import date
from itertools import groupby
from typing import NamedTuple

from scheduler.domain import Machine, Outage
from scheduler.domain.machines import shafts_by_machine


class Downtime(NamedTuple):
    """The outage of a whole machine, or of one shaft. For one shaft, `machine` is blank."""

    machine: str
    shafts: range
    first_day: date
    last_day: date
    reason: str

    @property
    def subject(self) -> str:
        return machine_title(self.machine) if self.machine else f"Shaft {self.shafts[0]}"

    @property
    def outages(self) -> list[Outage]:
        return [Outage(shaft, self.first_day, self.last_day, self.reason) for shaft in self.shafts]


def downtimes(outages: Iterable[Outage], machines: Sequence[Machine]) -> list[Downtime]:
    """By date and shaft. Outages that differ only in the shaft, and cover a machine, become one."""
    alike: dict[tuple[date, date, str], set[int]] = defaultdict(set)
    for outage in outages:
        alike[outage.first_day, outage.last_day, outage.reason].add(outage.shaft)
    found, numbers = [], shafts_by_machine(machines)
    for terms, out in alike.items():
        for name, shafts in numbers.items():
            if out.issuperset(shafts):
                found.append(Downtime(name, shafts, *terms))
                out.difference_update(shafts)
        found.extend(Downtime("", range(shaft, shaft + 1), *terms) for shaft in out)
    return sorted(found, key=lambda each: (each.first_day, each.shafts[0], each.last_day, each.reason))


def machine_title(name: str) -> str:
    """A machine's name as a heading. A bare number would be taken for a shaft's."""
    return f"Machine {name}" if name.isdecimal() else name or "Other shafts"


def shafts_in_words(shafts: Sequence[int]) -> str:
    """Such as "shaft 3" or "shafts 1–4, 7"."""
    return f"{'shaft' if len(shafts) == 1 else 'shafts'} {number_ranges(shafts)}"


def number_ranges(numbers: Sequence[int]) -> str:
    """Rising numbers, such as "1–4, 7"."""
    groups = ([number for _, number in group] for _, group in groupby(enumerate(numbers), lambda at: at[1] - at[0]))
    return ", ".join(f"{group[0]}–{group[-1]}" if len(group) > 1 else str(group[0]) for group in groups)
