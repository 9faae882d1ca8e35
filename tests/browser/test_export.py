"""Each exported lesson, opened from disk in Chromium with every network request blocked."""

import pytest

from ibteach.course.cli import main
from ibteach.course.execution import read_notebook
from ibteach.course.lessons import lesson_paths
from ibteach.course.refresh import pictures
from tests.browser.harness import PATIENCE, digest, wait_until

MAX_PAGE_BYTES = 10_000_000
LOOSE_LATEX = r"""() => {
  const main = document.querySelector("main").cloneNode(true);
  main.querySelectorAll("math, pre, code:not(.untypeset), script, style").forEach(e => e.remove());
  return main.textContent.match(/\\[a-zA-Z]{2,}|\$\$/g) ?? [];
}"""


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


def play_and_scrub(page, player):
    slider, image = player.locator("input[type=range]"), player.locator("img")
    last = int(slider.get_attribute("max"))
    seen = set()
    for index in (last, last // 2, 1, 0):
        slider.fill(str(index))
        seen.add(digest(image))
    assert len(seen) > 1, "scrubbing does not change the picture"
    slider.press("ArrowRight")
    assert slider.input_value() == "1"
    slider.press("Home")
    player.get_by_role("button", name="Play").click()
    wait_until(page, lambda: slider.input_value() != "0", "Play to advance")
    player.get_by_role("button", name="Back").click()
    assert player.locator("[data-do=play]").inner_text() == "Play"


@pytest.mark.parametrize("lesson", lesson_paths(), ids=lambda path: path.stem)
def test_a_lesson_works_from_disk_with_the_network_off(offline, tmp_path, lesson):
    page = offline
    assert main(["export", str(tmp_path), lesson.name[:2]]) == 0
    assert max(path.stat().st_size for path in tmp_path.iterdir()) < MAX_PAGE_BYTES
    page.goto((tmp_path / "index.html").as_uri())
    page.locator(".lessons a").click()
    page.wait_for_url((tmp_path / f"{lesson.stem}.html").as_uri())

    saved = read_notebook(lesson)
    prose = "".join(cell.source for cell in saved.cells if cell.cell_type == "markdown")
    assert page.evaluate(LOOSE_LATEX) == []
    if "$" in prose:
        assert page.locator("math:visible").first.bounding_box()["height"] > 0
        fonts = "async () => [...await document.fonts.ready].map(font => font.status)"
        assert page.evaluate(fonts) == ["loaded"]
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")

    hints = page.locator("main details:visible")
    assert page.locator("main details").count() >= prose.count("<details")
    assert page.locator("details[open]").count() == 0
    if hints.count():
        folded = hints.first.bounding_box()["height"]
        hints.first.locator("summary").first.click()
        assert hints.first.bounding_box()["height"] > folded

    images = page.locator(".output img")
    assert images.count() == len(list(pictures(saved)))
    assert images.evaluate_all("images => images.every(image => image.alt && image.naturalWidth)")
    players = page.locator(".ibteach-flipbook").all()
    assert players
    for player in players:
        play_and_scrub(page, player)
