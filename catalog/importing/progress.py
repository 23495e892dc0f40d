"""How far a long step has come, where every worker and replica can see it.

The step's own transaction shows nothing until it commits, so progress goes through a second
connection. SQLite allows one writer to a file, so there it goes to a second file beside the first.
"""

import contextlib
import threading
import time
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from django.db import DatabaseError, connections

from catalog.models import ImportProgress

BEAT_SECONDS = 0.5
# After this long a silence, the process that ran the step is taken for dead.
SILENCE_SECONDS = 30
_TABLE = ImportProgress._meta.db_table


@dataclass
class Progress:
    """A `total` of zero is not known."""

    stage: str = "Starting"
    done: int = 0
    total: int = 0
    interrupted: bool = False

    def begin(self, stage: str, total: int = 0) -> None:
        self.stage, self.done, self.total = stage, 0, total

    def advance(self, count: int) -> None:
        self.done += count


@contextlib.contextmanager
def _side_cursor() -> Iterator[Any]:
    side = connections.create_connection("default")
    if side.vendor == "sqlite":
        name = f"{side.settings_dict['NAME']}-progress"
        # Plain locking: for a file opened this briefly, turning on WAL would itself be the race.
        side.settings_dict = side.settings_dict | {"NAME": name, "OPTIONS": {"timeout": 20}}
    with contextlib.closing(side), side.cursor() as cursor:
        if side.vendor == "sqlite":
            cursor.execute("PRAGMA synchronous = OFF")
            cursor.execute(
                f"CREATE TABLE IF NOT EXISTS {_TABLE} "
                "(record_id integer PRIMARY KEY, stage, done, total, heard_at)"
            )
        yield cursor


def progress_of(record_id: int) -> Progress | None:
    """None unless a step is running on this import, or died while it ran."""
    with _side_cursor() as cursor:
        cursor.execute(
            f"SELECT stage, done, total, heard_at FROM {_TABLE} WHERE record_id = %s", [record_id]
        )
        row = cursor.fetchone()
    if row is None:
        return None
    stage, done, total, heard_at = row
    return Progress(stage, done, total, interrupted=time.time() - heard_at > SILENCE_SECONDS)


def claim(record_id: int) -> bool:
    """Mark an import as being worked on. False if a living process has done so already."""
    now = time.time()
    with _side_cursor() as cursor:
        cursor.execute(
            f"DELETE FROM {_TABLE} WHERE record_id = %s AND heard_at < %s",
            [record_id, now - SILENCE_SECONDS],
        )
        cursor.execute(
            f"INSERT INTO {_TABLE} (record_id, stage, done, total, heard_at) "
            "VALUES (%s, %s, 0, 0, %s) ON CONFLICT DO NOTHING",
            [record_id, Progress.stage, now],
        )
        return bool(cursor.rowcount)


@contextlib.contextmanager
def published(record_id: int) -> Iterator[Progress]:
    """Publish a claimed import's progress until the block ends, then give up the claim."""
    progress, finished = Progress(), threading.Event()

    def beat() -> None:
        while not finished.wait(BEAT_SECONDS):
            # A missed beat only delays the progress bar.
            with contextlib.suppress(DatabaseError), _side_cursor() as cursor:
                cursor.execute(
                    f"UPDATE {_TABLE} SET stage = %s, done = %s, total = %s, heard_at = %s "
                    "WHERE record_id = %s",
                    [progress.stage, progress.done, progress.total, time.time(), record_id],
                )

    heart = threading.Thread(target=beat, daemon=True)
    heart.start()
    try:
        yield progress
    finally:
        finished.set()
        heart.join()
        with _side_cursor() as cursor:
            cursor.execute(f"DELETE FROM {_TABLE} WHERE record_id = %s", [record_id])
