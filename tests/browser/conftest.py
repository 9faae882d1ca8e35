import os
from contextlib import ExitStack

import pytest

from tests.browser.harness import NoBrowser, Server, chromium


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
