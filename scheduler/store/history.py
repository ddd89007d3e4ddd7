"""Undo and redo. A step holds the other version of the parts that it changed, so taking it either way is a swap."""

from collections.abc import Iterable
from sqlite3 import Connection
from typing import NamedTuple

from scheduler.store import parts
from scheduler.store.errors import StaleError
from scheduler.store.scenario import Scenario

STEPS_KEPT = 200


class Step(NamedTuple):
    """A change that can be undone or, once `undone`, made again."""

    id: int
    label: str
    undone: bool


def record(db: Connection, scenario_id: int, label: str, names: Iterable[str]) -> None:
    """Remember these parts as they are now, before they are written."""
    db.execute("DELETE FROM steps WHERE scenario = ? AND undone", (scenario_id,))
    step_id = db.execute("INSERT INTO steps (scenario, label) VALUES (?, ?)", (scenario_id, label)).lastrowid
    _remember(db, step_id, scenario_id, names)
    db.execute(
        "DELETE FROM steps WHERE id IN (SELECT id FROM steps WHERE scenario = ? ORDER BY id DESC LIMIT -1 OFFSET ?)",
        (scenario_id, STEPS_KEPT),
    )


def next_steps(db: Connection, scenario_id: int) -> tuple[Step | None, Step | None]:
    """The step to undo and the step to redo."""
    rows = db.execute("SELECT id, label, undone FROM steps WHERE scenario = ? ORDER BY id", (scenario_id,))
    steps = [Step(step_id, label, bool(undone)) for step_id, label, undone in rows]
    return (
        next((step for step in reversed(steps) if not step.undone), None),
        next((step for step in steps if step.undone), None),
    )


def take(db: Connection, base: Scenario, step: Step) -> None:
    if step not in next_steps(db, base.id):
        raise StaleError(f'"{base.name}" has been changed in another tab. Look at it before you try again.')
    other = dict(db.execute("SELECT name, document FROM step_parts WHERE step = ?", (step.id,)))
    parts.refuse_overwriting(db, base, other)
    _remember(db, step.id, base.id, other)
    parts.write(db, base.id, other)
    db.execute("UPDATE steps SET undone = NOT undone WHERE id = ?", (step.id,))


def _remember(db: Connection, step_id: int | None, scenario_id: int, names: Iterable[str]) -> None:
    db.executemany(
        "INSERT OR REPLACE INTO step_parts SELECT ?, name, document FROM parts WHERE scenario = ? AND name = ?",
        [(step_id, scenario_id, name) for name in names],
    )
