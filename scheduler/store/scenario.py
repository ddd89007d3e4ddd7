"""A named set of inputs."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple, TypedDict

from scheduler.domain import Enquiry, Order, Outage, Problem, Settings, WorkCalendar
from scheduler.replanning.situation import Situation
from scheduler.replanning.state import PlantState

ColumnChoices = Mapping[str, Mapping[str, str]]


class ScenarioName(NamedTuple):
    id: int
    name: str


class Changes(TypedDict, total=False):
    """The parts of a scenario. Each is saved, undone and checked for conflicts as a whole."""

    orders: tuple[Order, ...]
    settings: Settings
    calendar: WorkCalendar
    outages: tuple[Outage, ...]
    columns: ColumnChoices
    plant: PlantState
    enquiries: tuple[Enquiry, ...]
    currency: str


@dataclass(frozen=True)
class Scenario:
    """A scenario as it stood at `revision`. `release_id` is the workspace's number for `plant.released`.

    The enquiries and the currency are no part of its problem, so changing them causes no new solve.
    """

    id: int
    revision: int
    name: str
    settings: Settings
    orders: tuple[Order, ...] = ()
    calendar: WorkCalendar = field(default_factory=WorkCalendar)
    outages: tuple[Outage, ...] = ()
    columns: ColumnChoices = field(default_factory=dict)
    plant: PlantState = field(default_factory=PlantState)
    release_id: int | None = None
    enquiries: tuple[Enquiry, ...] = ()
    currency: str = ""

    @cached_property
    def situation(self) -> Situation:
        return Situation(self.orders, self.settings, self.calendar, self.outages, self.plant)

    def problem(self) -> Problem:
        """What is left to plan, from the plant's state. Raises InputError where the parts contradict each other."""
        return self.situation.problem
