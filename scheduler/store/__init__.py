"""The SQLite workspace: scenarios, their plans, released plans and undo. docs/workspace.md gives the formats."""

from scheduler.store.errors import StaleError, WorkspaceError
from scheduler.store.history import Step
from scheduler.store.kept_plan import NO_RELEASE, KeptPlan
from scheduler.store.plan_documents import fingerprint
from scheduler.store.releases import ReleaseSummary
from scheduler.store.scenario import Changes, Scenario, ScenarioName
from scheduler.store.workspace import Workspace

__all__ = [
    "NO_RELEASE",
    "Changes",
    "KeptPlan",
    "ReleaseSummary",
    "Scenario",
    "ScenarioName",
    "StaleError",
    "Step",
    "Workspace",
    "WorkspaceError",
    "fingerprint",
]
