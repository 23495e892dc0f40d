import shutil
import sys
import tempfile
from pathlib import Path
from typing import IO, Any

from django.core.management import call_command
from django.core.management.base import BaseCommand, CommandError, CommandParser

from gearsite.backups import BackupError, restore_backup


class Command(BaseCommand):
    help = "Fill a new, empty database from a backup, and bring it up to this release."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", help="a file from `backup`, or - for standard input")

    def handle(self, *args: Any, **options: Any) -> None:
        try:
            with _opened(options["file"]) as file:
                restore_backup(file)
        except (BackupError, OSError) as error:
            raise CommandError(str(error)) from None
        call_command("prepare", verbosity=0)
        self.stdout.write("Restored.")


def _opened(name: str) -> IO[bytes]:
    if name != "-":
        return Path(name).open("rb")
    # A backup is read twice, and a pipe only once.
    copy = tempfile.TemporaryFile()  # noqa: SIM115
    shutil.copyfileobj(sys.stdin.buffer, copy)
    return copy
