"""The table of released plans. A release is never changed or removed."""

from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from functools import lru_cache, partial
from sqlite3 import Connection

from scheduler.replanning.state import Release
from scheduler.store.errors import DamagedError
from scheduler.store.packing import Json, exactly, pack, unpack
from scheduler.store.plant_documents import read_release, write_release


@dataclass(frozen=True)
class ReleaseSummary:
    """What a list of released plans shows, without the time that it takes to load them."""

    id: int
    released_at: datetime
    scenario_name: str
    start: date
    total_penalty: Decimal
    late_orders: int
    note: str


def add(db: Connection, release: Release, scenario_name: str) -> int:
    """The release's id. One that is here already, as after importing a file twice, is not added again."""
    for other in listed(db):
        if other.released_at == release.released_at and unpack_release(document(db, other.id)) == release:
            return other.id
    packed = pack(write_release(release))
    summary = {
        "released_at": release.released_at.isoformat(),
        "scenario_name": scenario_name,
        "start": release.start.isoformat(),
        "total_penalty": str(release.result.total_penalty),
        "late_orders": release.result.late_orders,
        "note": release.note,
    }
    release_id = db.execute("INSERT INTO releases VALUES (NULL, ?, ?)", (pack(summary), packed)).lastrowid
    assert release_id is not None
    return release_id


def listed(db: Connection) -> list[ReleaseSummary]:
    rows = db.execute("SELECT id, summary FROM releases")
    found = [unpack(summary, partial(_read_summary, release_id)) for release_id, summary in rows]
    return sorted(found, key=lambda release: (release.released_at.timestamp(), release.id), reverse=True)


def document(db: Connection, release_id: int) -> bytes:
    if row := db.execute("SELECT document FROM releases WHERE id = ?", (release_id,)).fetchone():
        return bytes(row[0])
    raise DamagedError(f"released plan {release_id} is missing")


@lru_cache(maxsize=3)
def unpack_release(packed: bytes) -> Release:
    return unpack(packed, read_release)


def _read_summary(release_id: int, summary: Json) -> ReleaseSummary:
    return ReleaseSummary(
        id=release_id,
        released_at=datetime.fromisoformat(summary["released_at"]),
        scenario_name=exactly(str, summary["scenario_name"]),
        start=date.fromisoformat(summary["start"]),
        total_penalty=Decimal(summary["total_penalty"]),
        late_orders=exactly(int, summary["late_orders"]),
        note=exactly(str, summary.get("note", "")),
    )
