"""Whatever a release offered to programs is still offered, and taking it away is noticed."""

import copy
import json
import shutil

import pytest

from gearsite.tests.processes import PROJECT_DIR
from gearsite.tests.promises import RELEASES, python_names, routes, visitor

each_release = pytest.mark.parametrize("release", RELEASES, ids=lambda folder: folder.name)


def promised(name, release=RELEASES[0]):
    return json.loads((release / name).read_text())


@pytest.fixture(scope="module")
def described(django_db_setup, django_db_blocker):
    with django_db_blocker.unblock():
        return json.loads(json.dumps(visitor.describe(), default=str))


@each_release
def test_python_names_and_arguments_are_kept(release):
    assert python_names.broken(promised("python.json", release), PROJECT_DIR) == []


@pytest.mark.slow
@each_release
def test_routes_and_fields_are_kept(release, described):
    assert routes.broken(promised("api.json", release), routes.offered(described["schema"])) == []


@pytest.mark.slow
@each_release
def test_addresses_and_flags_are_kept(release, described):
    names = (release / "addresses-and-flags.txt").read_text().splitlines()
    assert [each for each in names if each not in described["names"]] == []


@pytest.mark.slow
def test_taking_a_released_function_or_argument_away_is_noticed(tmp_path):
    for package in python_names.PACKAGES:
        left_out = shutil.ignore_patterns("tests", "migrations", "__pycache__")
        shutil.copytree(PROJECT_DIR / package, tmp_path / package, ignore=left_out)
    for name, old, new in (
        ("catalog/working.py", "def figure(", "def figure_of("),
        ("catalog/working.py", 'field: str = "", ', ""),
        ("ratings/requests.py", "def read_geometry(data: Any", "def read_geometry(data, tables"),
    ):
        (tmp_path / name).write_text((tmp_path / name).read_text().replace(old, new))
    assert python_names.broken(promised("python.json"), tmp_path) == [
        "catalog.working.Refusal.__init__ has moved its argument code",
        "catalog.working.Refusal.__init__ no longer takes field",
        "catalog.working.figure is gone",
        "ratings.requests.read_geometry now needs tables",
    ]


BEFORE = """
from dataclasses import dataclass
from math import pi
LIMIT = 1
def rate(pair, rpm=1, *, hot=False): ...
@dataclass
class Pair:
    teeth: int
    shift: float = 0
"""


@pytest.mark.parametrize(
    ("old", "new", "faults"),
    [
        ("LIMIT = 1", "LIMIT = 2", []),
        ("from math import pi", "", []),
        ("def rate(pair, rpm=1, *, hot=False): ...", "from catalog.moved import rate", []),
        ("rpm=1, *", "rpm=1, life=2, *", []),
        ("LIMIT = 1", "", ["catalog.LIMIT is gone"]),
        ("rpm=1", "rpm", ["catalog.rate now needs rpm"]),
        (", *, hot=False", "", ["catalog.rate no longer takes hot"]),
        ("rpm=1, *", "*, rpm=1", ["catalog.rate has moved its argument rpm"]),
        (
            "    shift",
            "    hand: str = ''\n    shift",
            ["catalog.Pair.__init__ has moved its argument shift"],
        ),
    ],
)
def test_what_counts_as_a_break_in_python(tmp_path, old, new, faults):
    for package in python_names.PACKAGES:
        (tmp_path / package).mkdir()
        (tmp_path / package / "__init__.py").touch()
    source = tmp_path / "catalog" / "__init__.py"
    source.write_text(BEFORE)
    before = python_names.offered(tmp_path)
    source.write_text(BEFORE.replace(old, new))
    source.with_name("moved.py").write_text(BEFORE)
    assert python_names.broken(before, tmp_path) == faults


@pytest.mark.slow
def test_taking_a_released_route_or_field_away_is_noticed(described):
    schema = copy.deepcopy(described["schema"])
    shapes = schema["components"]["schemas"]
    del schema["paths"]["/api/v1/identify/"]
    del shapes["PaesSelection"]["properties"]["speed_ratio"]
    shapes["PaesSelection"]["properties"]["service_factor"] = {"type": "string"}
    del shapes["PaesRequest"]["properties"]["hunting_tooth"]
    shapes["PaesRequest"]["required"].append("material")
    shapes["PaesRequest"]["properties"]["kind"]["enum"].remove("helical")
    parts = schema["paths"]["/api/v1/parts/"]["get"]
    parts["parameters"] = [each for each in parts["parameters"] if each["name"] != "teeth_min"]
    assert sorted(routes.broken(promised("api.json"), routes.offered(schema))) == [
        "GET /api/v1/parts/ query.teeth_min is gone",
        "POST /api/v1/identify/ is gone",
        "POST /api/v1/selections/paes/ answer.service_factor was number and is string",
        "POST /api/v1/selections/paes/ answer.speed_ratio is gone",
        "POST /api/v1/selections/paes/ request.hunting_tooth is gone",
        "POST /api/v1/selections/paes/ request.kind no longer takes 'helical'",
        "POST /api/v1/selections/paes/ request.material is now required",
    ]


def test_taking_away_a_field_deep_in_an_answer_is_noticed(described):
    schema = copy.deepcopy(described["schema"])
    del schema["components"]["schemas"]["Step"]["properties"]["source"]
    faults = routes.broken(promised("api.json"), routes.offered(schema))
    assert "POST /api/v1/selections/stock/ answer.steps[].source is gone" in faults
