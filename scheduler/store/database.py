"""The workspace's file: where it is, its tables, and transactions on it."""

import os
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from platformdirs import user_data_path

from scheduler.store import migration
from scheduler.store.errors import DamagedError, WorkspaceError
from scheduler.store.packing import inflate

FORMAT_VERSION = 2
APPLICATION_ID = int.from_bytes(b"Shft")
LOCK_WAIT_SECONDS = 30

TABLES = {
    "scenarios": """id INTEGER PRIMARY KEY AUTOINCREMENT, name TEXT NOT NULL, revision INTEGER NOT NULL,
        opened INTEGER NOT NULL DEFAULT 0, deleted INTEGER, plan TEXT""",
    "parts": """scenario INTEGER NOT NULL REFERENCES scenarios ON DELETE CASCADE, name TEXT NOT NULL,
        revision INTEGER NOT NULL, document BLOB NOT NULL, PRIMARY KEY (scenario, name)""",
    "steps": """id INTEGER PRIMARY KEY AUTOINCREMENT, scenario INTEGER NOT NULL REFERENCES scenarios ON DELETE CASCADE,
        label TEXT NOT NULL, undone INTEGER NOT NULL DEFAULT 0""",
    "step_parts": """step INTEGER NOT NULL REFERENCES steps ON DELETE CASCADE, name TEXT NOT NULL,
        document BLOB NOT NULL, PRIMARY KEY (step, name)""",
    "plans": "fingerprint TEXT PRIMARY KEY, kept INTEGER NOT NULL, document BLOB NOT NULL",
    "releases": "id INTEGER PRIMARY KEY AUTOINCREMENT, summary BLOB NOT NULL, document BLOB NOT NULL",
}


def default_path() -> Path:
    home = os.environ.get("SHAFTPLAN_HOME")
    folder = Path(home).expanduser() if home else user_data_path("shaftplan", appauthor=False)
    return folder.absolute() / "workspace.sqlite"


class Database:
    """Each transaction has a connection of its own, so any thread or process may start one."""

    def __init__(self, path: Path) -> None:
        self.path = path.absolute()
        with self._explained():
            self.path.parent.mkdir(parents=True, exist_ok=True)
            if self.path.is_file() and self.path.stat().st_size == 1:  # SQLite would take it for empty and overwrite it
                raise DamagedError("it is cut short")
            with closing(self._connect("rwc")) as db:
                if _is_empty(db):
                    _create_tables(db)
        with self.reading() as db:
            _refuse_damage(db)
            is_older = _version(db) < FORMAT_VERSION
        if is_older:
            self._upgrade()

    @contextmanager
    def reading(self) -> Iterator[sqlite3.Connection]:
        with self._transaction("BEGIN") as db:
            yield db

    @contextmanager
    def writing(self) -> Iterator[sqlite3.Connection]:
        """All of the block's writes are on the disk when it ends, or none is."""
        with self._transaction("BEGIN IMMEDIATE") as db:
            yield db

    @contextmanager
    def _transaction(self, begin: str) -> Iterator[sqlite3.Connection]:
        # Closing without a commit rolls back.
        with self._explained(), closing(self._connect("rw")) as db:
            db.execute(begin)
            self._refuse_other_formats(db)  # each time, since a newer Shaftplan may have upgraded the file meanwhile
            yield db
            db.execute("COMMIT")

    def _upgrade(self) -> None:
        with self.writing() as db:
            if (version := _version(db)) < FORMAT_VERSION:  # another tab may have been quicker
                migration.back_up(self.path, version)
                migration.upgrade(db, version)
                db.execute(f"PRAGMA user_version = {FORMAT_VERSION}")

    def _connect(self, mode: str) -> sqlite3.Connection:
        # SQLite takes the server of a Windows share as part of the path, and not as the address's host.
        address = self.path.as_uri().replace("file://", "file:////", 1 if self.path.drive.startswith("\\\\") else 0)
        db = sqlite3.connect(f"{address}?mode={mode}", uri=True, timeout=LOCK_WAIT_SECONDS, isolation_level=None)
        try:
            db.execute("PRAGMA foreign_keys = ON")
            db.execute("PRAGMA synchronous = EXTRA")  # a commit outlasts a power cut too
        except sqlite3.Error:
            db.close()
            raise
        return db

    def _refuse_other_formats(self, db: sqlite3.Connection) -> None:
        (application,) = db.execute("PRAGMA application_id").fetchone()
        version = _version(db)
        if application != APPLICATION_ID or version < 1:
            raise DamagedError("it is another program's database")
        if version > FORMAT_VERSION:
            raise WorkspaceError(
                f"The workspace {self.path} was saved by a newer Shaftplan (format {version}; this one reads up to "
                f"{FORMAT_VERSION}). It has been left untouched. Upgrade Shaftplan to open it."
            )

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except (sqlite3.DatabaseError, DamagedError, OSError) as error:
            if _is_outside_the_file(error):
                raise WorkspaceError(
                    f"The workspace {self.path} cannot be used just now ({error}). Check that its folder can be "
                    "written to, that the disk has room and that no other program holds the file, or set "
                    "SHAFTPLAN_HOME to another folder."
                ) from error
            raise WorkspaceError(
                f"The workspace {self.path} is damaged, or is not a Shaftplan workspace ({error}). It has been left "
                "untouched. Put a backup in its place, or move it away to start afresh."
            ) from error


def _is_outside_the_file(error: Exception) -> bool:
    """Whether the disk, the folder or a lock is at fault, and not what the file holds."""
    code = getattr(error, "sqlite_errorcode", 0) & 0xFF
    return isinstance(error, OSError) or code in (
        sqlite3.SQLITE_BUSY,
        sqlite3.SQLITE_CANTOPEN,
        sqlite3.SQLITE_FULL,
        sqlite3.SQLITE_IOERR,
        sqlite3.SQLITE_LOCKED,
        sqlite3.SQLITE_PERM,
        sqlite3.SQLITE_READONLY,
    )


def _version(db: sqlite3.Connection) -> int:
    return int(db.execute("PRAGMA user_version").fetchone()[0])


def _is_empty(db: sqlite3.Connection) -> bool:
    marks = ("SELECT count(*) FROM sqlite_master", "PRAGMA application_id", "PRAGMA user_version")
    return not any(db.execute(mark).fetchone()[0] for mark in marks)


def _create_tables(db: sqlite3.Connection) -> None:
    db.execute("BEGIN IMMEDIATE")
    if _is_empty(db):  # another tab may have been quicker
        for table, columns in TABLES.items():
            db.execute(f"CREATE TABLE {table} ({columns})")
        db.execute(f"PRAGMA application_id = {APPLICATION_ID}")
        db.execute(f"PRAGMA user_version = {FORMAT_VERSION}")
    db.execute("COMMIT")


def _refuse_damage(db: sqlite3.Connection) -> None:
    (verdict,) = db.execute("PRAGMA integrity_check(1)").fetchone()
    if verdict != "ok":
        raise DamagedError(verdict.splitlines()[-1])
    for table in TABLES:
        db.execute(f"SELECT count(*) FROM {table}")
    # SQLite checks its own structure only. A changed byte in the planner's data shows in a document's checksum.
    for (document,) in db.execute("SELECT document FROM parts UNION ALL SELECT document FROM releases"):
        inflate(document)
