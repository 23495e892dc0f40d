"""The catalogue in a real browser."""

from playwright.sync_api import expect


def test_a_buyer_filters_compares_opens_a_part_and_downloads(page, assert_accessible):
    page.goto("/parts/")
    count = page.get_by_role("status")
    expect(count).to_have_text("616 parts")

    page.get_by_role("checkbox", name="6 (17)", exact=True).check()
    expect(count).to_have_text("17 parts")
    expect(page.get_by_role("checkbox", name="6 (17)", exact=True)).to_be_focused()
    page.get_by_label("Fits a shaft of").fill("130")
    expect(count).to_have_text("2 parts")
    assert page.url.endswith("/parts/?fits_shaft_mm=130&module_mm=6")
    with page.expect_download() as export:
        page.get_by_role("link", name="CSV").click()
    assert len(export.value.path().read_bytes().splitlines()) == 1 + 2

    page.get_by_label("Compare S6040A").check()
    expect(page.get_by_role("button", name="Compare (1)")).to_be_visible()
    assert_accessible(page)
    page.get_by_role("link", name="Clear all").click()
    page.get_by_role("searchbox").press_sequentially("m2 20t")
    expect(count).to_have_text("1 part")
    page.get_by_label("Compare S2020B").check()
    page.get_by_role("button", name="Compare (2)").click()
    expect(page.get_by_role("row", name="Outside diameter")).to_contain_text("252 mm")
    assert_accessible(page)

    page.get_by_role("link", name="S2020B", exact=True).click()
    expect(page.get_by_role("heading", level=1)).to_have_text("Cross+Morse S2020B")
    assert_accessible(page)
    for extension, content in (("svg", b"<svg"), ("dxf", b"LWPOLYLINE")):
        with page.expect_download() as drawing:
            page.get_by_role("link", name=f"Download {extension}").click()
        assert drawing.value.suggested_filename == f"s2020b.{extension}"
        assert content in drawing.value.path().read_bytes()


def test_a_typed_mistake_replaces_the_list_and_back_restores_it(page, assert_accessible):
    page.goto("/parts/?supplier=cross-morse&ordering=-teeth&page=2")
    page.get_by_role("checkbox", name="Compare").first.check()
    expect(page.get_by_role("button", name="Compare (1)")).to_be_visible()
    expect(page.get_by_text("Page 2 of 9")).to_be_visible()

    page.get_by_label("Teeth, from").fill("many")
    expect(page.get_by_role("alert")).to_contain_text("“many” is not a number")
    expect(page.get_by_role("table")).to_have_count(0)
    assert_accessible(page)
    page.get_by_label("Teeth, from").fill("127")
    expect(page.get_by_role("status")).to_have_text("5 parts")
    assert "ordering=-teeth" in page.url
    assert "compare=" in page.url

    page.go_back()
    expect(page.get_by_label("Teeth, from")).to_have_value("many")


def test_the_list_works_without_javascript(browser, live_server):
    with browser.new_context(base_url=live_server.url, java_script_enabled=False) as context:
        tab = context.new_page()
        tab.goto("/parts/")
        tab.get_by_label("Brass").check()
        tab.get_by_role("button", name="Apply filters").click()
        for number in ("GB0.5", "GB1"):
            tab.get_by_label(f"Compare {number}").check()
        tab.get_by_role("button", name="Compare").click()
        expect(tab.get_by_role("row", name="Indicative torque")).to_contain_text("1.25 Nm")


def test_a_worn_gear_leads_to_an_order_code(page, assert_accessible):
    page.goto("/identify/")
    page.get_by_label("Teeth").fill("20")
    page.get_by_label("Outside diameter").fill("43,8")
    page.keyboard.press("Enter")
    expect(page.locator("#answer")).to_have_text("Most likely module 2")
    assert_accessible(page)
    page.get_by_role("link", name="G2-20 hardened", exact=True).click()
    expect(page.locator("#order-code")).to_have_text("G2-20")
    assert_accessible(page)


def test_the_reference_pages(page, assert_accessible):
    page.goto("/parts/")
    for name, text in (("Types", "C2: hub on both"), ("Materials", "Brass"), ("Modules", "7.854")):
        page.get_by_role("link", name=name, exact=True).click()
        expect(page.get_by_role("main")).to_contain_text(text)
        assert_accessible(page)
