"""Drive the dashboard in Chromium, and read what it shows."""

import re
import time
from contextlib import suppress
from functools import wraps

from playwright.sync_api import TimeoutError as PlaywrightTimeout
from playwright.sync_api import expect

from models.exchange.link import Visit, to_token
from models.exchange.study_file import study_to_json
from models.pipeline import analyze
from models.study import load_case
from models.text import money

_FINGER_RESTS_MS = 200
_DRAWN_WITHIN_S = 20


def link(server, page, study, case="classroom"):
    return f"{server.url}/{page}?s={to_token(Visit(case, study, load_case(case)))}"


def settle(page):
    expect(page.locator("h3")).to_be_visible()
    expect(page.get_by_test_id("stApp")).to_have_attribute("data-test-script-state", "notRunning")
    expect(page.get_by_test_id("stException")).to_have_count(0)


def once_drawn(check):
    """Have a check of the layout wait, as `expect` does. A browser still draws after a run ends."""

    @wraps(check)
    def waiting(*arguments):
        deadline = time.monotonic() + _DRAWN_WITHIN_S
        while time.monotonic() < deadline:
            with suppress(AssertionError):
                return check(*arguments)
            time.sleep(0.1)
        return check(*arguments)

    return waiting


def headline(page):
    return page.get_by_test_id("stSidebar").get_by_test_id("stMetricValue").first


def usd(figure):
    amount, suffix = re.search(r"USD\s([\d.]+)\s?([kM]?)", figure.inner_text()).groups()
    return float(amount) * {"": 1, "k": 1e3, "M": 1e6}[suffix]


def changes(figure, act):
    """The figure in USD before and after an action that must change it."""
    text, before = figure.inner_text(), usd(figure)
    act()
    expect(figure).not_to_have_text(text)
    return before, usd(figure)


def downloaded(page, label):
    """The bytes behind a download button on the page itself."""
    buttons = page.get_by_test_id("stMain").get_by_test_id("stDownloadButton")
    with page.expect_download() as download:
        buttons.get_by_text(label, exact=True).click()
    return download.value.path().read_bytes()


def upload(page, study):
    """One that the address cannot hold."""
    page.get_by_role("radio", name="Open and save").click()
    page.locator("input[type=file]").first.set_input_files(
        {"name": "study.json", "mimeType": "application/json", "buffer": study_to_json(study).encode()}
    )
    page.get_by_role("button", name=re.compile(r"Use these \d+ units")).click()
    expect(page).to_have_url(re.compile("kept="))
    expect(headline(page)).to_have_text(money(analyze(study).risk.expected_annual_loss_usd))
    settle(page)


def select(page, label, option):
    """The list closes if the page moves under it, so this tries again."""
    for _ in range(20):
        page.get_by_role("combobox", name=label).click()
        with suppress(PlaywrightTimeout):
            return page.get_by_role("option", name=option).click(timeout=3000)
    raise AssertionError(f"{label} does not offer {option}")


def swipe(page, *fingers):
    """Each finger is a list of the points that it passes through.

    They rest before they lift. Else Chromium starts a fling, and takes the next tap for the end of that.
    """
    screen = page.context.new_cdp_session(page)
    for step, places in enumerate(zip(*fingers, strict=True)):
        points = [{"x": x, "y": y, "id": finger} for finger, (x, y) in enumerate(places)]
        screen.send(
            "Input.dispatchTouchEvent", {"type": "touchMove" if step else "touchStart", "touchPoints": points}
        )
    page.wait_for_timeout(_FINGER_RESTS_MS)
    screen.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
