import re
import time

import pytest
from playwright.sync_api import expect

from models.study import load_case
from models.text import lookup, speaking
from tests.browser.driving import headline, link, once_drawn, settle, swipe
from ui.navigation import WALK

SMALL, LARGE = (360, 640), (390, 844)
# A room's strip, above the page, must fit too.
SPARE_PX = 40
DRAG_PX = 50
WORDS = {"en": ("Back", "Menu and sliders", "Next"), "es": ("Atrás", "Menú y controles", "Siguiente")}
PICTURE = ".picture svg[role=group], [data-testid=stVegaLiteChart] svg.marks"


@pytest.fixture
def phone(server, browser):
    contexts = []

    def opened(size, name="", language="en", **what_if):
        viewport = dict(zip(("width", "height"), size, strict=True))
        contexts.append(browser.new_context(viewport=viewport, is_mobile=True, has_touch=True))
        page = contexts[-1].new_page()
        page.set_default_timeout(60_000)
        page.goto(
            f"{link(server, name, load_case('depot').with_what_if(**what_if), 'depot')}&lang={language}"
        )
        settle(page)
        return page

    yield opened
    for context in contexts:
        context.close()


@once_drawn
def assert_whole_on_screen(part, bottom=None):
    size, box = part.page.viewport_size, part.bounding_box()
    assert box and box["x"] >= 0 and box["x"] + box["width"] <= size["width"], part
    assert box["y"] >= 0 and box["y"] + box["height"] <= (bottom or size["height"]), part


def dock_top(page):
    return page.get_by_test_id("stSidebar").bounding_box()["y"]


@once_drawn
def assert_picture_shows(page, name, spare_px):
    assert_whole_on_screen(page.locator("h3"))
    # The layout's plan is replaced while the search runs, so one call finds and measures it.
    box = page.locator(PICTURE).evaluate_all("all => all[0]?.getBoundingClientRect().toJSON()")
    assert box, name
    assert box["top"] >= 0 and box["height"] >= 180 and box["bottom"] <= dock_top(page) - spare_px, name
    # A tree keeps its letters readable, and scrolls sideways.
    assert box["right"] <= page.viewport_size["width"] or name == "event_trees"


def drag_by_touch(slider, by_px):
    box = slider.locator("xpath=../..").bounding_box()
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    swipe(slider.page, [(x + by_px * share, y) for share in (0, 0.5, 1)])


def drawn(picture):
    return picture.evaluate("svg => svg.innerHTML.replace(/clip\\d+/g, '')")


@pytest.mark.parametrize("language", WORDS)
@pytest.mark.parametrize("size", [SMALL, LARGE])
def test_each_page_has_its_headline_slider_picture_and_way_onwards_on_one_screen(phone, size, language):
    page, (back, menu, onwards) = phone(size, language=language), WORDS[language]
    dock = page.get_by_test_id("stSidebar")
    with speaking(language):
        titles = [*map(lookup, WALK.values()), lookup("Compare")]
    for at, name in enumerate(WALK):
        following = dock.get_by_role("link", name=f"{onwards}: {titles[at + 1]}")
        expect(following).to_be_visible()
        settle(page)
        picture, slider = page.locator(PICTURE).first, dock.get_by_role("slider")
        expect(picture).to_be_visible()
        expect(slider).to_have_count(1)
        figures = dock.get_by_test_id("stMetricValue")
        expect(figures).to_have_count(3)
        previous = [dock.get_by_role("link", name=f"{back}: {titles[at - 1]}")] if at else []
        controls = [*previous, page.get_by_role("button", name=menu), following]
        for part in (*figures.all(), slider.locator("xpath=../.."), *controls):
            assert_whole_on_screen(part)
        for control in controls:
            assert control.bounding_box()["height"] >= 40
            control.tap(trial=True)
        assert_picture_shows(page, name, SPARE_PX)

        figure, before = headline(page).inner_text(), drawn(picture)
        drag_by_touch(slider, DRAG_PX)
        expect(headline(page)).not_to_have_text(figure)
        deadline = time.monotonic() + 60
        while drawn(picture) == before:
            assert time.monotonic() < deadline, f"The picture of {name} stays as it was"
        settle(page)
        # The move may have brought warnings.
        assert_picture_shows(page, name, 0)
        drag_by_touch(slider, -DRAG_PX)
        expect(headline(page)).to_have_text(figure)
        settle(page)
        following.tap()
    expect(page).to_have_url(re.compile("/compare"))


def test_the_menu_has_every_page_and_slider_and_the_dock_keeps_the_one_last_moved(phone):
    page = phone(SMALL, "losses")
    sliders = page.get_by_role("slider")
    expect(sliders).to_have_accessible_name(re.compile("Asset value"))
    page.get_by_role("button", name="Menu and sliders").tap()
    expect(sliders).to_have_count(5)
    expect(page.get_by_role("link", name="Validation")).to_be_in_viewport()
    figure = headline(page).inner_text()
    page.get_by_role("slider", name="Spacing").press("ArrowRight")
    expect(headline(page)).not_to_have_text(figure)
    page.get_by_role("button", name="Close the menu").tap()
    expect(sliders).to_have_count(1)
    expect(sliders).to_have_accessible_name(re.compile("Spacing"))
    page.get_by_role("link", name="Back: Petri net").tap()
    expect(page.get_by_test_id("stSidebar").get_by_role("slider")).to_have_accessible_name(
        re.compile("Response time")
    )


@pytest.mark.parametrize(
    ("opened", "below"), [("Opinions", PICTURE), ("Edit the panel", "[data-testid=stDataFrame]")]
)
def test_every_section_takes_a_tap_with_a_chart_or_a_table_just_below(phone, opened, below):
    page = phone(SMALL, "experts")
    sections = page.get_by_role("radiogroup", name="Section").get_by_role("radio")
    sections.get_by_text(opened).tap()
    expect(page.locator(below).first).to_be_visible()
    expect(sections).to_have_count(4)
    for section in sections.all():
        section.tap(trial=True)


def test_warnings_are_a_line_each_above_the_picture_and_a_tap_opens_one(phone):
    page = phone(SMALL, "people", "es", wind_from=270, response_time=60)
    warnings, picture = page.get_by_role("alert"), page.locator(PICTURE).first
    expect(warnings).to_have_count(2)
    expect(picture).to_be_visible()
    assert_whole_on_screen(picture, dock_top(page))
    for warning in warnings.all():
        assert_whole_on_screen(warning, picture.bounding_box()["y"])
        assert 24 <= warning.bounding_box()["height"] <= 32
    words, is_cut = warnings.first.locator("p"), "words => words.scrollWidth > words.clientWidth"
    assert words.evaluate(is_cut)
    warnings.first.tap()
    assert not words.evaluate(is_cut)
    warnings.first.press("Enter")
    assert words.evaluate(is_cut)


def test_a_projector_has_no_dock_and_whole_warnings(server, visit):
    page = visit(link(server, "experts", load_case("depot").with_what_if(wind_from=90), "depot"))
    expect(page.get_by_role("slider")).to_have_count(5)
    expect(page.get_by_role("link", name="Next: Bayesian network")).to_have_count(1)
    expect(page.get_by_role("link", name="Back:")).to_have_count(0)
    warnings = page.get_by_role("alert").locator("p")
    expect(warnings).to_have_count(2)
    for warning in warnings.all():
        expect(warning).not_to_have_css("white-space", "nowrap")
    assert page.get_by_test_id("stSidebar").bounding_box()["height"] == 720
    expect(page.locator(PICTURE)).to_have_attribute("height", "400")
