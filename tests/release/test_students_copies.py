"""The released lessons, taken from git, run on today's package and still get their marks."""

import os
import subprocess
from pathlib import Path

import pytest

from ibteach.course.execution import execute, read_notebook
from ibteach.course.lessons import find_lesson
from tests.notebooks.solutions import tasks

RELEASE = "9950c38"


def released(number, folder):
    """A copy of the lesson as it was released."""
    path = folder / find_lesson(number).name
    command = ["git", "-C", str(Path(__file__).parent), "show", f"{RELEASE}:notebooks/{path.name}"]
    try:
        path.write_bytes(subprocess.run(command, capture_output=True, check=True).stdout)
    except (OSError, subprocess.CalledProcessError):
        whole = os.environ.get("CI") and not (Path(__file__).parents[2] / ".git/shallow").exists()
        (pytest.fail if whole else pytest.skip)(f"git has no commit {RELEASE} here")
    return path


@pytest.mark.slow
@pytest.mark.parametrize("number", [f"{n:02}" for n in range(12)])
def test_a_released_lesson_runs_and_its_worked_solutions_are_right(number, tmp_path):
    path = released(number, tmp_path)
    notebook = read_notebook(path)
    execute(notebook, path.name)
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert outputs
    assert [output.text for output in outputs if output.get("name") == "stderr"] == []
    assert [task.name for task in tasks(path) if not task.verdict(task.solution)] == []
