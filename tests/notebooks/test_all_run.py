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


@pytest.fixture(scope="module", params=lesson_paths(), ids=lambda path: path.stem)
def lesson(request):
    result = run_and_move(read_notebook(request.param), request.param.name)
    result.saved = read_notebook(request.param)
    return result


def test_runs_with_no_warning_and_no_undescribed_picture(lesson):
    assert faults(lesson.notebook) == []


def test_untouched_exercises_get_no_mark(lesson):
    for notebook in (lesson.notebook, lesson.saved):
        asked = [cell for cell in notebook.cells if "### Exercise" in cell.source]
        shown = [
            output.get("data", {}).get("text/html", "")
            for cell in notebook.cells
            for output in cell.get("outputs", [])
        ]
        marks = re.findall(r"class=[^>]*ibteach-(correct|wrong|untried)", "".join(shown))
        assert marks == ["untried"] * len(asked)


def test_has_a_live_widget(lesson):
    assert lesson.widgets


def test_every_control_moves_without_an_error(lesson):
    assert [(w["widget"], w["faults"]) for w in lesson.widgets if w["faults"]] == []
    assert lesson.noise == []


def test_saved_outputs_come_from_these_sources(lesson):
    def outline(notebook):
        return [cell.id for cell in notebook.cells], [cell.id for cell, _ in pictures(notebook)]

    assert outline(lesson.saved) == outline(lesson.notebook), "run `make notebooks`"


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
