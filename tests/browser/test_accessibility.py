import pytest
from playwright.sync_api import expect

from models.study import load_case
from tests.browser.accessibility import violations
from tests.browser.driving import link, settle
from ui.navigation import REFERENCE, WALK


@pytest.mark.parametrize(("size", "scheme"), [((1280, 720), "light"), ((390, 844), "dark")])
def test_axe_finds_nothing_of_ours_on_any_page(server, visit, size, scheme):
    page = visit(
        link(server, "", load_case("depot").with_what_if(wind_from=90), "depot"), color_scheme=scheme
    )
    page.set_viewport_size({"width": size[0], "height": size[1]})
    pages, found = WALK | REFERENCE, []
    for name, following in zip(pages, [*list(pages.values())[1:], "Plant"], strict=True):
        onwards = page.get_by_test_id("stMain").get_by_role("link", name=f"Next: {following}")
        expect(onwards).to_be_visible()
        if name in WALK:
            expect(page.locator(".picture svg, svg.marks").first).to_be_visible()
        if name == "layout":
            expect(page.get_by_role("button", name="Optimise")).to_be_visible()
        settle(page)
        found += [f"{name}: {one}" for one in violations(page)]
        onwards.press("Enter")
    assert found == []


def test_axe_finds_nothing_of_ours_in_a_phones_open_menu(server, visit):
    page = visit(f"{server.url}/losses")
    page.set_viewport_size({"width": 390, "height": 844})
    page.get_by_role("button", name="Menu and sliders").click()
    page.get_by_role("button", name="Close the menu").click(trial=True)
    assert violations(page) == []


def test_the_document_names_its_language_and_its_main_heading(server, visit):
    page = visit(f"{server.url}/losses?lang=es")
    expect(page.locator("html")).to_have_attribute("lang", "es")
    expect(page.locator("h3")).to_have_attribute("aria-level", "1")
    page.get_by_text("EN", exact=True).click()
    expect(page.locator("html")).to_have_attribute("lang", "en")


def test_a_fault_of_ours_is_reported_even_under_a_rule_that_streamlit_breaks(server, visit):
    page = visit(f"{server.url}/losses")
    page.locator("h3").evaluate("heading => heading.insertAdjacentHTML('afterend', '<li>Astray</li>')")
    assert [found.split(":")[0] for found in violations(page)] == ["listitem"]
