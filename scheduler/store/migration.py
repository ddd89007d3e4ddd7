"""Upgrading a workspace that an earlier Shaftplan saved."""

import sqlite3
from collections.abc import Callable
from contextlib import closing
from itertools import count
from pathlib import Path
from sqlite3 import Connection

from scheduler.store.errors import DamagedError
from scheduler.store.packing import pack, unpack
from scheduler.store.plan_documents import stored_fingerprint


def back_up(path: Path, version: int) -> None:
    """Copy the file beside itself. The caller holds the write lock, and has not written yet."""
    endings = (f"-{number}" if number > 1 else "" for number in count(1))
    names = (path.with_name(f"{path.stem}-format-{version}-backup{ending}{path.suffix}") for ending in endings)
    backup = next(name for name in names if not name.exists())
    draft = backup.with_suffix(".part")
    draft.unlink(missing_ok=True)
    try:
        # SQLite makes the copy, because on POSIX closing any other handle on the file would give up the lock.
        with closing(sqlite3.connect(path)) as source, closing(sqlite3.connect(draft)) as target:
            source.backup(target)
        draft.replace(backup)
    finally:
        draft.unlink(missing_ok=True)


def upgrade(db: Connection, version: int) -> None:
    """Bring the tables from that format to the current one, within the caller's transaction."""
    for step in _STEPS[version - 1 :]:
        step(db)


def _to_format_2(db: Connection) -> None:
    """A document of format 1 reads as one of format 2, so only the new parts and the fingerprints are written."""
    for name, empty in (("enquiries", []), ("currency", "")):
        db.execute("INSERT INTO parts SELECT id, ?, 0, ? FROM scenarios", (name, pack(empty)))
    for (old,) in db.execute("SELECT fingerprint FROM plans").fetchall():
        (document,) = db.execute("SELECT document FROM plans WHERE fingerprint = ?", (old,)).fetchone()
        try:
            new = unpack(document, stored_fingerprint)
        except DamagedError:
            continue  # a damaged plan is only a miss, and is made again
        db.execute("UPDATE OR REPLACE plans SET fingerprint = ? WHERE fingerprint = ?", (new, old))
        db.execute("UPDATE scenarios SET plan = ? WHERE plan = ?", (new, old))


_STEPS: tuple[Callable[[Connection], None], ...] = (_to_format_2,)
