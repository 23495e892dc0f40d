import os
import platform

import pytest

from gearsite.allocator import keep_freed_memory


@pytest.fixture(autouse=True)
def _untuned(monkeypatch):
    for name in list(os.environ):
        if "MALLOC" in name or "GLIBC" in name:
            monkeypatch.delenv(name)


def test_glibc_accepts_every_setting():
    assert keep_freed_memory() == (platform.libc_ver()[0] == "glibc")


@pytest.mark.parametrize("name", ["MALLOC_ARENA_MAX", "MALLOC_TRIM_THRESHOLD_", "GLIBC_TUNABLES"])
def test_an_operators_own_tuning_is_left_alone(monkeypatch, name):
    monkeypatch.setenv(name, "2")
    assert not keep_freed_memory()


def test_another_c_library_is_left_alone(monkeypatch):
    monkeypatch.setattr(platform, "libc_ver", lambda: ("", ""))
    assert not keep_freed_memory()
