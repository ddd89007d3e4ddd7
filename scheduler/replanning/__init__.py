"""Replanning a running plant: from a released plan and the planner's corrections to today's Problem."""

from scheduler.intake import ProgressRow
from scheduler.replanning.situation import Situation
from scheduler.replanning.state import Correction, FinishedOrder, Line, PlantState, Release

__all__ = ["Correction", "FinishedOrder", "Line", "PlantState", "ProgressRow", "Release", "Situation"]
