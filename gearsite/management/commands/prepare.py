from typing import Any

from django.core.management import call_command
from django.core.management.base import BaseCommand
from django.db import connection

# Any number that nothing else in the database locks on.
LOCK = 306_307


class Command(BaseCommand):
    help = "Migrate the database, and load the reference data if it changed. Safe to repeat."

    def handle(self, *args: Any, **options: Any) -> None:
        shared = connection.vendor == "postgresql"
        if shared:
            # Servers that start together take turns.
            connection.cursor().execute("SELECT pg_advisory_lock(%s)", [LOCK])
        call_command("migrate", interactive=False, verbosity=0)
        call_command("load_fixtures", if_changed=True, verbosity=options["verbosity"])
        if shared:
            connection.cursor().execute("SELECT pg_advisory_unlock(%s)", [LOCK])
