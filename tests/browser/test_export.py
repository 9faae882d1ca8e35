"""Each exported lesson, opened from disk in Chromium with every network request blocked."""

import re
from itertools import product

import pytest

import ibteach as ib
from ibteach.course.cli import main
from ibteach.course.execution import read_notebook
from ibteach.course.lessons import lesson_paths
from ibteach.course.refresh import pictures
from tests.browser.harness import Widget, wait_until

MAX_PAGE_BYTES = 10_000_000
LOOSE_LATEX = r"""() => {
  const main = document.querySelector("main").cloneNode(true);
  main.querySelectorAll("math, pre, code:not(.untypeset), script, style").forEach(e => e.remove());
  return main.textContent.match(/\\[a-zA-Z]{2,}|\$\$/g) ?? [];
}"""
OUT_OF_REACH = """() => [...document.querySelectorAll("math")].filter((math) => {
  for (let box = math.parentNode; box !== document.body; box = box.parentNode) {
    const scrolls = getComputedStyle(box).overflowX === "auto";
    if (scrolls && box.getBoundingClientRect().right <= innerWidth) return false;
  }
  return math.getBoundingClientRect().right > innerWidth;
}).map((math) => math.textContent)"""


def play_and_scrub(player):
    player.press("Home")
    player.wait_shown(0)
    last, seen = int(player.handle.get_attribute("max")), set()
    for frame in (last, last // 2, 1, 0):
        player.handle.fill(str(frame))
        player.wait_shown(frame)
        seen.add(player.digest())
    assert len(seen) > 1, "scrubbing does not change the picture"
    if player.root.locator(".ibteach-play").count():
        player.click("Play")
        wait_until(player.page, lambda: player.data("shown") > 0, "Play to advance")
        player.click("Stop")
        player.wait_shown(0)


def grab_each(player):
    def controls():
        return player.root.locator("input, select").evaluate_all("all => all.map(c => c.value)")

    for grab in range(player.root.locator(".ibteach-handles > *").count()):
        before = controls()
        for place in product((0.5, 0.15, 0.85), repeat=2):
            player.drag(place, grab=grab)
            if controls() != before:
                break
        else:
            pytest.fail(f"grab {grab} does nothing: {player.picture.get_attribute('aria-label')}")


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

    hints = page.locator("main details:visible")
    assert page.locator("main details").count() >= prose.count("<details")
    assert page.locator("details[open]").count() == 0
    if hints.count():
        folded = hints.first.bounding_box()["height"]
        hints.first.locator("summary").first.click()
        assert hints.first.bounding_box()["height"] > folded

    for question in page.locator(".ibteach-question:has(.ibteach-answer)").all():
        question.locator(".ibteach-option").first.dispatch_event("click")
    page.evaluate("document.querySelectorAll('main details').forEach(d => d.open = true)")
    players = [Widget(page, root) for root in page.locator(".ibteach-flipbook").all()]
    images = page.locator(".output img")
    assert players
    for player in players:
        play_and_scrub(player)
        grab_each(player)
    assert images.count() + len(players) >= len(list(pictures(saved)))
    assert images.evaluate_all("images => images.every(image => image.alt && image.naturalWidth)")

    notes = " ".join(page.locator(".ibteach-flipbook > small").all_inner_texts())
    for control in re.findall("“(.*?)”", notes):  # the page lacks it
        for text in (cell.source for cell in saved.cells if cell.cell_type == "markdown"):
            assert f"**{control}**" not in text or "exported" in text

    for width in (1280, 390):
        page.set_viewport_size({"width": width, "height": 720})
        assert page.evaluate(OUT_OF_REACH) == []
        assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
        page.wait_for_function(
            """() => [...document.querySelectorAll(".formula:not(.wide)")]
                .every((formula) => formula.scrollWidth <= formula.clientWidth + 4)"""
        )


def test_a_saved_run_plays_from_disk_and_its_name_stays_text(offline, tmp_path):
    problem = ib.Problem([[8, 1], [2, 6]], name="</script><b>x")
    path = ib.save_html(ib.abp(problem, 0.1, start="random"), tmp_path / "run.html", frames=4)
    offline.goto(path.as_uri())
    player = Widget(offline, offline.locator(".ibteach-flipbook"))
    play_and_scrub(player)
    player.press("End")
    wait_until(offline, lambda: "converged" in player.caption.inner_text(), "the last step")
    assert "</script><b>x" in player.picture.get_attribute("aria-label")
    assert offline.locator("b").count() == 0
