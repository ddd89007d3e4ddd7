"""Replanning a running plant: from a released plan and the planner's corrections to today's Problem."""

from scheduler.intake import ProgressRow
from scheduler.replanning.situation import Situation
from scheduler.replanning.state import Correction, FinishedOrder, PlantState, Release

__all__ = ["Correction", "FinishedOrder", "PlantState", "ProgressRow", "Release", "Situation"]
