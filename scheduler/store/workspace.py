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
from scheduler.store.packing import pack
from scheduler.store.plan_documents import fingerprint, write_result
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
        """Remember the better of `result` and what is known for its problem; with an id, as that scenario's plan."""
        key = fingerprint(result.problem)
        while True:
            # Checking and packing a large plan takes seconds, during which other tabs must be able to save.
            with self._database.reading() as db:
                known = plans.find(db, key)
            packed = pack(write_result(plans.best_of(result, plans.readable(known))))
            with self._database.writing() as db:
                if plans.find(db, key) == known:
                    plans.put(db, key, packed, scenario_id)
                    return

    def plans_revision(self) -> int:
        """A number that changes whenever a plan is kept, for those who want to know when to look again."""
        with self._database.reading() as db:
            return plans.revision(db)

    def result_for(self, problem: Problem) -> Result | None:
        """The best plan kept for exactly this problem."""
        key = fingerprint(problem)
        with self._database.reading() as db:
            packed = plans.find(db, key)
        result = plans.readable(packed)
        return result if result and result.problem == problem else None  # its holidays may have moved since

    def last_result(self, scenario_id: int) -> Result | None:
        """The scenario's own plan, which may have been made for earlier inputs."""
        with self._database.reading() as db:
            packed = plans.own_plan(db, scenario_id)
        return plans.readable(packed)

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
        return exchange.write_file(scenario, self.last_result(scenario.id))

    def import_scenario(self, data: bytes) -> Scenario:
        """Add an exported scenario beside the others, numbering its name if that is taken."""
        scenario, result = exchange.read_file(data)
        with self._database.writing() as db:
            imported = _insert(db, scenarios.free_name(db, scenario.name), scenario)
        if result:
            self.keep_result(result, imported.id)
        return imported


def _blank() -> Scenario:
    return Scenario(id=0, revision=0, name="", settings=Settings(start=date.today()))


def _insert(db: Connection, name: str, like: Scenario) -> Scenario:
    scenario_id = scenarios.insert(db, name)
    values = {part: getattr(like, part) for part in parts.NAMES}
    parts.write(db, scenario_id, parts.packed(db, replace(like, name=name), values))
    return parts.load(db, scenario_id)
