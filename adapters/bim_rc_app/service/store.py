"""Jobs in SQLite."""

import sqlite3
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from bim_rc.errors import BimRcError, InputError
from bim_rc_app.service.jobs import Job, State

DATABASE_FORMAT = 1

_SCHEMA = """
CREATE TABLE jobs (
    number INTEGER PRIMARY KEY AUTOINCREMENT,
    id TEXT NOT NULL UNIQUE,
    state TEXT NOT NULL,
    job TEXT NOT NULL
)
"""


class QueueFullError(BimRcError):
    """As many jobs are waiting as the limit allows."""


class JobStore:
    """Holds the database's lock until it is closed, which keeps a second server out of the same folder."""

    def __init__(self, path: Path) -> None:
        self._lock = threading.RLock()
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            self._database = sqlite3.connect(path, timeout=1.0, check_same_thread=False)
        except (OSError, sqlite3.Error) as error:
            raise InputError(f"cannot keep jobs in {path.parent}: {error}") from None
        try:
            self._prepare()
        except (InputError, sqlite3.Error) as error:
            self._database.close()
            busy = isinstance(error, sqlite3.Error) and error.sqlite_errorcode == sqlite3.SQLITE_BUSY
            cause = "another server is using it" if busy else error
            raise InputError(f"cannot keep jobs in {path}: {cause}") from None

    def _prepare(self) -> None:
        self._database.execute("PRAGMA locking_mode = EXCLUSIVE")
        with self._transaction() as database:
            database.execute("BEGIN EXCLUSIVE")
            (found,) = database.execute("PRAGMA user_version").fetchone()
            if found > DATABASE_FORMAT:
                raise InputError(
                    f"it has format {found}, and this bim-rc reads up to {DATABASE_FORMAT}: upgrade bim-rc"
                )
            if found == 0:
                database.execute(_SCHEMA)
                database.execute(f"PRAGMA user_version = {DATABASE_FORMAT}")

    def close(self) -> None:
        with self._lock:
            self._database.close()

    def add(self, job: Job, queue_limit: int) -> None:
        with self._transaction() as database:
            self.require_room(queue_limit)
            row = (job.id, job.state, job.model_dump_json())
            database.execute("INSERT INTO jobs (id, state, job) VALUES (?, ?, ?)", row)

    def require_room(self, queue_limit: int) -> None:
        if self.count("queued") >= queue_limit:
            raise QueueFullError(f"the queue is full with {queue_limit} waiting: try again later")

    def get(self, job_id: str) -> Job | None:
        return next(iter(self._select("WHERE id = ?", job_id)), None)

    def newest(self, state: State | None, limit: int, offset: int) -> list[Job]:
        clause = "WHERE state = coalesce(?, state) ORDER BY number DESC LIMIT ? OFFSET ?"
        return self._select(clause, state, limit, offset)

    def count(self, state: State | None) -> int:
        with self._lock:
            query = "SELECT count(*) FROM jobs WHERE state = coalesce(?, state)"
            return int(self._database.execute(query, (state,)).fetchone()[0])

    def ids(self) -> set[str]:
        with self._lock:
            return {job_id for (job_id,) in self._database.execute("SELECT id FROM jobs")}

    def update(self, job_id: str, while_in: tuple[State, ...], **changes: Any) -> Job | None:
        """Changes a job that is still in one of these states. None when it is not, or is gone."""
        with self._transaction() as database:
            job = self.get(job_id)
            if job is None or job.state not in while_in:
                return None
            job = job.model_copy(update=changes)
            row = (job.state, job.model_dump_json(), job_id)
            database.execute("UPDATE jobs SET state = ?, job = ? WHERE id = ?", row)
            return job

    def claim(self) -> Job | None:
        """Marks the job that has waited longest as running."""
        with self._lock:
            for job in self._select("WHERE state = 'queued' ORDER BY number LIMIT 1"):
                return self.update(job.id, ("queued",), state="running", stage="Starting")
            return None

    def requeue_interrupted(self) -> None:
        for job in self._select("WHERE state = 'running'"):
            self.update(job.id, ("running",), state="queued", stage="", progress=0.0)

    def delete(self, job_id: str) -> None:
        with self._transaction() as database:
            database.execute("DELETE FROM jobs WHERE id = ?", (job_id,))

    def _select(self, clause: str, *values: object) -> list[Job]:
        with self._lock:
            rows = self._database.execute(f"SELECT job FROM jobs {clause}", values).fetchall()
        return [Job.model_validate_json(text) for (text,) in rows]

    @contextmanager
    def _transaction(self) -> Iterator[sqlite3.Connection]:
        with self._lock, self._database:
            yield self._database
