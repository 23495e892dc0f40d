"""Every page passes axe-core, fits a phone, and can be worked by keyboard."""

from urllib.parse import urlencode

import pytest
from django.urls import reverse

from catalog.models import Material, Part
from gearsite.tests.test_access_matrix import NAMES, ROUTES, given, line_for

# Numbers each control that is in sight, so that the ones which Tab reaches can be ticked off.
MARK_CONTROLS = """() => {
    const kinds = "a[href], button, input, select, textarea, summary";
    const controls = [...document.querySelectorAll(kinds)]
        .filter(each => each.checkVisibility({visibilityProperty: true}) && !each.disabled)
        .filter(each => each.type != "radio" || each.checked)
        // In the API docs, a second button that does what its row's first one does.
        .filter(each => !each.matches(".opblock-control-arrow"));
    window.unreached = new Set(controls);
    addEventListener("focusin", event => unreached.delete(event.target));
    unreached.delete(document.activeElement);
    return controls.length;
}"""
UNREACHED = "[...unreached].map(each => each.outerHTML.slice(0, 100))"


def assert_works_by_keyboard(page):
    count = page.evaluate(MARK_CONTROLS)
    for _ in range(count // 20 + 3):
        for _ in range(20):
            page.keyboard.press("Tab")
        if not page.evaluate("unreached.size"):
            break
    assert page.evaluate(UNREACHED) == [], page.url


def test_every_page_of_the_site(page, sign_in, buyer, assert_accessible):
    page.goto("/sign-in/")
    assert_accessible(page)
    assert_works_by_keyboard(page)
    sign_in(buyer)
    seen = []
    for name in NAMES:
        route = line_for(name, ROUTES)
        if route.body is not None or name.startswith("api:"):
            continue
        address = (
            f"{reverse(name, args=route.arguments(buyer))}?{urlencode(given(route.query), True)}"
        )
        if page.request.get(address).headers["content-type"].startswith("text/html"):
            assert page.goto(address).ok
            assert_accessible(page)
            assert_works_by_keyboard(page)
            seen.append(name)
    assert {"select", "check", "parts", "imports", "account"} <= set(seen)
    assert page.goto("/no-such-page").status == 404
    assert_accessible(page)


def test_the_api_docs(page, assert_accessible):
    page.goto("/api/v1/docs/")
    page.get_by_text("/api/v1/selections/paes/").wait_for()
    assert_accessible(page)
    assert_works_by_keyboard(page)
    page.get_by_text("/api/v1/selections/paes/").click()
    page.get_by_role("button", name="Try it out").click()
    with page.expect_response("**/selections/paes/") as sent:
        page.get_by_role("button", name="Execute").click()
    assert sent.value.json()["recommended"]["rating_w"] == 2366


@pytest.mark.parametrize("model", [Part, Material])
def test_the_admin_pages_that_buyers_use(page, sign_in, buyer, assert_accessible, model):
    sign_in(buyer)
    listed = f"/admin/catalog/{model._meta.model_name}/"
    for address in (
        "/admin/",
        listed,
        f"{listed}add/",
        f"{listed}{model.objects.first().pk}/change/",
    ):
        assert page.goto(address).ok
        assert_accessible(page)
