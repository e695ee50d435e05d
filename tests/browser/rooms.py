"""Open a room in Chromium, and take part in it."""

import re
from urllib.parse import parse_qs, urlsplit

from playwright.sync_api import expect

from tests.browser.driving import settle, swipe

PHONE = {"viewport": {"width": 390, "height": 844}, "is_mobile": True, "has_touch": True}
SENIOR = ("senior academic", "30 or more", "doctorate", "50 or more")
ENGINEER = ("engineer", "10–19", "master", "40–49")
STUDENT = ("worker", "under 6", "school", "under 30")


def button(page, name):
    return page.get_by_role("button", name=name).locator("visible=true").first


def heading(page):
    return page.get_by_test_id("stMain").locator("h3")


def section(page, name):
    page.get_by_role("radio", name=name, exact=True).click()


def open_room(presenter):
    """The address that the QR code holds, and the code to type."""
    button(presenter, "Share").click()
    button(presenter, "Open a room").click()
    expect(heading(presenter)).to_contain_text("Scan the code to join")
    expect(presenter).to_have_url(re.compile("room="))
    parts = urlsplit(presenter.url)
    code = re.search(r"[A-Z]{4}-[A-Z]{4}", presenter.locator(".st-key-room-code").inner_text())[0]
    return f"{parts.scheme}://{parts.netloc}/room?room={parse_qs(parts.query)['room'][0]}", code


def join(phone, nickname):
    phone.get_by_role("textbox", name="Nickname").fill(nickname)
    button(phone, re.compile("^Join$")).click()
    expect(button(phone, "Explore alone")).to_be_visible()
    settle(phone)
    return phone


def give_profile(phone, profile):
    for choice in profile:
        phone.get_by_role("radio", name=choice, exact=True).click()
    button(phone, "Give my profile").click()
    expect(button(phone, "Give my profile")).to_have_count(0)


def vote(phone, word):
    button(phone, re.compile(rf"^(✓ )?{word}:")).click()
    expect(button(phone, re.compile(rf"^✓ {word}:"))).to_be_visible()


def drag(phone, unit, across, down):
    """With a finger that lands a little beside the unit. It is named by its index, and moved in pixels."""
    handle = phone.locator(f'.plan [data-unit="{unit}"]').first
    handle.scroll_into_view_if_needed()
    box = handle.bounding_box()
    x, y = box["x"] + box["width"] + 8, box["y"] + box["height"] / 2
    swipe(phone, [(x + across * step / 4, y + down * step / 4) for step in range(5)])
