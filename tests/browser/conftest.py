import re

import pytest
from playwright.sync_api import expect

from benchmarks.server import running, streamlit
from models.layout.optimize import warm_up
from tests.browser.driving import settle

expect.set_options(timeout=60_000)


@pytest.fixture(scope="module")
def server():
    # The server finds the machine code on disk. On a busy machine, compiling outlasts a test's patience.
    warm_up()
    with running(streamlit()) as started:
        yield started


@pytest.fixture
def visit(browser):
    """Open an address in a new browser context. The page may ask nothing of any other host."""
    contexts, outside = [], []

    def opened(address, **options):
        contexts.append(browser.new_context(**{"viewport": {"width": 1280, "height": 720}, **options}))
        page = contexts[-1].new_page()
        page.set_default_timeout(60_000)
        page.route(
            re.compile(r"^https?://(?!127\.0\.0\.1:)"),
            lambda route: (outside.append(route.request.url), route.abort()),
        )
        page.on("dialog", lambda dialog: (outside.append(dialog.message), dialog.dismiss()))
        page.goto(address)
        settle(page)
        return page

    yield opened
    for context in contexts:
        context.close()
    assert outside == []
