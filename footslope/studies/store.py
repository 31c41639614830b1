"""The SQLite file in which a study's cases are kept as they finish."""

import contextlib
import hashlib
import json
import secrets
import sqlite3
import time
import warnings
from collections.abc import Iterator
from os import PathLike
from pathlib import Path
from typing import Any, NamedTuple

from footslope.errors import InputError
from footslope.files import write_text
from footslope.studies.solver_process import Job, Row

FORMAT = 1
_APPLICATION_ID = int.from_bytes(b"ftsl")
_READ_WAIT, _WRITE_WAIT = 60_000, 250  # ms; a write that finds the file in use can be put off, but a read cannot
_SCHEMA = """
CREATE TABLE results (
    key TEXT PRIMARY KEY,
    solver TEXT NOT NULL,
    analysis TEXT NOT NULL,
    options TEXT NOT NULL,
    inputs TEXT NOT NULL,
    status TEXT NOT NULL,
    result TEXT NOT NULL,
    time_allowed REAL,  -- seconds; null unless more time might give a better result
    finished TEXT NOT NULL DEFAULT CURRENT_TIMESTAMP
)"""


def _canonical(value: object) -> str:
    return json.dumps(value, sort_keys=True, separators=(",", ":"))


class _Record(NamedTuple):
    key: str
    solver: str
    analysis: str
    options: str
    inputs: str
    status: str
    result: str
    time_allowed: float | None


_COLUMNS = ", ".join(_Record._fields)


class Store:
    """The results of one analysis, with one set of options, by one solver. Other rows in the file are left alone.

    SQLite cannot write while another program is reading. Results then wait in files in a folder beside the store,
    from which this study or the next moves them in.
    """

    def __init__(self, connection: sqlite3.Connection, path: Path | None, solver: str, analysis: str, job: Job) -> None:
        self._connection = connection
        self._solver, self._analysis, self._job = solver, analysis, job
        self._folder = Path(f"{path}-waiting") if path else None
        self._files = sorted(self._folder.glob("[!.]*.json")) if self._folder else []
        self._waiting = {record.key: record for file in self._files for record in _read_waiting(file)}

    def key(self, case: dict[str, Any]) -> str:
        untitled = {name: table for name, table in case.items() if name not in ("title", "report")}
        return hashlib.sha256(_canonical([*self._identity(case), untitled]).encode()).hexdigest()[:32]

    def is_settled(self, key: str) -> bool:
        """Whether computing again could add nothing. A crash or an error may have been the machine's fault."""
        found = self._record(key)
        if found is None:
            return False
        if found.time_allowed is not None:
            return found.time_allowed >= (self._time_for(found.status, json.loads(found.inputs)) or 0)
        return found.status not in ("crashed", "error")

    def row(self, key: str) -> Row:
        found = self._record(key)
        assert found
        return json.loads(found.result)

    def commit(self, cases: dict[str, dict[str, Any]], rows: dict[str, Row]) -> None:
        records = []
        for key, row in rows.items():
            status, case = row["status"], cases[key]
            time_allowed = self._time_for(status, case) if row.pop("rough", status == "timed_out") else None
            records.append(_Record(key, *self._identity(case), _canonical(case), status, json.dumps(row), time_allowed))
        self._waiting |= {record.key: record for record in records}
        if not self._write():
            assert self._folder
            self._files.append(self._folder / f"{time.time_ns()}-{secrets.token_hex(4)}.json")
            write_text(self._files[-1], json.dumps(records))

    def finish(self) -> None:
        if self._waiting and not self._write():
            warnings.warn(
                f"Another program has the store open, so {len(self._waiting)} results wait in {self._folder}. "
                "The next study that uses the store moves them in.",
                stacklevel=2,
            )

    def _identity(self, case: dict[str, Any]) -> tuple[str, str, str]:
        return self._solver, self._analysis, _canonical(self._job.for_case(case).options)

    def _time_for(self, status: str, case: dict[str, Any]) -> float | None:
        return self._job.time_limit if status == "timed_out" else self._job.for_case(case).refine_seconds

    def _record(self, key: str) -> _Record | None:
        if key in self._waiting:
            return self._waiting[key]
        found = self._connection.execute(f"SELECT {_COLUMNS} FROM results WHERE key = ?", (key,)).fetchone()
        return _Record(*found) if found else None

    def _write(self) -> bool:
        """Move all that waits into the file, unless it is in use."""
        self._connection.execute(f"PRAGMA busy_timeout = {_WRITE_WAIT}")
        try:
            with self._connection:
                self._connection.execute("BEGIN EXCLUSIVE")
                self._connection.executemany(
                    f"INSERT OR REPLACE INTO results ({_COLUMNS}) VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
                    self._waiting.values(),
                )
        except sqlite3.OperationalError as error:
            if not error.sqlite_errorname.startswith("SQLITE_BUSY"):
                raise
            return False
        finally:
            self._connection.execute(f"PRAGMA busy_timeout = {_READ_WAIT}")
        for file in self._files:
            with contextlib.suppress(OSError):  # another study may share the folder
                file.unlink()
                file.parent.rmdir()
        self._waiting, self._files = {}, []
        return True


def _read_waiting(file: Path) -> list[_Record]:
    try:
        return [_Record(*values) for values in json.loads(file.read_bytes())]
    except (OSError, ValueError, TypeError):  # moved in by another study, or damaged: at worst it is computed again
        return []


@contextlib.contextmanager
def open_store(path: str | PathLike[str] | None, solver: str, analysis: str, job: Job) -> Iterator[Store]:
    """Open or create the file. With no path, SQLite uses a temporary one."""
    try:
        if path is not None:
            path = Path(path).absolute()
            path.parent.mkdir(parents=True, exist_ok=True)
        # The default rollback journal, unlike WAL, works on the network file systems of clusters.
        with contextlib.closing(sqlite3.connect(path or "", timeout=_READ_WAIT / 1000)) as connection:
            _prepare(connection, path)
            store = Store(connection, path, solver, analysis, job)
            yield store
            store.finish()
    except (sqlite3.Error, FileExistsError, NotADirectoryError, PermissionError) as error:
        raise InputError(f"Cannot use {path or 'a temporary file'} as the study's store: {error}.") from None


def _prepare(connection: sqlite3.Connection, path: Path | None) -> None:
    if _is_new(connection):
        with connection:
            connection.execute("BEGIN IMMEDIATE")
            if _is_new(connection):  # two studies may open a new file at once
                connection.execute(_SCHEMA)
                connection.execute(f"PRAGMA application_id = {_APPLICATION_ID}")
                connection.execute(f"PRAGMA user_version = {FORMAT}")
    if _pragma(connection, "application_id") != _APPLICATION_ID:
        raise InputError(f"{path} is another program's database, not a footslope store. Choose another file.")
    if (version := _pragma(connection, "user_version")) > FORMAT:
        raise InputError(f"{path} has store format {version}, and this footslope reads up to {FORMAT}. Upgrade it.")


def _is_new(connection: sqlite3.Connection) -> bool:
    return (
        not _pragma(connection, "application_id") and not connection.execute("SELECT 1 FROM sqlite_master").fetchall()
    )


def _pragma(connection: sqlite3.Connection, name: str) -> int:
    return connection.execute(f"PRAGMA {name}").fetchone()[0]
