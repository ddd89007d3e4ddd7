"""The table of scenarios: their names and revisions."""

from itertools import count
from sqlite3 import Connection

from scheduler.domain import InputError
from scheduler.store.errors import StaleError
from scheduler.store.scenario import ScenarioName

MAX_NAME_LENGTH = 60
DELETED_KEPT = 20


def listed(db: Connection) -> list[ScenarioName]:
    return [
        ScenarioName(*row) for row in db.execute("SELECT id, name FROM scenarios WHERE deleted IS NULL ORDER BY id")
    ]


def deleted(db: Connection) -> list[ScenarioName]:
    rows = db.execute("SELECT id, name FROM scenarios WHERE deleted IS NOT NULL ORDER BY deleted DESC")
    return [ScenarioName(*row) for row in rows]


def last_opened(db: Connection) -> int | None:
    row = db.execute("SELECT id FROM scenarios WHERE deleted IS NULL ORDER BY opened DESC, id").fetchone()
    return int(row[0]) if row else None


def mark_opened(db: Connection, scenario_id: int) -> None:
    db.execute("UPDATE scenarios SET opened = (SELECT max(opened) + 1 FROM scenarios) WHERE id = ?", (scenario_id,))


def name_and_revision(db: Connection, scenario_id: int) -> tuple[str, int]:
    query = "SELECT name, revision FROM scenarios WHERE id = ? AND deleted IS NULL"
    if row := db.execute(query, (scenario_id,)).fetchone():
        return row[0], row[1]
    raise StaleError("This scenario has been deleted in another tab.")


def next_revision(db: Connection, scenario_id: int) -> int:
    db.execute("UPDATE scenarios SET revision = revision + 1 WHERE id = ?", (scenario_id,))
    return name_and_revision(db, scenario_id)[1]


def insert(db: Connection, name: str) -> int:
    scenario_id = db.execute("INSERT INTO scenarios (name, revision) VALUES (?, 0)", (_valid_name(db, name),)).lastrowid
    assert scenario_id is not None
    return scenario_id


def rename(db: Connection, scenario_id: int, name: str) -> None:
    name_and_revision(db, scenario_id)
    db.execute("UPDATE scenarios SET name = ? WHERE id = ?", (_valid_name(db, name, scenario_id), scenario_id))


def delete(db: Connection, scenario_id: int) -> None:
    name, _ = name_and_revision(db, scenario_id)
    if len(listed(db)) == 1:
        raise InputError(f'"{name}" is the only scenario. Make another before you delete it.')
    db.execute(
        "UPDATE scenarios SET deleted = (SELECT coalesce(max(deleted), 0) + 1 FROM scenarios) WHERE id = ?",
        (scenario_id,),
    )
    db.executemany("DELETE FROM scenarios WHERE id = ?", [(old.id,) for old in deleted(db)[DELETED_KEPT:]])


def restore(db: Connection, scenario_id: int) -> None:
    if name := dict(deleted(db)).get(scenario_id):
        db.execute("UPDATE scenarios SET deleted = NULL, name = ? WHERE id = ?", (free_name(db, name), scenario_id))


def free_name(db: Connection, wish: str) -> str:
    """`wish`, or else the first of "wish 2", "wish 3" and so on that no scenario has."""
    taken = {scenario.name.casefold() for scenario in listed(db)}
    wish = " ".join(wish.split())
    endings = (f" {number}" if number > 1 else "" for number in count(1))
    names = (wish[: MAX_NAME_LENGTH - len(ending)].rstrip() + ending for ending in endings)
    return next(name for name in names if name.casefold() not in taken)


def _valid_name(db: Connection, name: str, own_id: int | None = None) -> str:
    name = " ".join(name.split())
    if not name:
        raise InputError("Give the scenario a name.")
    if len(name) > MAX_NAME_LENGTH:
        raise InputError(f"A scenario's name can have {MAX_NAME_LENGTH} characters; this one has {len(name):,}.")
    if any(other.name.casefold() == name.casefold() and other.id != own_id for other in listed(db)):
        raise InputError(f'There is a scenario called "{name}" already. Choose another name.')
    return name
