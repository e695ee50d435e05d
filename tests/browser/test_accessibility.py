import pytest
from playwright.sync_api import expect

from models.study import load_case
from tests.browser.accessibility import violations
from tests.browser.driving import link
from ui.navigation import REFERENCE, WALK


@pytest.mark.parametrize("name", WALK | REFERENCE)
def test_axe_finds_nothing_of_ours_on_a_light_projector_or_a_dark_phone(server, visit, name):
    page = visit(link(server, name, load_case("depot").with_what_if(wind_from=90), "depot"))
    if name in WALK:
        expect(page.locator(".picture svg, svg.marks").first).to_be_visible()
    assert violations(page) == []
    page.set_viewport_size({"width": 390, "height": 844})
    page.emulate_media(color_scheme="dark")
    expect(page.get_by_test_id("stApp")).to_have_css("color-scheme", "dark")
    expect(page.get_by_role("button", name="Menu and sliders")).to_be_visible()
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
