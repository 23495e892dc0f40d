"""Fixtures shared by every app's tests."""

import os
import shutil
import threading
from unittest import mock

import pytest
from axe_playwright_python.sync_playwright import Axe
from django.contrib.auth.models import Group, User
from django.core.management import call_command
from django.test import TransactionTestCase
from hypothesis import HealthCheck
from hypothesis import settings as hypothesis_settings
from playwright.sync_api import sync_playwright
from rest_framework.test import APIClient

from catalog.queueing.worker import QueueWorker
from gearsite.groups import PROCUREMENT
from gearsite.models import ApiToken
from gearsite.tests import pristine
from gearsite.tests import processes as process_module

hypothesis_settings.register_profile(
    "gearsite",
    deadline=None,
    derandomize=True,
    database=None,
    suppress_health_check=[HealthCheck.function_scoped_fixture, HealthCheck.too_slow],
)
hypothesis_settings.load_profile("gearsite")

PASSWORD = "involute-flank-20"
PHONE = {"width": 375, "height": 740}
DESKTOP = {"width": 1280, "height": 900}


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item):
    report = yield
    if report.skipped and os.environ.get("CI") and not item.config.getoption("--quick"):
        report.outcome = "failed"
        report.longrepr = f"A skip is a failure in CI: {report.longrepr}"
    return report


@pytest.fixture(scope="session")
def django_db_setup(django_db_setup, django_db_blocker):
    """Every test finds the reference data, even after one with real transactions."""
    with django_db_blocker.unblock():
        call_command("load_fixtures", verbosity=0)
        put_back = pristine.keep()
    # Django would empty the tables, and loading them again takes longer than most tests.
    with mock.patch.object(TransactionTestCase, "_fixture_teardown", side_effect=put_back):
        yield


@pytest.fixture(autouse=True)
def _quick_passwords(settings):
    settings.PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]


@pytest.fixture(autouse=True)
def _static_files_on_demand(settings):
    """Or WhiteNoise would index them all for each test client. Real servers still do."""
    settings.WHITENOISE_AUTOREFRESH = True


@pytest.fixture
def api(db):
    return APIClient()


@pytest.fixture
def password():
    return PASSWORD


@pytest.fixture
def user(db, _quick_passwords):
    """Someone with an account and no permissions."""
    return User.objects.create_user("engineer", password=PASSWORD)


@pytest.fixture
def buyer(db, _quick_passwords):
    """A member of Procurement."""
    member = User.objects.create_user("buyer", password=PASSWORD)
    member.groups.add(Group.objects.get(name=PROCUREMENT))
    return member


@pytest.fixture
def api_as(db):
    """Makes an API client that sends a user's token."""

    def client_of(account):
        token = ApiToken.issue(account, "tests")
        return APIClient(enforce_csrf_checks=True, headers={"Authorization": f"Token {token}"})

    return client_of


@pytest.fixture
def sign_in(page):
    """Signs the browser tab in as a user."""

    def as_user(account):
        page.goto("/sign-in/?next=/account/")
        page.get_by_label("Username").fill(account.username)
        page.get_by_label("Password").fill(PASSWORD)
        page.get_by_role("button", name="Sign in").click()
        page.wait_for_url("**/account/")

    return as_user


@pytest.fixture
def queue_worker(transactional_db):
    """A worker in a thread, for as long as the test runs."""
    worker = QueueWorker()
    thread = threading.Thread(target=worker.work)
    thread.start()
    yield worker
    worker.stopping.set()
    thread.join()


@pytest.fixture(scope="session")
def processes():
    """`Server`, `manage` and the rest, for apps that may not import from `gearsite`."""
    return process_module


@pytest.fixture(scope="session")
def postgres():
    if not process_module.PostgresCluster.available():
        pytest.skip("PostgreSQL is not installed")
    with process_module.PostgresCluster() as cluster:
        yield cluster


@pytest.fixture(scope="session")
def browser():
    program = next(filter(None, map(shutil.which, ("chromium", "chromium-browser"))), None)
    if program is None:
        pytest.skip("Chromium is not installed")
    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=program, args=["--disable-quic"])
        yield chromium
        chromium.close()


@pytest.fixture
def page(browser, live_server):
    """A browser tab on the site. A script error or a CSP violation fails the test."""
    context = browser.new_context(base_url=live_server.url, viewport=DESKTOP)
    tab = context.new_page()
    faults = []
    tab.on("pageerror", lambda error: faults.append(str(error)))
    tab.on("console", lambda line: "Content Security" in line.text and faults.append(line.text))
    yield tab
    context.close()
    assert faults == []


@pytest.fixture
def assert_accessible():
    """Check the open page with axe-core, at desktop width and on a phone, which it must fit."""

    def check(tab):
        for viewport in (PHONE, DESKTOP):
            tab.set_viewport_size(viewport)
            # Preloading would fetch the style sheets from a script.
            results = Axe().run(tab, options={"resultTypes": ["violations"], "preload": False})
            assert results.violations_count == 0, f"{tab.url}\n{results.generate_report()}"
            width = tab.evaluate("document.documentElement.scrollWidth")
            assert width <= viewport["width"], f"{tab.url} is {width} px wide"

    return check
