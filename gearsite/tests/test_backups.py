"""Backup and restore, the move from SQLite to PostgreSQL, and upgrades."""

import gzip
import json
import subprocess
from pathlib import Path

import pytest

from gearsite.tests.deployment import PASSWORD, Caller, make_buyer
from gearsite.tests.processes import MANAGE, Server, manage, site_environment

pytestmark = pytest.mark.own_databases

FIRST_FORMAT = Path(__file__).with_name("backup-format-1.gz")
LIST = 'number,module,teeth,price,currency,description\nPeña-1,2,20,9.4001,EUR,"=1+1, ""so"""\n'
OWN_CHANGES = """
from catalog.models import Material, Part
from catalog.tests.importing.lists import CLEAN, pending
Material.objects.create(slug="ours", name="Our steel", sb_mpa=150.125, sc_mpa=11)
Part.objects.filter(number="S2020B").update(price="12.5", currency="GBP", weight_kg=0.5)
pending(CLEAN)
"""


def fill(environment):
    """Gives an installation a user, parts, prices, a material, imports and a design."""
    with Server(environment) as server:
        token = make_buyer(environment)
        caller = Caller(server.port, headers={"Authorization": f"Token {token}"})
        assert caller.import_list("Søn", LIST).status == 201
        assert caller.save_design("Peña & Søn").status == 201
    manage(environment, "shell", "-v0", "-c", OWN_CHANGES)
    return token


def seen_through_the_api(environment, token):
    with Server(environment) as server:
        caller = Caller(
            server.port, headers={"Authorization": f"Token {token}", "Host": "localhost"}
        )
        routes = (
            "designs/1/",
            "imports/",
            "imports/1/changes/",
            "materials/",
            "parts/?price_min=0",
        )
        answers = {route: caller.get(f"/api/v1/{route}") for route in routes}
    assert {each.status for each in answers.values()} == {200}
    return {route: answer.json() for route, answer in answers.items()}


def contents(path):
    return [json.loads(line) for line in gzip.decompress(path.read_bytes()).splitlines()]


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    folder = tmp_path_factory.mktemp("original")
    environment = site_environment(folder)
    token = fill(environment)
    manage(environment, "backup", folder / "site.jsonl.gz")
    return environment, token, folder / "site.jsonl.gz"


@pytest.mark.parametrize("engine", ["sqlite", "postgresql"])
def test_a_restore_is_whole(original, tmp_path, request, engine):
    source, token, backup = original
    url = request.getfixturevalue("postgres").new_database() if engine == "postgresql" else None
    restored = site_environment(tmp_path, url)
    manage(restored, "restore", backup)

    manage(restored, "backup", tmp_path / "again.gz")
    assert contents(tmp_path / "again.gz") == contents(backup)
    seen = seen_through_the_api(restored, token)
    assert seen == seen_through_the_api(source, token)
    assert [each["price"] for each in seen["parts/?price_min=0"]["results"]] == [12.5, 9.4001]

    signs_in = f"assert User.objects.get().check_password({PASSWORD!r})"
    manage(restored, "shell", "-c", signs_in)
    with Server(restored) as server:
        caller = Caller(server.port, headers={"Authorization": f"Token {token}"})
        assert caller.save_design("next").json()["id"] == 2
        assert caller.post("/api/v1/imports/2/accept/", {}).status == 200


def test_a_backup_goes_through_pipes(original, tmp_path):
    piped = subprocess.run(
        [*MANAGE, "backup", "-"], env=original[0], capture_output=True, check=True
    )
    restored = site_environment(tmp_path)
    subprocess.run([*MANAGE, "restore", "-"], env=restored, input=piped.stdout, check=True)
    assert seen_through_the_api(restored, original[1])["designs/1/"]["name"] == "Peña & Søn"


def test_a_restore_never_overwrites(original):
    done = manage(original[0], "restore", original[2], check=False)
    assert (done.returncode, "already has tables" in done.stderr) == (1, True)
    assert original[2].stat().st_mode & 0o077 == 0


def test_a_damaged_or_later_backup_is_refused_before_anything_is_written(original, tmp_path):
    whole, target = original[2].read_bytes(), site_environment(tmp_path / "site")
    later = gzip.decompress(whole).replace(b'"migrations":[', b'"migrations":[["catalog","9999"],')
    for content, words in (
        (whole[: len(whole) // 2], "not a whole"),
        (gzip.compress(b"\n".join(gzip.decompress(whole).splitlines()[:-1])), "not a whole"),
        (b"number,module\n", "not a whole"),
        (gzip.compress(later), "later release"),
    ):
        (tmp_path / "bad.gz").write_bytes(content)
        assert words in manage(target, "restore", tmp_path / "bad.gz", check=False).stderr
    manage(target, "restore", original[2])


def test_a_backup_in_the_first_format_still_restores(tmp_path):
    """It holds no rating tables, so this also shows that a restore ends with an upgrade."""
    restored = site_environment(tmp_path)
    manage(restored, "restore", FIRST_FORMAT)
    script = (
        "from django.contrib.auth.models import User; from gearsite.models import ApiToken;"
        "print(ApiToken.issue(User.objects.get(), 'tests'))"
    )
    token = manage(restored, "shell", "-v0", "-c", script).stdout.strip()
    seen = seen_through_the_api(restored, token)
    assert seen["designs/1/"]["name"] == "Peña & Søn"
    assert seen["imports/"]["count"] == 2
    assert [each["number"] for each in seen["parts/?price_min=0"]["results"]] == [
        "S2020B",
        "Peña-1",
    ]


def test_an_upgrade_reloads_the_fixtures_and_keeps_what_users_stored(original, tmp_path):
    site = site_environment(tmp_path)
    manage(site, "restore", original[2])
    upgrade = f"""
import pathlib, shutil
from django.conf import settings
from django.core.management import call_command
folder = pathlib.Path(shutil.copytree(settings.REFERENCE_DATA_DIR, {str(tmp_path / "next")!r}))
parts = folder / "cross-morse-parts.csv"
lines = [line.split(",") for line in parts.read_text().splitlines()]
for line in lines[1:]:
    line[lines[0].index("weight_kg")] = "77"
parts.write_text("\\n".join(map(",".join, lines)))
settings.REFERENCE_DATA_DIR = folder
call_command("prepare", verbosity=0)
from catalog.models import Material, Part
print([Part.objects.get(number=each).weight_kg for each in ("S2020B", "S2021B", "Peña-1")])
print(sorted(map(float, Part.objects.exclude(price=None).values_list("price", flat=True))))
print(Material.objects.get(slug="ours").sb_mpa)
"""
    printed = manage(site, "shell", "-v0", "-c", upgrade).stdout.splitlines()
    assert printed == ["[0.5, 77.0, None]", "[9.4001, 12.5]", "150.125"]
