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


def says(question, text):
    wait_until(question.page, lambda: text in question.inner_text(), repr(text))


def reopen(tab, server):
    tab.command("docmanager:save")
    for session in server.api("sessions"):
        server.api(f"sessions/{session['id']}", "DELETE")
    tab.page.reload()
    tab.wait_idle()


def answer_both(page, output):
    """Answer by the keyboard and the mouse. `output` selects an output of a cell."""
    prediction, choice = (page.locator(".ibteach-question").nth(n) for n in range(2))
    figure = page.locator(f"{output}:has(.ibteach-answer) ~ {output}").locator("visible=true")
    choice.wait_for()
    assert figure.count() == 0
    assert "must fall" not in prediction.inner_text()
    prediction.get_by_role("button", name="Up").press("Enter")
    prediction.get_by_role("button", name="Down").dispatch_event("click")  # too late
    says(prediction, "You chose (a). The answer is (b).\n\nIt must fall.")
    page.locator(f"{output} :is(img, canvas)").locator("visible=true").first.wait_for()
    assert "model not found" not in page.locator("body").inner_text()

    assert "Just so" not in choice.inner_text()
    choice.get_by_role("button", name="(a)").press("Space")
    says(choice, "not yet right. Not that.")
    choice.get_by_role("button", name="(b)").click()
    says(choice, "correct. Just so.")
    assert "Run this cell" not in choice.inner_text() + prediction.inner_text()


def test_reopened_without_its_kernel_and_then_live(server, browser):
    file = server.folder / "marks.jsonl"
    keep = f"import os\nos.environ['IBTEACH_PROGRESS'] = {str(file)!r}"
    with server.open(browser, [keep, *CELLS], dark=True) as tab:
        tab.run_all()
        reopen(tab, server)
        answer_both(tab.page, ".jp-OutputArea-child")
        tab.page.get_by_text("The kernel has not heard this click").first.wait_for()

        tab.run_all()
        answer_both(tab.page, ".jp-OutputArea-child")
        wait_until(tab.page, lambda: "A.1" in tab.evaluate("ib.progress().done"), "the mark")
        assert '"correct"' in file.read_text()
        assert tab.errors() == []
        assert tab.page.evaluate("document.activeElement.textContent") == "(b)"

        reopen(tab, server)
        says(tab.page.locator(".ibteach-question").first, "You chose (a).")
        assert tab.page.locator(".ibteach-option[aria-pressed=true]").all_inner_texts() == [
            "(a) Up",
            "(b)",
        ]
        assert "model not found" not in tab.page.locator("body").inner_text()


def test_a_half_done_notebook_reopens_as_it_was_left(server, browser):
    """An output that was not made here leaves it untrusted, with no script, style or `hidden`."""
    cells = list(map(nbformat.v4.new_code_cell, [*CELLS, *CELLS[1:], "pass"]))
    cells[-1].outputs = [nbformat.v4.new_output("display_data", {"text/html": "<b>shipped</b>"})]
    notebook = nbformat.v4.new_notebook(cells=cells)
    notebook.metadata.kernelspec = {"name": "python3", "display_name": "Python 3"}
    nbformat.write(notebook, path := server.folder / "half.ipynb")
    with server.open(browser, path) as tab:
        for n in range(5):
            tab.run_cell(n)
        for n, option in [(3, "Up"), (4, "(a)")]:
            tab.cells.nth(n).get_by_role("button", name=option).click()

        def saved():
            tab.command("docmanager:save")
            return (
                path.read_text().count('aria-pressed=\\"true\\">')
                + path.read_text().count('\\"true\\" aria-disabled')
                == 2
            )

        wait_until(tab.page, saved, "both clicks to be saved")
        reopen(tab, server)
        for others_are_live in (False, True):
            if others_are_live:  # their script and style now reach the untrusted outputs too
                tab.run_cell(0)
                tab.run_cell(4)
                tab.cells.nth(2).get_by_role("button", name="(b)").click()
            else:
                says(tab.cells.nth(4).locator(".jp-OutputArea"), "not yet right. Not that.")
                assert tab.page.locator(".jp-OutputArea script").count() == 0
            outputs = [tab.cells.nth(n).locator(".jp-OutputArea") for n in range(5)]
            for n in (1, 2):
                text = outputs[n].inner_text()
                assert "Run this cell" in text
                assert not any(word in text for word in ("chose", "must fall", "✓", "model"))
            assert outputs[1].locator("img, canvas").locator("visible=true").count() == 0
            says(outputs[3], "You chose (a). The answer is (b).")
            assert outputs[3].locator("img").is_visible()
        outputs[1].locator("summary").click()
        says(outputs[1], "(b) Down\n\nIt must fall.")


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
