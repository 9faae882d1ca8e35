import os
from contextlib import ExitStack

import pytest

from tests.browser.harness import PATIENCE, NoBrowser, Server, chromium


# Playwright keeps an event loop running while it is open, so it must close with each module.
@pytest.fixture(scope="module")
def browser():
    with ExitStack() as stack:
        try:
            opened = stack.enter_context(chromium())
        except NoBrowser as reason:
            if os.environ.get("CI"):
                pytest.fail(f"Browser tests may not be skipped in CI. {reason}")
            pytest.skip(str(reason))
        yield opened


@pytest.fixture(scope="session")
def server():
    with Server() as running:
        yield running


@pytest.fixture
def offline(browser):
    """Yield a page that may read files and nothing else, and that must raise no error."""
    context = browser.new_context(viewport={"width": 1280, "height": 720}, offline=True)
    trouble = []

    def block(route):
        trouble.append(route.request.url)
        route.abort()

    context.route(lambda url: not url.startswith(("file:", "data:")), block)
    page = context.new_page()
    page.set_default_timeout(PATIENCE)
    page.on("pageerror", lambda error: trouble.append(error.message))
    page.on("requestfailed", lambda request: trouble.append(request.url))
    yield page
    context.close()
    assert trouble == []
