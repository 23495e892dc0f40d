"""The `gearsite` command: Django's management commands with the settings already chosen."""

import importlib
import os
import sys

from django.core.exceptions import ImproperlyConfigured
from django.core.management import execute_from_command_line
from django.db import OperationalError

from gearsite import __version__


def main() -> None:
    if sys.argv[1:] in (["--version"], ["version"]):
        print(__version__)
        return
    os.environ["DJANGO_SETTINGS_MODULE"] = "gearsite.settings"
    try:
        # Loaded first, because Django's own report of a bad setting is a page of traceback.
        importlib.import_module("gearsite.settings")
        execute_from_command_line(sys.argv)
    except ImproperlyConfigured as error:
        sys.exit(str(error))
    except OperationalError as error:
        if "--traceback" in sys.argv:
            raise
        sys.exit(f"The database is unavailable, or needs `gearsite prepare`: {error}")
