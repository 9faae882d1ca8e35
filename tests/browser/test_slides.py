"""Every slide of every deck, opened from disk in Chromium at 1280 × 720 with no network."""

import nbformat
import pytest

from ibteach.course.cli import main
from ibteach.course.execution import read_notebook
from ibteach.course.lessons import deck_paths
from ibteach.course.slides.outline import outline
from tests.browser.harness import digest, wait_until
from tests.course.slides.decks import deck
from tests.extras import need

# What sticks out of the slide, or is too small to read from the back of a room.
FAULTS = """() => {
  const faults = [];
  for (const part of Reveal.getCurrentSlide().querySelectorAll(":not(aside, aside *)")) {
    const box = part.getBoundingClientRect();
    const name = `${part.tagName} ${part.textContent.slice(0, 40)}`;
    if (!box.width || !box.height) continue;
    if (box.left < 0 || box.top < 0 || box.right > 1280 || box.bottom > 720)
      faults.push(`overflows: ${name}`);
    if (part.matches("p, li, td") && parseFloat(getComputedStyle(part).fontSize) < 24)
      faults.push(`small type: ${name}`);
    if (part.matches(".ibteach-stage") && box.width < 0.7 * part.style.getPropertyValue("--width"))
      faults.push(`small figure: ${Math.round(box.width)} × ${Math.round(box.height)}`);
    if (part.matches(".untypeset, .highlight")) faults.push(`source: ${name}`);
  }
  return faults;
}"""


def open_deck(page, folder, notebook):
    need(modules=["sphinx_revealjs"])
    assert main(["slides", str(folder), str(notebook)]) == 0
    page.goto((folder / f"{notebook.stem}-slides.html").as_uri())
    page.wait_for_function("Reveal.isReady()")
    return page.locator("section.present")


def number(page):
    return page.evaluate("Reveal.getIndices().h")


@pytest.mark.parametrize("notebook", deck_paths(), ids=lambda path: path.stem)
def test_every_slide_fits_and_every_figure_moves(offline, tmp_path, notebook):
    page, slide = offline, open_deck(offline, tmp_path, notebook)
    count, faults, votes, figures = len(outline(read_notebook(notebook), "")) - 1, [], 0, 0
    assert page.evaluate("Reveal.getTotalSlides()") == count
    for n in range(count):
        assert number(page) == n
        answers = slide.locator(".vote-answer")
        assert not any(answer.is_visible() for answer in answers.all())
        for _ in range(slide.locator(".fragment").count()):
            page.keyboard.press("PageDown")
        for answer in answers.all():
            answer.wait_for()
            votes += 1
        faults += [(n + 1, fault) for fault in page.evaluate(FAULTS)]
        for figure in slide.locator(".ibteach-flipbook").all():
            slider, seen = figure.locator(".ibteach-bar [type=range]"), set()
            for key in ("Home", "End"):
                slider.press(key)
                figure.and_(page.locator(f'[data-shown="{slider.input_value()}"]')).wait_for()
                seen.add(digest(figure.locator(".ibteach-picture")))
                faults += [(n + 1, fault) for fault in page.evaluate(FAULTS)]
            assert len(seen) == 2, f"the figure of slide {n + 1} does not move"
            figures += 1
        page.keyboard.press("PageDown")
    assert faults == []
    assert votes >= 3 and figures >= 5


def test_a_lecturers_own_deck_can_be_presented(offline, tmp_path):
    page, source = offline, tmp_path / "mine.ipynb"
    vote = 'Prediction("p", ["Up", "<b>Down</b>"], 0, "More needs more.", "Which way?")'
    cells = [
        ("skip", "code", "import ibteach as ib\nfrom ibteach.exercises import Prediction"),
        ("", "code", "from ibteach.lessons import predict"),
        ("slide", "markdown", "## A vote"),
        ("-", "code", f"predict({vote}, then=ib.play(ib.abp(ib.bernoulli(), 0.1), 'plane'))"),
        ("notes", "markdown", "**2 min.** Ask the room."),
        ("subslide", "markdown", "## Too much\n\n" + "A line.\n\n" * 20),
    ]
    nbformat.write(deck(cells), source)
    slide = open_deck(page, tmp_path, source)
    picture = slide.locator(".ibteach-picture")
    assert "ib.play" not in page.locator(".slides").text_content()
    assert not picture.is_visible()
    slide.get_by_role("button", name="<b>Down</b>").click()
    picture.wait_for()
    assert "More needs more." in slide.inner_text()

    slider = slide.locator(".ibteach-bar [type=range]")
    slider.press("ArrowRight")
    assert (number(page), slider.input_value()) == (0, "1")
    for key in ("ArrowRight", " "):  # but after a drag, the keys turn slides
        slider.click(position={"x": 1, "y": 5})
        page.keyboard.press(key)
        assert number(page) == 1
        page.keyboard.press("ArrowLeft")
    slider.press("ArrowRight")
    slide.get_by_role("button", name="Play").click()
    wait_until(page, lambda: slider.input_value() != "1", "Play to advance")

    with page.expect_popup() as opened:
        page.keyboard.press("s")
    opened.value.get_by_text("Move on at minute 2.").wait_for()
    page.bring_to_front()
    page.keyboard.press("ArrowRight")
    assert number(page) == 1
    assert page.locator(".ibteach-play").text_content() == "Play"
    assert "overflows: P A line." in page.evaluate(FAULTS)
