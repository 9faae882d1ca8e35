"""A lesson in Notebook 7: readable before it runs, and live afterwards."""

from ibteach.course.execution import read_notebook
from ibteach.course.lessons import find_lesson
from ibteach.course.refresh import pictures


def test_a_lesson_works_in_notebook_7(browser, server):
    lesson = find_lesson("00")
    _, saved = next(pictures(read_notebook(lesson)))
    with server.open(browser, lesson, app="notebook") as tab:
        assert tab.page.evaluate("window.jupyterapp.name") == "Jupyter Notebook"
        picture = tab.page.locator(".jp-OutputArea-output img").first
        assert picture.get_attribute("alt") == saved.metadata["image/png"]["alt"]
        assert picture.evaluate("async image => (await image.decode(), image.naturalWidth)") > 0

        tab.run_all()
        widget = tab.widget()
        with widget.changing():
            widget.slide(0.6)
        with widget.changing():
            widget.press("Home")
        assert tab.errors() == []
