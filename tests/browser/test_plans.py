import io
import json
import re

import numpy as np
import pytest
from PIL import Image, ImageDraw
from playwright.sync_api import expect

from benchmarks.farms import bunded_farm
from models.exchange.link import Visit, to_token
from models.exchange.study_file import study_from_json
from models.study import load_case
from models.study.new_site import new_study
from tests.browser.driving import changes, downloaded, headline, link, settle, swipe


def own_link(server, study):
    return f"{server.url}/?s={to_token(Visit(None, study, study))}"


def body(page, tag):
    return page.locator(f"[data-tag='{tag}'] :is(circle, rect):not([fill=transparent])").first


def middle(shape):
    box = shape.bounding_box()
    return np.array([box["x"] + box["width"] / 2, box["y"] + box["height"] / 2])


def width(shape):
    """On the screen, without its outline."""
    return shape.evaluate("one => one.getBBox().width * one.getScreenCTM().a")


def metres_by_the_bar(page, pixels):
    length_m = float(page.locator(".scale text").text_content().split()[0].replace(",", ""))
    return pixels * length_m / width(page.locator(".scale polyline"))


def section(page, name):
    page.get_by_role("radio", name=name, exact=True).click()


def type_in(page, label, text):
    field = page.get_by_label(label, exact=True).last
    expect(field).to_be_visible()
    settle(page)
    field.fill(text)
    field.press("Enter")


def saved(page):
    section(page, "Open and save")
    expect(page.get_by_text("Take this study home")).to_be_visible()
    settle(page)
    return downloaded(page, "Study file")


def drawn_plot():
    """800 by 600 pixels, with tanks at (200, 450) and (600, 150) from the top left, on grainy paper."""
    image = Image.fromarray(np.random.default_rng(1).integers(215, 256, (600, 800, 3), dtype=np.uint8))
    pen, file = ImageDraw.Draw(image), io.BytesIO()
    pen.rectangle((40, 40, 760, 560), outline="black", width=3)
    for x, y in ((200, 450), (600, 150)):
        pen.ellipse((x - 30, y - 30, x + 30, y + 30), outline="black", width=3)
    image.save(file, "PNG")
    return {"name": "plot.png", "mimeType": "image/png", "buffer": file.getvalue()}


def pixel(page, x, y):
    """Where a pixel of the plot plan is on the screen."""
    return page.locator(".underlay image").evaluate(
        "(one, [x, y]) => (at => [at.x, at.y])(new DOMPoint(x, y).matrixTransform(one.getScreenCTM()))",
        [x, y],
    )


def mark_both_tanks(page):
    section(page, "Plot plan")
    expect(page.get_by_text("seen from straight above")).to_be_visible()
    page.get_by_test_id("stMain").locator("input[type=file]").set_input_files(drawn_plot())
    expect(page.locator(".underlay image")).to_be_visible()
    settle(page)
    for point in ((200, 450), (600, 150)):
        page.mouse.click(*pixel(page, *point))
    expect(page.locator("[data-mark]")).to_have_count(2)


def test_a_plan_zooms_and_pans_and_keeps_its_view_until_the_plant_changes(server, visit):
    page, study = visit(link(server, "", load_case("classroom"))), load_case("classroom")
    tank, plan = body(page, "T1"), page.locator(".plan")
    fitted = width(tank)
    page.get_by_role("button", name="Zoom in").click()
    assert width(tank) == pytest.approx(1.5 * fitted, rel=1e-3)
    assert metres_by_the_bar(page, width(tank)) == pytest.approx(study.unit("T1").diameter_m, rel=0.01)

    start, (x, y) = middle(tank), middle(plan)
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x + 40, y + 25, steps=3)
    page.mouse.up()
    assert middle(tank) - start == pytest.approx([40, 25], abs=1)
    expect(page.locator(".picked-ring")).to_have_count(0)

    page.mouse.move(*(start := middle(tank)))
    page.keyboard.down("Control")
    page.mouse.wheel(0, -20)
    page.keyboard.up("Control")
    page.wait_for_function(
        "([one, old]) => one.getScreenCTM().a * one.getBBox().width > old",
        arg=[tank.element_handle(), 1.6 * fitted],
    )
    assert middle(tank) == pytest.approx(start, abs=1)
    zoomed = width(tank)
    page.mouse.wheel(0, 5)
    expect(page.locator(".told")).to_contain_text("Hold Ctrl")
    assert width(tank) == zoomed

    old = page.locator("[data-tag='T1']").get_attribute("data-place")
    page.get_by_role("slider", name="Spacing").press("ArrowRight")
    expect(page.locator("[data-tag='T1']")).not_to_have_attribute("data-place", old)
    assert width(tank) == pytest.approx(zoomed, rel=1e-3)

    start = middle(tank)
    plan.press("ArrowLeft")
    assert middle(tank)[0] > start[0] + 20
    plan.press("0")
    expect(page.locator(".zoomed")).to_have_count(0)
    plan.press("+")
    expect(page.locator(".zoomed")).to_have_count(1)
    settle(page)
    page.get_by_role("combobox", name="Case").click()
    page.get_by_role("option", name=load_case("depot").name).click()
    expect(page.locator("[data-tag='S1']")).to_be_visible()
    expect(page.locator(".zoomed")).to_have_count(0)


