"""Installed outside the checkout, the package serves an example with its styles and drawing."""

import os
import re
import shutil
import subprocess
import sys
import sysconfig
import urllib.request
import venv
from html import unescape
from pathlib import Path

import pytest

from gearsite.tests.processes import PROJECT_DIR, Server, site_environment

pytestmark = pytest.mark.own_databases


def run(*command, **options):
    subprocess.run([str(each) for each in command], check=True, capture_output=True, **options)


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    """A repository of the working tree, so that what is tested is what is about to be committed."""
    if not shutil.which("git"):
        pytest.skip("git is not installed")
    folder = tmp_path_factory.mktemp("source") / "gearsite"
    shutil.copytree(PROJECT_DIR, folder, ignore=shutil.ignore_patterns(".*", "__pycache__", "tls"))
    identity = ("-c", "user.name=Tests", "-c", "user.email=tests@example.invalid")
    for arguments in (
        ("init",),
        ("add", "."),
        (*identity, "commit", "--no-gpg-sign", "-m", "Tree"),
    ):
        run("git", *arguments, cwd=folder)
    return folder


def wheel_of(source, folder):
    run(sys.executable, "-m", "build", "--wheel", "--no-isolation", "--outdir", folder, source)
    [wheel] = folder.glob("*.whl")
    return wheel


@pytest.mark.parametrize("origin", ["wheel", "git"])
def test_an_installed_gearsite_serves_an_example(source, tmp_path, origin):
    target = tmp_path / "venv"
    venv.create(target, symlinks=os.name != "nt")
    python = target / "bin" / "python"
    # The dependencies are borrowed, which needs no network. The checkout itself stays out of sight.
    libraries = Path(sysconfig.get_path("purelib", vars={"base": target}))
    (libraries / "dependencies.pth").write_text(sysconfig.get_path("purelib"))
    package = wheel_of(source, tmp_path) if origin == "wheel" else f"git+{source.as_uri()}"
    options = ("--no-deps", "--no-build-isolation", "--no-index", "--ignore-installed")
    run(python, "-m", "pip", "install", *options, package, cwd=tmp_path)
    assert (libraries / "gearsite" / "fixtures").is_dir()
    assert not list(libraries.glob("*/tests"))

    command = (target / "bin" / "gearsite",)
    with Server(site_environment(tmp_path / "data"), command=command, cwd=tmp_path) as server:

        def fetch(address):
            return urllib.request.urlopen(server.url + unescape(address), timeout=60).read()

        page = fetch(re.search(r'href="([^"]+)">PAES 306', fetch("/").decode())[1]).decode()
        assert "Module 2.5, 20 and 40 teeth, 75 mm between centers" in page
        assert "<title>The pair in mesh, to scale</title>" in page
        styles = re.findall(r'rel="stylesheet" href="([^"]+)"', page)
        assert len(styles) >= 3
        assert all(b"{" in fetch(each) for each in styles)
        assert fetch(re.search(r'href="([^"]*report\.pdf[^"]*)"', page)[1]).startswith(b"%PDF")
