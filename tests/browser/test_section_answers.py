from playwright.sync_api import expect

from tests.browser.driving import settle


def test_the_heading_follows_the_section_and_the_row_stays_under_the_pointer(server, visit):
    page = visit(server.url)
    heading, first = page.locator("h3"), page.get_by_role("radio", name="Plan", exact=True)
    top = first.bounding_box()["y"]
    for section, words in {
        "Plot plan": "no plot plan yet",
        "Risk by unit": "knocked on most often",
        "Edit units": "The study has 16 units",
    }.items():
        page.get_by_role("radio", name=section).click()
        expect(heading).to_contain_text(words)
        settle(page)
        assert abs(first.bounding_box()["y"] - top) < 1
