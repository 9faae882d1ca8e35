"""A reader's labels stay text wherever they are shown or saved."""

import csv
import io
from functools import partial

import matplotlib
import pytest
from bs4 import BeautifulSoup

import ibteach as ib
from ibteach.figures.run import run_scene
from ibteach.figures.scene import Scene
from ibteach.lessons.l11_your_own_data.clusters_figure import clusters_scene
from ibteach.lessons.l11_your_own_data.upload import data_explorer

LABELS = ("<b>", "$5-$10", "_x", "=1+1")
TEXT = "<i>$a$\\<u>$b$,<b>,$5-$10,_x,=1+1\n<b>,9,1,1,2\n$5-$10,1,8,2,1\n_x,2,1,7,1\n=1+1,1,1,1,6\n"


@pytest.fixture(scope="module")
def problem():
    problem = ib.read_table(TEXT.encode())
    problem.name = "<s>$c$"
    assert problem.x_labels == problem.y_labels == LABELS
    return problem


@pytest.fixture(scope="module")
def run(problem):
    return ib.abp(problem, relevance=0.2, tol=0, max_iter=2)


def drawn(scene: Scene):
    """Return each piece of text as it is painted. A formula would come apart into letters."""
    buffer = io.StringIO()
    with matplotlib.rc_context({"svg.fonttype": "none"}):
        scene.figure.savefig(buffer, format="svg")
    page = BeautifulSoup(buffer.getvalue().partition("?>")[2], "html.parser")
    return [text.get_text().replace("\u200b", "") for text in page.select("text")]


def test_in_plots(problem, run):
    curve = ib.curve(problem, points=2)
    for scene in run_scene(run, ["w", "z"]), clusters_scene(curve).at(1):
        texts = drawn(scene)
        assert [texts.count(label) for label in LABELS] == [2] * 4  # as X, and as Y
    assert "<s>$c$" in drawn(curve.plot())


def test_in_a_saved_page(run, tmp_path):
    page = BeautifulSoup(ib.save_html(run, tmp_path / "run.html").read_text("utf-8"), "html.parser")
    assert "<s>$c$" in page.img["alt"]
    assert page.select("s, u, i") == []


def test_in_the_widget_and_its_exported_form(monkeypatch):
    monkeypatch.setattr(
        "ibteach.lessons.l11_your_own_data.upload.curve", partial(ib.curve, points=2)
    )
    explorer = data_explorer("anes")
    try:
        explorer.text.value = "<s>a title\n" + TEXT
        explorer.use.click()
        explorer.slider.value = explorer.slider.max
        shown = explorer.members.value + explorer.caption.value + explorer.notes.value
        exported = explorer.to_html()
        explorer.text.value = "x,u,v\na,1,<s>\nb,1,2"
        explorer.use.click()
        page = BeautifulSoup(shown + explorer.message.value + exported, "html.parser")
    finally:
        explorer.close()
    assert page.select("b, i, s, u") == []
    for label in *LABELS, "<u>$b$", "<s>a title", "'<s>' is not a number":
        assert label in page.get_text()


def test_in_saved_csv(problem, run, tmp_path):
    safe = ["<b>", "$5-$10", "_x", "'=1+1"]
    table = ib.save_csv(problem, tmp_path / "table.csv")
    encoder = ib.save_csv(run, tmp_path / "encoder.csv", encoder=True)
    for path in encoder, table:
        header, *rows = csv.reader(path.read_text().splitlines())
        assert [row[0] for row in rows] == safe
    assert header[1:] == safe
    assert ib.read_table(table).x_labels == LABELS
