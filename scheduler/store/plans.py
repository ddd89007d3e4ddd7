"""The table of plans: a cache by fingerprint, in which each scenario's own plan stays for good."""

import threading
from sqlite3 import Connection

from scheduler.store.errors import DamagedError
from scheduler.store.kept_plan import KeptPlan
from scheduler.store.packing import Json, exactly, pack, unpack
from scheduler.store.plan_documents import read_result, write_result

SPARE_PLANS = 500
SPARE_BYTES = 64 * 2**20

# Pages ask for the same few plans on every run, and checking a large one takes seconds.
_checked: dict[bytes, KeptPlan] = {}
_checked_lock = threading.Lock()
_MOST_CHECKED = 4


def find(db: Connection, fingerprint: str) -> bytes | None:
    row = db.execute("SELECT document FROM plans WHERE fingerprint = ?", (fingerprint,)).fetchone()
    return bytes(row[0]) if row else None


def own_plan(db: Connection, scenario_id: int) -> bytes | None:
    row = db.execute("SELECT plan FROM scenarios WHERE id = ?", (scenario_id,)).fetchone()
    return find(db, row[0]) if row else None


def revision(db: Connection) -> int:
    return int(db.execute("SELECT coalesce(max(kept), 0) FROM plans").fetchone()[0])


def packed(plan: KeptPlan) -> bytes:
    document = pack(write_result(plan.result) | {"refined_for": plan.refined_for, "agreed": plan.agreed})
    _remember(document, plan)
    return document


def readable(document: bytes | None) -> KeptPlan | None:
    """A plan that no longer reads is as good as none, since it can be made again."""
    if document is None:
        return None
    try:
        plan = _checked.get(document) or unpack(document, _read_plan)
    except DamagedError:
        return None
    _remember(document, plan)
    return plan


def _read_plan(document: Json) -> KeptPlan:
    return KeptPlan(read_result(document), document.get("refined_for"), exactly(bool, document.get("agreed", False)))


def _remember(document: bytes, plan: KeptPlan) -> None:
    with _checked_lock:
        _checked.pop(document, None)
        _checked[document] = plan
        if len(_checked) > _MOST_CHECKED:
            del _checked[next(iter(_checked))]


def put(db: Connection, fingerprint: str, document: bytes, scenario_id: int | None) -> None:
    db.execute("INSERT OR REPLACE INTO plans VALUES (?, ?, ?)", (fingerprint, revision(db) + 1, document))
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
