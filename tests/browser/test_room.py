"""A presenter and phones, each in a browser of their own."""

import re
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect

from benchmarks.server import running, streamlit
from tests.browser.accessibility import violations
from tests.browser.driving import changes, headline, select, settle, upload, usd
from tests.browser.rooms import (
    ENGINEER,
    PHONE,
    SENIOR,
    STUDENT,
    button,
    drag,
    give_profile,
    heading,
    join,
    open_room,
    section,
    vote,
)
from tests.large_study import too_large_for_a_link

MARKUP = "![x](//x.test)<b>B"
CONTROL = 13


def main(page):
    return page.get_by_test_id("stMain")


def test_three_phones_vote_are_adopted_and_compete(server, visit):
    presenter = visit(server.url)
    address, code = open_room(presenter)
    ana, bo = join(visit(address, **PHONE), "Ana"), join(visit(address, **PHONE), MARKUP)
    cy = visit(f"{server.url}/room", **PHONE)
    cy.get_by_role("textbox", name="Room code").fill(code.lower())
    button(cy, "Find the room").click()
    join(cy, "Cy")
    expect(heading(presenter)).to_contain_text("People in the room: 3")
    expect(main(presenter)).to_contain_text(f"Cy · {MARKUP} · Ana")
    assert violations(presenter) + violations(ana) == []

    section(presenter, "Vote")
    button(presenter, "Put it to the room").click()
    for phone, profile in ((ana, SENIOR), (bo, ENGINEER), (cy, STUDENT)):
        give_profile(phone, profile)
    vote(ana, "medium")
    expect(heading(presenter)).to_contain_text(re.compile(r"The room says 0.5\s%; 1 of 3"))
    by_the_room = main(presenter).get_by_test_id("stMetricValue").first
    assert usd(by_the_room) < usd(headline(presenter))
    before, after = changes(by_the_room, lambda: vote(bo, "very high"))
    assert after > before
    vote(cy, "very high")
    ana.reload()
    expect(button(ana, "✓ medium")).to_be_visible()
    vote(ana, "high")
    expect(heading(presenter)).to_contain_text("3 of 3")
    assert violations(presenter) + violations(bo) == []

    button(presenter, "Close the vote").click()
    expect(main(cy)).to_contain_text("You said “very high”. The room says")
    button(presenter, "Vote again").click()
    for phone in (ana, bo, cy):
        expect(main(phone)).to_contain_text("Last round you said")
        vote(phone, "very high")
    expect(main(presenter)).to_contain_text("1 of 3 changed their answer")
    expect(heading(presenter)).to_contain_text(re.compile(r"The room says 9.8\s%"))
    before, after = changes(headline(presenter), button(presenter, "Adopt as the panel").click)
    assert after == usd(by_the_room) > 1.3 * before
    expect(button(presenter, "Adopted")).to_be_visible()
    settle(presenter)
    copy = visit(re.sub(r"&room=\w+", "", presenter.url).replace("/room?", "/experts?"))
    assert usd(headline(copy)) == after
    expect(main(copy)).to_contain_text("Answers from a room: 3")
    copy.close()

    section(presenter, "Beat the search")
    button(presenter, "Start the contest").click()
    for phone, shift in ((ana, (22, 55)), (bo, (-17, 18)), (cy, (8, -8))):
        expect(heading(phone)).to_contain_text("Drag the units")
        settle(phone)
        drag(phone, CONTROL, *shift)
        button(phone, "Hand in").click()
        expect(main(phone)).to_contain_text(re.compile("Your (best )?entry"))
    expect(main(presenter)).to_contain_text("Entries: 3")
    expect(main(bo)).to_contain_text("does not count")
    rows = presenter.locator(".st-key-room-board tbody tr")
    expect(rows).to_have_text([re.compile(one) for one in ("As it stands", "1.*Ana", "2.*Cy", "x.test")])
    assert rows.locator("img, a, b").count() == 0
    button(presenter, "Close, and run the search").click()
    expect(heading(presenter)).to_have_text("Nobody beat the search. “Ana” came closest.", timeout=120_000)
    expect(rows.last).to_contain_text("The search")
    expect(heading(ana)).to_contain_text("“Ana” came closest")
    select(presenter, "Open an entry", "Ana")
    expect(main(presenter)).to_contain_text("This layout cuts the expected deaths")
    assert violations(presenter) == []


