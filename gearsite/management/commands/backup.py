import os
import sys
import tempfile
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser

from gearsite.backups import BackupError, write_backup


class Command(BaseCommand):
    help = "Write everything in the database to one file, which SQLite or PostgreSQL can restore."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", help="where to write it, or - for standard output")

    def handle(self, *args: Any, **options: Any) -> None:
        try:
            to_pipe = options["file"] == "-"
            rows = write_backup(sys.stdout.buffer) if to_pipe else _to_file(Path(options["file"]))
        except (BackupError, OSError) as error:
            raise CommandError(str(error)) from None
        self.stderr.write(f"{rows:,} rows backed up.", self.style.SUCCESS)


def _to_file(path: Path) -> int:
    """Readable by its owner only, and under its name only once it is whole."""
    with tempfile.TemporaryDirectory(dir=path.parent) as folder:
        draft = Path(folder) / path.name
        draft.touch(0o600)
        with draft.open("wb") as file:
            rows = write_backup(file)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
    return rows
