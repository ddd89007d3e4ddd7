"""The table of plans: a cache by fingerprint, in which each scenario's own plan stays for good."""

from sqlite3 import Connection

from scheduler.domain import Result
from scheduler.store.errors import DamagedError
from scheduler.store.plan_documents import unpack_result

SPARE_PLANS = 500
SPARE_BYTES = 64 * 2**20


def find(db: Connection, fingerprint: str) -> bytes | None:
    row = db.execute("SELECT document FROM plans WHERE fingerprint = ?", (fingerprint,)).fetchone()
    return bytes(row[0]) if row else None


def own_plan(db: Connection, scenario_id: int) -> bytes | None:
    row = db.execute("SELECT plan FROM scenarios WHERE id = ?", (scenario_id,)).fetchone()
    return find(db, row[0]) if row else None


def revision(db: Connection) -> int:
    return int(db.execute("SELECT coalesce(max(kept), 0) FROM plans").fetchone()[0])


def readable(packed: bytes | None) -> Result | None:
    """A plan that no longer reads is as good as none, since it can be made again."""
    try:
        return None if packed is None else unpack_result(packed)
    except DamagedError:
        return None


def best_of(new: Result, old: Result | None) -> Result:
    """The cheaper plan, with the higher bound. At equal cost the new one wins: it is the one on the screen."""
    if old is None:
        return new
    best = old if old.total_penalty < new.total_penalty else new
    bound = max(new.lower_bound, old.lower_bound)
    if bound > best.total_penalty:  # the plan refutes what an imported file claimed
        return new
    return best.with_proof(bound, max(new.seconds, old.seconds), new.notes)


def put(db: Connection, fingerprint: str, packed: bytes, scenario_id: int | None) -> None:
    db.execute("INSERT OR REPLACE INTO plans VALUES (?, ?, ?)", (fingerprint, revision(db) + 1, packed))
    if scenario_id is not None:
        db.execute("UPDATE scenarios SET plan = ? WHERE id = ?", (fingerprint, scenario_id))
    _drop_oldest_spares(db)


def share(db: Connection, giver_id: int, taker_id: int) -> None:
    db.execute(
        "UPDATE scenarios SET plan = (SELECT plan FROM scenarios WHERE id = ?) WHERE id = ?", (giver_id, taker_id)
    )


def _drop_oldest_spares(db: Connection) -> None:
    spares = db.execute(
        """SELECT fingerprint, length(document) FROM plans
        WHERE fingerprint NOT IN (SELECT plan FROM scenarios WHERE plan IS NOT NULL) ORDER BY kept DESC"""
    ).fetchall()
    total = 0
    for place, (fingerprint, size) in enumerate(spares):
        total += size
        if place >= SPARE_PLANS or total > SPARE_BYTES:
            db.execute("DELETE FROM plans WHERE fingerprint = ?", (fingerprint,))
