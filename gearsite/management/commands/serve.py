import os
import sys
from typing import Any

from django.conf import settings
from django.core.management import call_command
from django.core.management.base import BaseCommand, CommandError, CommandParser
from django.db import connections

from gearsite.server import run_server


class Command(BaseCommand):
    help = "Migrate, load the reference data if it changed, and serve the site."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--host", default="127.0.0.1")
        parser.add_argument("--port", type=int, default=8000)
        parser.add_argument("--workers", type=int, default=min(4, os.cpu_count() or 1))
        parser.add_argument(
            "--no-prepare", action="store_true", help="for a replica: leave the database as it is"
        )

    def handle(self, *args: Any, **options: Any) -> None:
        host, port, workers = options["host"], options["port"], options["workers"]
        if workers < 1 or not 0 < port < 65536:
            raise CommandError("--workers must be at least 1, and --port from 1 to 65535.")
        if not options["no_prepare"]:
            call_command("prepare")
        # A connection must not be shared with the forked workers.
        connections.close_all()
        address = f"[{host}]" if ":" in host else host
        if host not in ("0.0.0.0", "::"):
            settings.ALLOWED_HOSTS.append(address)
        self.stdout.write(f"Gearsite is at http://{address}:{port}/ (Ctrl+C stops it)")
        sys.stdout.flush()
        run_server(f"{address}:{port}", workers)
