"""The table of scenarios' parts: one document each, with the revision at which it last changed."""

from collections.abc import Mapping
from functools import lru_cache
from sqlite3 import Connection
from typing import Any

from scheduler.replanning.state import PlantState
from scheduler.store import releases, scenarios
from scheduler.store.documents import INPUTS
from scheduler.store.errors import DamagedError, StaleError
from scheduler.store.packing import Json, exactly, pack, unpack
from scheduler.store.plant_documents import read_plant, write_plant
from scheduler.store.scenario import Scenario

NAMES = (*INPUTS, "plant")

Packed = Mapping[str, bytes]


def packed(db: Connection, base: Scenario, values: Mapping[str, Any]) -> Packed:
    """The documents of new values for parts of `base`. A released plan among them joins the table of releases."""
    return {
        name: pack(_link_plant(db, base, value) if name == "plant" else INPUTS[name].write(value))
        for name, value in values.items()
    }


def stored(db: Connection, scenario_id: int) -> Packed:
    return dict(db.execute("SELECT name, document FROM parts WHERE scenario = ?", (scenario_id,)))


def load(db: Connection, scenario_id: int) -> Scenario:
    name, revision = scenarios.name_and_revision(db, scenario_id)
    found = stored(db, scenario_id)
    if missing := set(NAMES) - found.keys():
        raise DamagedError(f"a scenario lacks its {min(missing)}")
    release_id = unpack(found["plant"], _read_release_id)
    release = None if release_id is None else releases.document(db, release_id)
    return _assemble(scenario_id, revision, name, release_id, release, **found)


def write(db: Connection, scenario_id: int, documents: Packed) -> None:
    revision = scenarios.next_revision(db, scenario_id)
    db.executemany(
        "INSERT OR REPLACE INTO parts (scenario, name, revision, document) VALUES (?, ?, ?, ?)",
        [(scenario_id, name, revision, document) for name, document in documents.items()],
    )


def refuse_overwriting(db: Connection, base: Scenario, documents: Packed) -> None:
    """Refuse to write over a part that has changed since `base` was read."""
    rows = db.execute("SELECT name, document FROM parts WHERE scenario = ? AND revision > ?", (base.id, base.revision))
    if stale := [name for name, document in rows if documents.get(name, document) != document]:
        raise StaleError(f'"{base.name}" has been changed in another tab. Look at it before you try again.', stale)


def _link_plant(db: Connection, base: Scenario, plant: PlantState) -> Json:
    if plant.released is None:
        release_id = None
    elif base.release_id and releases.unpack_release(releases.document(db, base.release_id)) == plant.released:
        release_id = base.release_id
    else:
        release_id = releases.add(db, plant.released, base.name)
    return write_plant(plant) | {"release": release_id}


def _read_release_id(plant: Json) -> int | None:
    return None if plant["release"] is None else exactly(int, plant["release"])


@lru_cache(maxsize=8)
def _assemble(
    scenario_id: int, revision: int, name: str, release_id: int | None, release: bytes | None, **found: bytes
) -> Scenario:
    """The same object while nothing changes, so that what it has worked out about the plant is not worked out again."""
    released = None if release is None else releases.unpack_release(release)
    plant = unpack(found["plant"], lambda document: read_plant(document, released))
    inputs = {part: _unpack_input(part, found[part]) for part in INPUTS}
    return Scenario(scenario_id, revision, name, plant=plant, release_id=release_id, **inputs)


@lru_cache(maxsize=32)
def _unpack_input(name: str, document: bytes) -> Any:
    """A slider move then leaves the orders, which may be many, as they were read."""
    return unpack(document, INPUTS[name].read)
