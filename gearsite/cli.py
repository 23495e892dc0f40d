"""The `gearsite` command: Django's management commands with the settings already chosen."""

import os
import sys

from django.core.management import execute_from_command_line

from gearsite import __version__


def main() -> None:
    if sys.argv[1:] in (["--version"], ["version"]):
        print(__version__)
        return
    os.environ["DJANGO_SETTINGS_MODULE"] = "gearsite.settings"
    execute_from_command_line(sys.argv)
