"""Predictions and choices in Chromium: live, reopened without a kernel, and exported."""

import nbformat
import pytest

from ibteach.course.export import export
from tests.browser.harness import PATIENCE, wait_until

pytestmark = pytest.mark.slow
CELLS = [
    "import ibteach as ib\n"
    "from ibteach.exercises import Choice, Prediction\n"
    "from ibteach.lessons import predict",
    "player = ib.play(ib.abp(ib.bernoulli(), 0.2), ['plane'])\n"
    "predict(Prediction('p', ['Up', 'Down'], 1, 'It must fall.'), then=player)",
    "ib.check(Choice('A.1', 'b', {'a': 'Not that.', 'b': 'Just so.'}))",
]


def answer_both(page, output):
    """Answer by the keyboard and the mouse. `output` selects an output of a cell."""
    prediction, choice = (page.locator(".ibteach-question").nth(n) for n in range(2))
    figure = page.locator(f"{output}:has(.ibteach-answer) ~ {output}").locator("visible=true")
    choice.wait_for()
    assert figure.count() == 0
    assert "must fall" not in prediction.inner_text()
    prediction.get_by_role("button", name="Up").press("Enter")
    prediction.get_by_role("button", name="Down").press("Enter")  # too late
    assert "You chose (a). The answer is (b).\n\nIt must fall." in prediction.inner_text()
    figure.locator("img, canvas").locator("visible=true").first.wait_for()
    assert "model not found" not in page.locator("body").inner_text()

    assert "Just so" not in choice.inner_text()
    choice.get_by_role("button", name="(a)").press("Space")
    assert "not yet right. Not that." in choice.inner_text()
    choice.get_by_role("button", name="(b)").click()
    assert "correct. Just so." in choice.inner_text()
    assert "Not that" not in choice.inner_text()


def test_live_and_then_reopened_without_its_kernel(server, browser):
    file = server.folder / "marks.jsonl"
    keep = f"import os\nos.environ['IBTEACH_PROGRESS'] = {str(file)!r}"
    with server.open(browser, [keep, *CELLS], dark=True) as tab:
        tab.run_all()
        answer_both(tab.page, ".jp-OutputArea-child")
        wait_until(tab.page, lambda: "A.1" in tab.evaluate("ib.progress().done"), "the mark")
        assert '"correct"' in file.read_text()
        assert tab.errors() == []

        tab.command("docmanager:save")
        for session in server.api("sessions"):
            server.api(f"sessions/{session['id']}", "DELETE")
        tab.page.reload()
        answer_both(tab.page, ".jp-OutputArea-child")
        tab.page.get_by_text("The kernel has not heard this click").wait_for()


def test_exported(browser, tmp_path):
    cells = list(map(nbformat.v4.new_code_cell, CELLS))
    nbformat.write(nbformat.v4.new_notebook(cells=cells), tmp_path / "vote.ipynb")
    export(tmp_path / "pages", [tmp_path / "vote.ipynb"], print)
    with browser.new_context(offline=True, viewport={"width": 390, "height": 800}) as context:
        page = context.new_page()
        page.set_default_timeout(PATIENCE)
        page.goto((tmp_path / "pages/vote.html").as_uri())
        answer_both(page, ".output")
        assert page.evaluate("document.documentElement.scrollWidth") == 390
