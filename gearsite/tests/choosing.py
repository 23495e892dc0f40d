"""Which tests a run takes, and in what order. It goes by what a test uses, never by its name."""

import gc
import subprocess

import pytest

SLOW_FIXTURES = {"browser", "live_server", "postgres", "processes", "queue_worker"}
SLOW_MARKERS = {"slow", "own_databases", "hypothesis"}
# A test that starts a site of its own needs a folder for it, and may ask for PostgreSQL.
DATABASE_FIXTURES = {"db", "transactional_db", "live_server", "django_db_setup", "tmp_path"}


def pytest_addoption(parser):
    parser.addoption("--quick", action="store_true", help="leave out the tests that take long")


def pytest_configure(config):
    config.addinivalue_line("markers", "slow: takes half a second or so; --quick leaves it out")


@pytest.hookimpl(wrapper=True)
def pytest_collection():
    """What is imported here is never garbage, and to keep looking through it slows every test."""
    gc.disable()
    try:
        return (yield)
    finally:
        gc.freeze()
        gc.enable()


def _markers(test):
    return {marker.name for marker in test.iter_markers()}


def _is_quick(test):
    if SLOW_FIXTURES & set(test.fixturenames) or SLOW_MARKERS & _markers(test):
        return False
    # Hypothesis marks a test that it wraps, but not one that uses `given` inside.
    return not (isinstance(test, pytest.Function) and "given" in test.function.__code__.co_names)


def _may_differ_on_postgres(test):
    markers = _markers(test)
    uses_database = "django_db" in markers or DATABASE_FIXTURES & set(test.fixturenames)
    return uses_database and "own_databases" not in markers


@pytest.hookimpl(trylast=True)
def pytest_collection_modifyitems(config, items):
    for option, is_wanted in (("--quick", _is_quick), ("--postgres", _may_differ_on_postgres)):
        if config.getoption(option):
            config.hook.pytest_deselected(items=[each for each in items if not is_wanted(each)])
            items[:] = filter(is_wanted, items)
    # The tests of the whole site are the longest. Begun last, they would leave workers idle.
    items.sort(key=lambda test: (not test.nodeid.startswith("gearsite/"), test.path))


@pytest.fixture(scope="session", autouse=True)
def _no_other_process_when_quick(request):
    """A test that starts a server or sets a PDF shows it only then, so it is stopped there."""

    def stop(*arguments, **options):
        pytest.skip("it starts another process")

    with pytest.MonkeyPatch.context() as patch:
        if request.config.getoption("--quick"):
            patch.setattr(subprocess.Popen, "_execute_child", stop)
        yield
