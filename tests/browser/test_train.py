import re

from playwright.sync_api import expect

from models.distillation.assessment import assess
from models.study import load_case
from tests.browser.accessibility import violations
from tests.browser.driving import link, once_drawn, settle


@once_drawn
def assert_the_flowsheet_and_the_sliders_fit(page):
    picture, last = page.locator(".picture"), page.get_by_test_id("stMain").get_by_test_id("stSlider").last
    assert picture.evaluate("one => one.scrollWidth <= one.clientWidth")
    assert last.bounding_box()["y"] + last.bounding_box()["height"] <= 720


def test_a_search_shows_its_progress_stops_and_its_design_goes_on_the_site(server, visit):
    study = load_case("bioethanol")
    assess(study)  # so that the server finds the machine code on disk
    page = visit(link(server, "compare", study, "bioethanol"))
    page.get_by_role("radio", name="Process designs").click()
    expect(page.locator(".picture svg")).to_contain_text("82 stages")
    settle(page)
    assert_the_flowsheet_and_the_sliders_fit(page)
    assert violations(page) == []

    page.get_by_role("button", name="Optimise").click()
    expect(page.get_by_text(re.compile(r"Best of [\d,]+: USD\s1[0-7]"))).to_be_visible()
    page.get_by_role("button", name="Stop").click()
    expect(page.locator("h3")).to_contain_text(re.compile(r"its cost is [\d.]+\s% lower"))
    page.get_by_role("button", name="Put it on the site").click()
    expect(page.get_by_role("button", name="It is on the site")).to_be_disabled()
    settle(page)

    again = visit(page.url)
    again.get_by_role("radio", name="Process designs").click()
    expect(again.get_by_role("button", name="It is on the site")).to_be_disabled()