def test_two_fingers_zoom(server, visit):
    page = visit(link(server, "", load_case("classroom")), has_touch=True)
    tank = body(page, "T1")
    fitted, (x, y) = width(tank), middle(page.locator(".plan"))
    swipe(page, *([(x + side * half, y) for half in (40, 60, 80)] for side in (-1, 1)))
    assert width(tank) == pytest.approx(2 * fitted, rel=0.02)
    expect(page.locator(".picked-ring")).to_have_count(0)


def test_a_click_chooses_the_unit_on_every_page(server, visit):
    page = visit(link(server, "", load_case("classroom")))
    page.mouse.click(*middle(body(page, "T3")))
    expect(page.locator(".st-key-unit-card")).to_contain_text("T3")
    page.locator("[data-tag='T3']").press("ArrowLeft")
    page.keyboard.press("Enter")
    expect(page.locator(".st-key-unit-card")).to_contain_text("T2")
    page.locator(".st-key-unit-card").get_by_role("button", name="Edit").click()
    expect(page.get_by_role("combobox", name="Unit", exact=True)).to_have_value("T2")
    expect(page.get_by_label("East (m)", exact=True)).to_have_value("195")

    page.get_by_role("link", name="Escalation", exact=True).click()
    expect(page.locator("h3")).to_contain_text("can damage equipment")
    for tag in ("T4", "T1"):
        settle(page)
        page.mouse.click(*middle(body(page, tag)))
        expect(page.locator("h3")).to_contain_text(f"at {tag}")
        expect(page.locator("[data-tag][aria-current]")).to_have_attribute("data-tag", tag)

    page.get_by_role("link", name="Losses", exact=True).click()
    page.get_by_role("radio", name=re.compile("Dow form")).click()
    expect(page.get_by_role("combobox", name="Unit", exact=True)).to_have_value("T1")
    expect(page.locator(".plan")).to_contain_text("Exposure radius")
    settle(page)
    page.mouse.click(*middle(body(page, "T3")))
    expect(page.get_by_role("combobox", name="Unit", exact=True)).to_have_value("T3")


def test_the_view_outlasts_the_frames_of_an_accident(server, visit):
    page = visit(link(server, "petri_net", load_case("classroom")))
    fitted = width(body(page, "T1"))
    page.get_by_role("button", name="Zoom in").click()
    page.get_by_role("button", name="Step").click()
    expect(page.locator(".controls span")).not_to_contain_text("Round 0")
    assert width(body(page, "T1")) == pytest.approx(1.5 * fitted, rel=1e-3)


def test_zooming_in_on_a_farm_reveals_its_tags_and_true_sizes(server, visit):
    page = visit(own_link(server, bunded_farm(170).with_cascade("rounds")))
    expect(page.locator("[data-tag]")).to_have_count(171)
    assert page.locator(".label").count() < 171
    for _ in range(4):
        page.get_by_role("button", name="Zoom in").click()
    expect(page.locator(".tag:visible")).to_have_count(171)
    assert 11 < page.locator("[data-tag='T91'] .tag").bounding_box()["height"] < 28
    assert metres_by_the_bar(page, width(body(page, "T91"))) == pytest.approx(26, rel=0.01)


