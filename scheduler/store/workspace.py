"""Everything that the planner keeps. Any thread or process may use it, and a write is made whole or not at all."""

from dataclasses import replace
from datetime import date
from pathlib import Path
from sqlite3 import Connection
from typing import Unpack

from scheduler.domain import Problem, Result, Settings
from scheduler.replanning.state import Release
from scheduler.store import exchange, history, parts, plans, releases, scenarios
from scheduler.store.database import Database, default_path
from scheduler.store.history import Step
from scheduler.store.kept_plan import NO_RELEASE, KeptPlan
from scheduler.store.plan_documents import fingerprint
from scheduler.store.releases import ReleaseSummary
from scheduler.store.scenario import Changes, Scenario, ScenarioName

FIRST_NAME = "Main plan"


class Workspace:
    def __init__(self, database: Database) -> None:
        self._database = database

    @classmethod
    def open(cls, path: Path | None = None) -> "Workspace":
        """The workspace at `path`, by default the user's. It is made if need be, and always has a scenario."""
        workspace = cls(Database(path or default_path()))
        if not workspace.scenarios():
            with workspace._database.writing() as db:
                if not scenarios.listed(db):  # another tab may have been quicker
                    _insert(db, FIRST_NAME, _blank())
        return workspace

    @property
    def path(self) -> Path:
        return self._database.path

    # Scenarios

    def scenarios(self) -> list[ScenarioName]:
        with self._database.reading() as db:
            return scenarios.listed(db)

    def scenario(self, scenario_id: int | None = None) -> Scenario:
        """The scenario with this id, by default the one opened last. Raises StaleError if it has been deleted."""
        with self._database.reading() as db:
            return parts.load(db, scenario_id or scenarios.last_opened(db) or 0)

    def mark_opened(self, scenario_id: int) -> None:
        with self._database.writing() as db:
            scenarios.mark_opened(db, scenario_id)

    def create(self, name: str, like: Scenario | None = None) -> Scenario:
        """A blank scenario, or one with the inputs and the plan of `like`."""
        with self._database.writing() as db:
            created = _insert(db, name, like or _blank())
            if like:
                plans.share(db, like.id, created.id)
            return created

    def free_name(self, wish: str) -> str:
        """`wish`, numbered if a scenario has that name already."""
        with self._database.reading() as db:
            return scenarios.free_name(db, wish)

    def rename(self, scenario_id: int, name: str) -> None:
        with self._database.writing() as db:
            scenarios.rename(db, scenario_id, name)

    def delete(self, scenario_id: int) -> None:
        with self._database.writing() as db:
            scenarios.delete(db, scenario_id)

    def deleted(self) -> list[ScenarioName]:
        """The scenarios that can be restored, the latest first."""
        with self._database.reading() as db:
            return scenarios.deleted(db)

    def restore(self, scenario_id: int) -> Scenario:
        with self._database.writing() as db:
            scenarios.restore(db, scenario_id)
            return parts.load(db, scenario_id)

    # Saving and undoing

    def save(self, base: Scenario, undo: str | None = None, **changes: Unpack[Changes]) -> Scenario:
        """Change some parts of `base`, as a step called `undo` if that is given.

        Raises StaleError if one of them has changed since `base` was read. Changes to other parts are kept.
        A newly released plan in `plant` is added to `releases()`, where it stays even if the step is undone.
        """
        values = {name: value for name, value in changes.items() if value != getattr(base, name)}
        with self._database.writing() as db:
            documents = parts.packed(db, base, values)
            parts.refuse_overwriting(db, base, documents)
            stored = parts.stored(db, base.id)
            if changed := {name: document for name, document in documents.items() if document != stored.get(name)}:
                if undo:
                    history.record(db, base.id, undo, changed)
                parts.write(db, base.id, changed)
            return parts.load(db, base.id)

    def next_steps(self, scenario_id: int) -> tuple[Step | None, Step | None]:
        """The step to undo and the step to redo."""
        with self._database.reading() as db:
            return history.next_steps(db, scenario_id)

    def take_step(self, base: Scenario, step: Step) -> Scenario:
        """Undo `step`, or redo it if it is undone."""
        with self._database.writing() as db:
            history.take(db, base, step)
            return parts.load(db, base.id)

    # Plans

    def keep_result(self, result: Result, scenario_id: int | None = None) -> None:
        """`keep_plan` for a plan that is just as a search found it."""
        self.keep_plan(KeptPlan(result), scenario_id)

    def keep_plan(self, plan: KeptPlan, scenario_id: int | None = None) -> None:
        """Remember the better of `plan` and what is known for its problem; with an id, as that scenario's plan."""
        key = fingerprint(plan.result.problem)
        while True:
            # Checking and packing a large plan takes seconds, during which other tabs must be able to save.
            with self._database.reading() as db:
                known = plans.find(db, key)
            earlier = _if_for(plan.result.problem, plans.readable(known))
            best = plan.merged_with(earlier)
            document = known if known and best == earlier else plans.packed(best)
            with self._database.writing() as db:
                if plans.find(db, key) == known:
                    plans.put(db, key, document, scenario_id)
                    return

    def plans_revision(self) -> int:
        """A number that changes whenever a plan is kept, for those who want to know when to look again."""
        with self._database.reading() as db:
            return plans.revision(db)

    def kept_plan(self, problem: Problem) -> KeptPlan | None:
        """The best plan kept for exactly this problem."""
        key = fingerprint(problem)
        with self._database.reading() as db:
            document = plans.find(db, key)
        return _if_for(problem, plans.readable(document))

    def result_for(self, problem: Problem) -> Result | None:
        plan = self.kept_plan(problem)
        return plan.result if plan else None

    def last_result(self, scenario_id: int) -> Result | None:
        plan = self.own_plan(scenario_id)
        return plan.result if plan else None

    def own_plan(self, scenario_id: int) -> KeptPlan | None:
        """The scenario's own plan, which may have been made for earlier inputs."""
        with self._database.reading() as db:
            document = plans.own_plan(db, scenario_id)
        return plans.readable(document)

    # Released plans

    def releases(self) -> list[ReleaseSummary]:
        """Every plan that was ever released, the latest first."""
        with self._database.reading() as db:
            return releases.listed(db)

    def load_release(self, release_id: int) -> Release:
        with self._database.reading() as db:
            return releases.unpack_release(releases.document(db, release_id))

    # Files

    def export_scenario(self, scenario: Scenario) -> bytes:
        return exchange.write_file(scenario, self.own_plan(scenario.id))

    def import_scenario(self, data: bytes) -> Scenario:
        """Add an exported scenario beside the others, numbering its name if that is taken."""
        scenario, plan = exchange.read_file(data)
        with self._database.writing() as db:
            imported = _insert(db, scenarios.free_name(db, scenario.name), scenario)
        if plan:
            refined_for = None if plan.refined_for is None else imported.release_id or NO_RELEASE
            self.keep_plan(replace(plan, refined_for=refined_for), imported.id)
        return imported


def _if_for(problem: Problem, plan: KeptPlan | None) -> KeptPlan | None:
    """A plan whose holidays have moved since it was stored is for another problem than its fingerprint says."""
    return plan if plan and plan.result.problem == problem else None


def _blank() -> Scenario:
    return Scenario(id=0, revision=0, name="", settings=Settings(start=date.today()))


def _insert(db: Connection, name: str, like: Scenario) -> Scenario:
    scenario_id = scenarios.insert(db, name)
    values = {part: getattr(like, part) for part in parts.NAMES}
    parts.write(db, scenario_id, parts.packed(db, replace(like, name=name), values))
    return parts.load(db, scenario_id)
