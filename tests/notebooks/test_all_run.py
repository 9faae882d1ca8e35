"""Run each lesson once, read its figures, and move every control: a run hides callback errors."""

import json
import re
from pathlib import Path
from types import SimpleNamespace

import nbformat
import pytest
from bs4 import BeautifulSoup

from ibteach.course.execution import execute, read_notebook
from ibteach.course.lessons import lesson_paths
from ibteach.course.refresh import faults, pictures, tidy

pytestmark = pytest.mark.slow

GRABBED = {"00", "01", "02", "03", "04", "05", "09", "11", "16", "17"}  # with a figure to drag
WATCH = f"""
import sys
sys.path.append({str(Path(__file__).parents[2])!r})
import tests.notebooks.figures
tests.notebooks.figures.watch(get_ipython())
del sys, tests
"""
MOVE = """
import json
from tests.notebooks import controls, figures
illegible = figures.illegible()
print(json.dumps({"widgets": controls.exercise_all(), "illegible": illegible}))
"""


def run_and_move(notebook, name):
    first, last = map(nbformat.v4.new_code_cell, (WATCH, MOVE))
    notebook.cells = [first, *notebook.cells, last]
    execute(notebook, name)
    notebook.cells = notebook.cells[1:-1]
    printed = [output for output in last.outputs if output.get("name") == "stdout"]
    noise = [output for output in last.outputs if output not in printed]
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    noise += [output for output in outputs if output.output_type == "error"]  # of a callback
    tidy(notebook)
    found = json.loads(printed[-1].text.splitlines()[-1])
    return SimpleNamespace(notebook=notebook, noise=noise, **found)


def marks(notebook):
    shown = [
        output.get("data", {}).get("text/html", "")
        for cell in notebook.cells
        for output in cell.get("outputs", [])
    ]
    page = BeautifulSoup("".join(shown), "html.parser")
    for reply in page.select("script"):  # hidden until a click
        reply.decompose()
    return re.findall(r"class=[^>]*ibteach-(correct|wrong|untried)", str(page))


def outline(notebook):
    """A prediction's picture is not saved, since it would give the answer away."""
    pictured = [cell.id for cell, _ in pictures(notebook) if "predict(" not in cell.source]
    return [cell.id for cell in notebook.cells], pictured


# One test a lesson: a shared fixture would run again in each process that took one of its tests.
@pytest.mark.parametrize("path", lesson_paths(), ids=lambda path: path.stem)
def test_a_lesson_runs_and_its_controls_move(path, subtests):
    saved, lesson = read_notebook(path), run_and_move(read_notebook(path), path.name)
    with subtests.test("no warning, and no undescribed picture"):
        assert faults(lesson.notebook) == []
    with subtests.test("untouched exercises get no mark"):
        asked = [cell for cell in saved.cells if "### Exercise" in cell.source]
        assert marks(lesson.notebook) == marks(saved) == ["untried"] * len(asked)
    with subtests.test("it has a live widget, and every control moves without an error"):
        assert lesson.widgets
        assert [(w["widget"], w["faults"]) for w in lesson.widgets if w["faults"]] == []
        assert lesson.noise == []
        assert any(w["grabs"] for w in lesson.widgets) or path.name[:2] not in GRABBED
    with subtests.test("no text is cut off or overlaps, in either size"):
        assert not lesson.illegible, "\n".join(lesson.illegible)
    with subtests.test("the saved outputs come from these sources"):
        assert outline(saved) == outline(lesson.notebook), "run `make notebooks`"


def test_the_checks_catch_a_broken_widget_a_still_one_and_text_that_is_cut_off():
    source = """
import ipywidgets as widgets
from ibteach.figures.scene import Scene
from ibteach.widgets.live import Live

def build(divisor):
    with Scene("A figure that never moves.") as scene:
        scene.axes[0].plot([0, 1 / divisor])
    scene.update = lambda value: ""
    return scene

button = widgets.Button()
button.on_click(lambda _: [][0])
Live(build, widgets.IntSlider(), settings={"divisor": widgets.IntSlider(1, max=1)}, below=[button])
"""
    wordy = """
with Scene("Too wide for a projector.", columns=0, width=2) as scene:
    scene.figure.text(0.05, 0.5, "only just fits here")
scene
"""
    cells = list(map(nbformat.v4.new_code_cell, (source, wordy)))
    result = run_and_move(nbformat.v4.new_notebook(cells=cells), "x")
    [cut] = result.illegible
    assert "presentation size, as made: 'only just fits here' is cut off" in cut
    still, broken = result.widgets[0]["faults"]
    assert "does not change the picture" in still
    assert "= 0" in broken
    assert "division by zero" in broken
    assert [output.ename for output in result.noise] == ["IndexError"]
