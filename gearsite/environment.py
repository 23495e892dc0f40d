"""What the settings take from the environment and the data folder."""

import contextlib
import os
import secrets
import tempfile
from pathlib import Path
from typing import Any

import dj_database_url
import platformdirs
from django.core.exceptions import ImproperlyConfigured


def flag(name: str) -> bool:
    value = os.environ.get(name, "").strip().lower()
    if value in ("1", "true", "yes", "on"):
        return True
    if value in ("", "0", "false", "no", "off"):
        return False
    raise ImproperlyConfigured(f"{name} must be true or false, not {value!r}.")


def data_dir() -> Path:
    folder = Path(os.environ.get("GEARSITE_DATA_DIR") or platformdirs.user_data_dir("gearsite"))
    folder = folder.expanduser().resolve()
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    return folder


def secret_key() -> str:
    """The key from the environment, or one generated once and kept in the data folder."""
    if given := os.environ.get("GEARSITE_SECRET_KEY"):
        return given
    path = data_dir() / "secret_key"
    if not path.exists():
        # Linking a finished file means that processes starting together agree on one key.
        with tempfile.NamedTemporaryFile("w", dir=path.parent) as draft:
            draft.write(secrets.token_urlsafe(50))
            draft.flush()
            with contextlib.suppress(FileExistsError):
                os.link(draft.name, path)
    return path.read_text().strip()


def database() -> dict[str, Any]:
    if url := os.environ.get("DATABASE_URL"):
        return dict(dj_database_url.parse(url, conn_max_age=600, conn_health_checks=True))
    return {
        "ENGINE": "django.db.backends.sqlite3",
        "NAME": data_dir() / "gearsite.sqlite3",
        "CONN_MAX_AGE": 600,
        "OPTIONS": {
            # Writers queue for the lock up front; a deferred upgrade would fail at once.
            "transaction_mode": "IMMEDIATE",
            "timeout": 120,
            "init_command": "PRAGMA journal_mode=WAL",
        },
        "TEST": {"NAME": data_dir() / "test.sqlite3"},
    }