def test_an_empty_site_is_traced_from_a_picture_saved_and_opened_again(server, visit):
    page = visit(own_link(server, new_study()))
    mark_both_tanks(page)
    # They are 400 by 300 pixels apart, so 500 pixels are 250 m, and the lower left corner is at (0, 0).
    type_in(page, "From A to B (m)", "250")
    expect(page.get_by_text("with north at the top")).to_be_visible()
    page.get_by_role("button", name="Use this scale").click()
    expect(page.get_by_text("Click the centre of each new unit.")).to_be_visible()
    type_in(page, "Diameter (m)", "30")
    expect(page.locator("[data-fence]")).to_be_attached()
    for count, point in enumerate(((200, 450), (400, 300)), 1):
        settle(page)
        page.mouse.click(*pixel(page, *point))
        expect(page.locator("[data-tag]")).to_have_count(count)
    section(page, "Move units")
    expect(page.get_by_text("Click a unit, and then")).to_be_visible()
    settle(page)
    page.mouse.click(*pixel(page, 400, 300))
    expect(page.get_by_text("Click the place of the centre of T2.")).to_be_visible()
    page.mouse.click(*pixel(page, 600, 150))
    expect(page.locator("[data-tag='T2']")).to_have_attribute("data-place", re.compile(r"^(29|30)\d\."))

    file = saved(page)
    study = study_from_json(file)
    assert [(unit.x_m, unit.y_m, unit.diameter_m) for unit in study.units] == [
        pytest.approx((100, 75, 30), abs=1),
        pytest.approx((300, 225, 30), abs=1),
    ]
    assert study.underlay.width_m == pytest.approx(400, abs=1.5)
    assert study.site.x_m < 100 - 15 - 49 and 300 + 15 + 49 < study.site.x_m + study.site.width_m < 420

    other, sizes = visit(server.url), []
    other.on("websocket", lambda socket: socket.on("framereceived", lambda frame: sizes.append(len(frame))))
    other.reload()
    section(other, "Open and save")
    expect(other.get_by_text("Take this study home")).to_be_visible()
    other.get_by_test_id("stMain").locator("input[type=file]").set_input_files(
        {"name": "study.json", "mimeType": "application/json", "buffer": file}
    )
    expect(other.locator(".underlay image")).to_be_visible()
    body(other, "T1").scroll_into_view_if_needed()
    settle(other)
    other.mouse.click(*middle(body(other, "T1")))
    expect(other.locator(".told")).to_contain_text("T1")
    other.get_by_role("button", name="Use these 2 units").click()
    expect(other.get_by_role("button", name="Use these 2 units")).to_have_count(0)
    section(other, "Plan")
    expect(other.locator(".plan")).to_contain_text("Loss that starts here")
    assert pixel(other, 600, 150) == pytest.approx(middle(body(other, "T2")), abs=1.5)

    picture_bytes = len("".join(json.loads(file)["underlay"]["raster"]["lines"]))
    assert max(sizes) > picture_bytes > 100_000
    settle(other)
    sizes.clear()
    changes(headline(other), lambda: other.get_by_role("slider", name="Leak frequency").press("ArrowLeft"))
    for name, mark in (("Petri net", ".clock"), ("Layout", ".bench")):
        other.get_by_role("link", name=name, exact=True).click()
        expect(other.locator(f"{mark} .underlay image")).to_be_visible()
    assert max(sizes) < picture_bytes

    # A browser that missed the picture asks for it.
    other.evaluate("delete window.knockonUnderlay")
    other.get_by_role("link", name="People", exact=True).click()
    expect(other.locator(".bench")).to_have_count(0)
    expect(other.locator(".underlay image")).to_be_visible()


def test_a_picture_is_lined_up_with_two_units_and_removed(server, visit):
    study = load_case("classroom")
    page = visit(link(server, "", study))
    mark_both_tanks(page)
    for letter, tag in (("A", "T1"), ("B", "T4")):
        settle(page)
        page.get_by_role("combobox", name=f"Point {letter}").click()
        page.get_by_role("option", name=tag).click()
    expect(page.get_by_text("clockwise from north")).to_be_visible()
    page.get_by_role("button", name="Use this scale").click()
    expect(page.get_by_text("Click a unit, and then")).to_be_visible()
    expect(page.locator("[data-tag='T1']")).to_be_visible()
    assert pixel(page, 200, 450) == pytest.approx(middle(body(page, "T1")), abs=1.5)
    assert pixel(page, 600, 150) == pytest.approx(middle(body(page, "T4")), abs=1.5)
    page.get_by_role("button", name="Remove the picture").click()
    expect(page.get_by_text("seen from straight above")).to_be_visible()
    assert study_from_json(saved(page)) == study
