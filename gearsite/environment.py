"""What the settings take from the environment and the data folder."""

import contextlib
import os
import re
import secrets
import tempfile
from pathlib import Path
from typing import Any, cast
from urllib.parse import urlsplit

import dj_database_url
import platformdirs
from django.core.exceptions import ImproperlyConfigured

DEFAULT_RATE_LIMIT = "3000/min"
PERIOD_SECONDS = {
    "s": 1,
    "sec": 1,
    "second": 1,
    "min": 60,
    "minute": 60,
    "hour": 3600,
    "day": 86400,
}
SHORTEST_SECRET_KEY = 50


def flag(name: str, default: bool = False) -> bool:
    value = os.environ.get(name, "").strip().lower() or str(default).lower()
    if value in ("1", "true", "yes", "on"):
        return True
    if value in ("0", "false", "no", "off"):
        return False
    raise ImproperlyConfigured(f"{name} must be true or false, not {value!r}.")


def rate_limit() -> tuple[int, int] | None:
    """The most requests from one client, and in how many seconds."""
    value = os.environ.get("GEARSITE_RATE_LIMIT", "").strip().lower() or DEFAULT_RATE_LIMIT
    if value == "off":
        return None
    match = re.fullmatch(r"([1-9][0-9]{0,8}) ?/ ?([a-z]+)", value)
    if not match or match[2] not in PERIOD_SECONDS:
        raise ImproperlyConfigured(
            f"GEARSITE_RATE_LIMIT must be like 600/min, 10/s or 5000/hour, or off; not {value!r}."
        )
    return int(match[1]), PERIOD_SECONDS[match[2]]


def public_url() -> str | None:
    """Setting it makes this a public deployment, which must be given its secrets."""
    url = os.environ.get("GEARSITE_PUBLIC_URL", "").strip().rstrip("/")
    if not url:
        return None
    parts, key, problems = urlsplit(url), os.environ.get("GEARSITE_SECRET_KEY", ""), []
    if parts.scheme != "https" or not parts.hostname or parts.path:
        problems.append("GEARSITE_PUBLIC_URL must be like https://gears.example.com")
    if len(key) < SHORTEST_SECRET_KEY or len(set(key)) < 5:
        problems.append(
            f"GEARSITE_SECRET_KEY must be {SHORTEST_SECRET_KEY} or more random characters"
        )
    if not os.environ.get("DATABASE_URL"):
        problems.append("DATABASE_URL must name the PostgreSQL database")
    if problems:
        raise ImproperlyConfigured(f"A public deployment cannot start: {'; '.join(problems)}.")
    return url


def allowed_hosts(url: str | None) -> list[str]:
    """Loopback always stays in, for health checks."""
    named = os.environ.get("GEARSITE_ALLOWED_HOSTS", "").replace(",", " ").split()
    public = [urlsplit(url).hostname or ""] if url else []
    return [*public, *named, "localhost", "127.0.0.1", "[::1]"]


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
        return _named_database(url)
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


def _named_database(url: str) -> dict[str, Any]:
    if urlsplit(url).scheme not in ("postgres", "postgresql"):
        raise ImproperlyConfigured("DATABASE_URL must be like postgres://user:password@host/name.")
    database = dict(dj_database_url.parse(url, conn_max_age=600, conn_health_checks=True))
    # Without these, a server that has vanished would hang each request instead of failing it.
    patience = {"connect_timeout": 5, "tcp_user_timeout": 15_000}
    return database | {"OPTIONS": patience | cast(dict[str, Any], database.get("OPTIONS", {}))}
