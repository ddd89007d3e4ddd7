"""The same plant with other settings or another calendar."""

from dataclasses import replace

from scheduler.domain import Problem, Settings, WorkCalendar
from scheduler.replanning import Situation

# A Problem keeps its pinned tasks as they are, and refuses settings that they do not fit. A Situation refits them.
Plant = Problem | Situation


def variant(plant: Plant, settings: Settings | None = None, calendar: WorkCalendar | None = None) -> Problem:
    changed = replace(plant, settings=settings or plant.settings, calendar=calendar or plant.calendar)
    return changed if isinstance(changed, Problem) else changed.problem
