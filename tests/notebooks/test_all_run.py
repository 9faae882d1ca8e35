"""Execute each lesson once, then move every control: executing alone hides callback errors."""

import json
import re
from pathlib import Path
from types import SimpleNamespace

import nbformat
import pytest

from ibteach.course.execution import execute, read_notebook
from ibteach.course.lessons import lesson_paths
from ibteach.course.refresh import faults, pictures, tidy

MOVE = f"""
import json, runpy
print(json.dumps(runpy.run_path({str(Path(__file__).with_name("controls.py"))!r})["exercise_all"]()))
"""


def run_and_move(notebook, name):
    notebook.cells.append(nbformat.v4.new_code_cell(MOVE))
    execute(notebook, name)
    outputs = notebook.cells.pop().outputs
    printed = [output for output in outputs if output.get("name") == "stdout"]
    noise = [output for output in outputs if output not in printed]
    tidy(notebook)
    return SimpleNamespace(
        notebook=notebook, widgets=json.loads(printed[-1].text.splitlines()[-1]), noise=noise
    )


def marks(notebook):
    shown = [
        output.get("data", {}).get("text/html", "")
        for cell in notebook.cells
        for output in cell.get("outputs", [])
    ]
    return re.findall(r"class=[^>]*ibteach-(correct|wrong|untried)", "".join(shown))


def outline(notebook):
    return [cell.id for cell in notebook.cells], [cell.id for cell, _ in pictures(notebook)]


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
    with subtests.test("the saved outputs come from these sources"):
        assert outline(saved) == outline(lesson.notebook), "run `make notebooks`"


def test_moving_the_controls_catches_a_broken_and_a_still_widget():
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
    result = run_and_move(nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(source)]), "x")
    still, broken = result.widgets[0]["faults"]
    assert "does not change the picture" in still
    assert "= 0" in broken
    assert "division by zero" in broken
    assert [output.ename for output in result.noise] == ["IndexError"]
