"""The released lessons, taken from git, run on today's package and still get their marks."""

import pytest

from ibteach.course.execution import execute, read_notebook
from ibteach.course.lessons import find_lesson
from tests.notebooks.solutions import tasks
from tests.release.releases import RELEASES, unpack

LESSONS = {"9950c38": 12, "a74f59b": 16}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("release", "number"), [(name, f"{n:02}") for name in RELEASES for n in range(LESSONS[name])]
)
def test_a_released_lesson_runs_and_its_worked_solutions_are_right(release, number, tmp_path):
    name = f"notebooks/{find_lesson(number).name}"
    path = unpack(release, tmp_path, name) / name
    notebook = read_notebook(path)
    execute(notebook, path.name)
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert outputs
    assert [output.text for output in outputs if output.get("name") == "stderr"] == []
    assert [task.name for task in tasks(path) if not task.verdict(task.solution)] == []
