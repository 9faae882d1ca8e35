"""The site as a student meets it: under a sub-path, in a browser that can reach nothing else."""

import io
import json
import shutil
import zipfile

import openpyxl
import pytest
from playwright.sync_api import expect

from ibteach.course.cli import main
from tests.browser.harness import Widget, wait_until
from tests.course.site.host import CLASSROOM, PATIENCE, Host, LiteTab
from tests.extras import PYODIDE, need

pytestmark = pytest.mark.slow

DRAGGED = """\
from ipywidgets import IntSlider
from ibteach.figures.scene import Scene
from ibteach.widgets.live import Live

def ruler():
    scene = Scene("A dot on a ruler.")
    scene.axes[0].set_xlim(0, 10)
    dot = scene.moving(scene.axes[0].plot(0, 0, "o")[0])
    scene.update = lambda x: dot.set_xdata([x]) or f"The dot is at {x}."
    scene.grab(scene.axes[0], lambda x, y: {"slider": x})
    return scene

(dragged := Live(ruler, IntSlider(0, max=10)))
"""
CLOSE_ALL = """\
from ibteach.widgets.registry import live_widgets

for widget in live_widgets():
    widget.close()
"""
ANSWER = """\
import numpy as np

def my_table(x, y, rows, columns):
    table = np.zeros((rows, columns))
    np.add.at(table, (x, y), 1)
    return table

ib.check("11.1", my_table)
"""
UPLOADED = "from ibteach.widgets.upload import data_explorer\n(explorer := data_explorer())"


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    need(modules=["jupyterlite_core", "jupyterlite_pyodide_kernel"], files=[PYODIDE])
    folder = tmp_path_factory.mktemp("host")
    assert main(["site", str(folder / "site"), "00", "--pyodide", str(PYODIDE)]) == 0
    return folder


def shows(where, text):
    expect(where).to_contain_text(text, timeout=PATIENCE)


def workbook(rows):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    book.save(file)
    return {"name": "mine.xlsx", "mimeType": "application/zip", "buffer": file.getvalue()}


def upload(tab, file):
    widget = Widget(tab.page, tab.add_cell(UPLOADED))
    with tab.page.expect_file_chooser() as chooser:
        widget.click("Upload")
    chooser.value.set_files(file)
    shows(widget.root, "Read as a table of counts")
    return tab.evaluate("explorer.problem.table.tolist()")


def test_a_student_runs_a_lesson_works_in_it_and_comes_back(built, browser):
    with Host(built) as host, host.visit(browser) as page:
        page.locator(".lessons a").first.click()
        shows(page.locator(".run"), "kept in this browser")
        page.get_by_role("link", name="Run this lesson").click()
        tab = LiteTab(page)
        shows(tab.cells.first, "kept in this browser")
        tab.run_all()
        assert tab.faults() == []
        assert [name for name in ("scipy", "sympy", "openpyxl") if host.downloaded(name)] == []
        widget = tab.widget()
        with widget.changing():
            widget.slide(0.9)

        tab.add_cell(CLOSE_ALL)  # or they would fill their frames for the rest of the test
        widget = Widget(page, tab.add_cell(DRAGGED))
        wait_until(page, lambda: widget.data("held") == 11, "the frames to fill, with no thread")
        with widget.changing():
            widget.drag((0.2, 0.5), (0.7, 0.5))
        shows(widget.caption, "The dot is at 7.")
        tab.run_cell(len(tab.sources()) - 1)
        assert tab.evaluate("len(live_widgets())") == "1"

        tab.add_cell(ANSWER)
        tab.add_cell('ib.check("1.6", ...)').locator(".ibteach-option").first.click()
        marked = "sorted(ib.progress().done + ib.progress().tried)"
        wait_until(page, lambda: tab.evaluate(marked) == "['1.6', '11.1']", "both marks")

        table = workbook([["", "u", "v"], ["a", 30, 10], ["b", 5, 55]])
        assert upload(tab, table) == "[[30.0, 10.0], [5.0, 55.0]]"
        assert tab.evaluate("round(__import__('scipy.special').special.gamma(5))") == "24"
        assert tab.faults() == []

        tab.wait_saved()  # nobody pressed Save
        page.reload()
        tab = LiteTab(page)
        shows(page.locator(".ibteach-question").last, "You chose (a).")
        with page.expect_download() as download:
            page.get_by_role("button", name="Download my work").click()
        with zipfile.ZipFile(download.value.path()) as work:
            assert work.testzip() is None
            lesson, marks = sorted(work.namelist())
            assert lesson == "notebooks/00-start-here.ipynb"
            assert "my_table" in json.dumps(json.loads(work.read(lesson))["cells"])
            assert b'"11.1"' in work.read(marks)
        assert ANSWER in tab.sources()
        assert tab.evaluate(marked.replace("ib.", "__import__('ibteach').")) == "['1.6', '11.1']"
    assert host.outside == []
    assert [file.name for file in host.absent if file.name != "favicon.ico"] == []


def test_an_address_copied_from_an_open_lesson_opens_it_in_another_browser(built, browser):
    with Host(built) as host:
        with host.visit(browser) as page:
            page.get_by_role("link", name="Run the first lesson").click()
            page.wait_for_url(lambda url: "/lab/" in url and "path=" not in url)
            copied = page.url.partition("/lite/")[2]
        with host.visit(browser, address=f"lite/{copied}") as page:
            shows(page.locator(".jp-Notebook .jp-Cell").first, "kept in this browser")


def test_a_room_without_https_and_a_pyodide_from_another_address(built, browser, tmp_path):
    """A second local host stands in for the official release, which is never contacted."""
    shutil.copytree(built, tmp_path, ignore=shutil.ignore_patterns("pyodide"), dirs_exist_ok=True)
    plan = tmp_path / "site/lite/python/packages.json"

    def point_at(address):
        plan.write_text(json.dumps(json.loads(plan.read_text()) | {"pyodide": address}))

    with Host(PYODIDE) as other, Host(tmp_path) as host, host.visit(browser, CLASSROOM) as page:
        point_at(f"{other.origin}/absent/")
        page.get_by_role("link", name="Run the first lesson").click()
        shows(page.locator(".ibteach-notice").last, "Python could not start")

        point_at(f"{other.origin}/")
        page.reload()
        tab = LiteTab(page)
        shows(page.locator(".ibteach-notice"), "not on https")
        tab.add_cell(f"import ibteach as ib\n{ANSWER}")
        assert not other.downloaded("mpmath")
        assert tab.evaluate("__import__('mpmath').sqrt(16) == 4") == "True"
        tab.wait_saved()
        page.reload()
        tab = LiteTab(page)
        assert ANSWER in tab.sources()[-1]
        assert "'11.1'" in tab.evaluate("__import__('ibteach').progress().done")
    assert host.outside == []