def test_a_participant_cannot_steer_and_rooms_are_apart(server, visit):
    first, second = visit(server.url), visit(server.url)
    address, other_address = open_room(first)[0], open_room(second)[0]
    # All that the projector shows is the presenter's whole address.
    ana, bo = join(visit(first.url, **PHONE), "Ana"), join(visit(other_address, **PHONE), "Bo")
    key = first.evaluate("JSON.parse(Object.entries(localStorage).find(([k]) => /room/.test(k))[1]).key")
    assert key not in first.url + first.content() + address

    section(first, "Predict")
    button(first, "Put it to the room").click()
    button(ana, "Well above").click()
    expect(main(first)).to_contain_text("1 of 1 have answered")
    for label in ("Show the guesses", "Another question", "Close the room", "Remove"):
        assert ana.get_by_role("button", name=label).count() == 0
    expect(heading(bo)).to_contain_text("You are in")
    expect(main(second)).to_contain_text("Bo")
    expect(main(second)).not_to_contain_text("Ana")
    button(first, "Show the guesses").click()
    expect(main(first).get_by_test_id("stVegaLiteChart")).to_contain_text("chances added (1)")
    expect(main(ana)).to_contain_text("The vote is closed")
    assert "Heat adds up" not in first.content() + ana.content()
    first.reload()
    button(first, "Reveal the answer").click()
    expect(main(ana)).to_contain_text("Right.")

    second.get_by_text("Manage the room").click()
    select(second, "Participant", "Bo")
    button(second, "Remove").click()
    expect(main(bo)).to_contain_text("has removed you")
    bo.goto(other_address)
    expect(main(bo)).to_contain_text("has removed you")
    button(second, "Close the room").click()
    button(second, "Yes, go on").click()
    expect(main(second)).to_contain_text("has closed the room")
    bo.goto(other_address)
    expect(main(bo)).to_contain_text("was closed, or has expired")
    expect(button(ana, "Explore alone")).to_be_visible()


def test_a_follower_gets_a_study_too_large_for_a_link_explores_and_comes_back(server, visit):
    presenter = visit(server.url)
    upload(presenter, too_large_for_a_link("classroom"))
    follower = join(visit(open_room(presenter)[0]), "Ana")
    presenter.get_by_role("link", name="Losses").click()
    expect(follower).to_have_url(re.compile(r"/losses\?room=\w+$"))
    settle(presenter)
    expect(heading(follower)).to_have_text(heading(presenter).inner_text())
    follower.reload()
    expect(headline(follower)).to_have_text(headline(presenter).inner_text())

    def nudge(page, key):
        return changes(headline(page), lambda: page.get_by_role("slider", name="Leak frequency").press(key))[
            1
        ]

    shown = nudge(presenter, "ArrowRight")
    expect(headline(follower)).to_have_text(headline(presenter).inner_text())
    settle(follower)
    own = nudge(follower, "ArrowRight")
    expect(main(follower)).to_contain_text("Ana, exploring")
    assert usd(headline(presenter)) == shown < own
    presenter.get_by_role("link", name="Escalation").click()
    expect(presenter).to_have_url(re.compile("/escalation"))
    settle(presenter)
    assert (usd(headline(follower)), urlsplit(follower.url).path) == (own, "/losses")
    button(follower, "Follow the presenter").click()
    expect(follower).to_have_url(re.compile("/escalation"))
    expect(headline(follower)).to_have_text(headline(presenter).inner_text())
    settle(follower)
    assert changes(headline(follower), button(follower, re.compile("^Undo$")).click) == (shown, own)


def test_after_a_restart_everyone_is_told_and_the_presenter_keeps_the_panel(visit):
    with running(streamlit()) as server:
        presenter = visit(server.url)
        ana = join(visit(open_room(presenter)[0], **PHONE), "Ana")
        give_profile(ana, SENIOR)
        section(presenter, "Vote")
        presenter.get_by_text("Hide the answers until").click()
        settle(presenter)
        button(presenter, "Put it to the room").click()
        vote(ana, "very high")
        expect(heading(presenter)).to_have_text(re.compile(r"late\?” 1 of 1 have answered"))
        assert main(presenter).get_by_test_id("stMetric").count() == 0
        assert "Consensus" not in presenter.locator(".picture").text_content()
        button(presenter, "Reveal the answers").click()
        expect(heading(presenter)).to_contain_text("The room says")
        _, adopted = changes(headline(presenter), button(presenter, "Adopt as the panel").click)
        settle(presenter)
    with running(streamlit(), port=urlsplit(server.url).port):
        for page in (presenter, ana):
            expect(main(page)).to_contain_text("The server was restarted", timeout=120_000)
        presenter.get_by_role("link", name="Experts").click()
        expect(main(presenter)).to_contain_text("Answers from a room: 1")
        assert usd(headline(presenter)) == adopted


@pytest.mark.parametrize("language", ["en", "es"])
def test_share_is_whole_at_every_common_size_and_its_code_fills_the_screen(server, visit, language):
    page = visit(f"{server.url}/?lang={language}")
    page.locator(".st-key-share button").click()
    dialog = page.get_by_role("dialog").first
    expect(dialog.get_by_test_id("stDownloadButton")).to_have_count(3)
    for width, height in ((1024, 768), (1280, 720), (1366, 768), (1366, 640), (1440, 900), (1920, 1080)):
        page.set_viewport_size({"width": width, "height": height})
        for part in dialog.locator("figure img, figure button, [data-testid=stDownloadButton]").all():
            expect(part).to_be_in_viewport(ratio=0.99)
    dialog.locator("figure button").click()
    expect(page.locator("dialog img")).to_be_in_viewport(ratio=0.99)
    assert page.locator("dialog img").bounding_box()["height"] > 0.9 * 1080
    page.keyboard.press("Escape")
    expect(page.locator("dialog img")).to_be_hidden()
    expect(dialog).to_be_visible()
