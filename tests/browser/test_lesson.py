"""A lesson in JupyterLab and in Notebook 7: before it runs, live, and reopened with no kernel."""

import nbformat
import pytest

from ibteach.course.lessons import find_lesson
from ibteach.widgets.live import SAVED
from tests.browser.harness import wait_until


def read_as_saved(tab, least):
    """Check that so many widgets show their pictures, each with its advice, and no error."""
    advice = tab.page.get_by_text(SAVED).locator("visible=true")
    wait_until(tab.page, lambda: advice.count() >= least, "the saved pictures")
    pictures = tab.page.locator(".ibteach-still img:visible")
    assert pictures.count() > least
    drawn = "images => Promise.all(images.map(async i => (await i.decode(), i.alt.length > 20)))"
    assert all(pictures.evaluate_all(drawn))
    assert "model not found" not in tab.page.locator(".jp-Notebook").inner_text()


@pytest.mark.parametrize("app", ["lab", "notebook"])
def test_a_lesson_has_its_pictures_before_during_and_after_a_kernel(browser, server, app):
    with server.open(browser, find_lesson("00"), app=app) as tab:
        name = tab.page.evaluate("jupyterapp.name")
        assert name == {"lab": "JupyterLab", "notebook": "Jupyter Notebook"}[app]
        read_as_saved(tab, 2)

        tab.run_all()
        flowers, player = tab.widget(0), tab.widget(-1)
        with flowers.changing():
            flowers.drag((0.5, 0.5), (0.2, 0.8))
        with player.changing():
            player.click("Play")
        player.click("Stop")
        player.wait_shown(0)
        assert tab.page.get_by_text(SAVED).locator("visible=true").count() == 0
        assert tab.errors() == []
        tab.command("docmanager:save")

    notebook = nbformat.read(tab.path, 4)
    nbformat.validate(notebook)
    assert "widgets" not in notebook.metadata
    with server.open(browser, tab.path, app=app) as tab:
        lost = tab.page.get_by_text("model not found")  # so it is trusted, and Jupyter has looked
        wait_until(tab.page, lambda: lost.count() >= 2, "the widgets to be missed")
        read_as_saved(tab, 2)
