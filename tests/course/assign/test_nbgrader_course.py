"""`ibteach assign` with the real nbgrader."""

import csv
import os
import subprocess
import sys

import nbformat
import pytest
from nbformat import v4

from ibteach.course.assign import assign
from ibteach.course.execution import read_notebook
from ibteach.course.lessons import find_lesson
from tests.extras import need
from tests.notebooks.solutions import task

pytestmark = pytest.mark.slow
SOURCE, RELEASE = "source/week-1/week-1.ipynb", "release/week-1/week-1.ipynb"
ENDLESS = "def my_entropy(a):\n    while True:\n        __import__('time').sleep(0.1)"


@pytest.fixture
def sheet(tmp_path):
    """An instructor's notebook: the course's exercise 1.1, and two of their own."""
    need(modules=["nbgrader"])
    cells = [
        v4.new_code_cell("import numpy as np\nimport ibteach as ib"),
        v4.new_code_cell(task("1.1").cell, outputs=[v4.new_output("stream", text="secret")]),
        v4.new_markdown_cell(task("1.1").help),
        v4.new_code_cell(
            "from ibteach.exercises import Choice, Number\n"
            "coin = Number('A.1', 0.69315, nats=True)\n"
            "sign = Choice('A.2', 'b', {'a': 'A secret.', 'b': 'Yes.'})"
        ),
        v4.new_code_cell("answer = ...\nib.check(coin, answer)"),
        v4.new_code_cell("answer = ...  # or click below\nib.check(sign, answer)"),
    ]
    nbformat.write(v4.new_notebook(cells=cells), tmp_path / "week 1.ipynb")
    return tmp_path / "week 1.ipynb"


def nbgrader(course, *arguments):
    command = [sys.executable, "-m", "nbgrader", *arguments]
    done = subprocess.run(command, cwd=course, capture_output=True, text=True, timeout=280)
    assert done.returncode == 0, done.stderr
    return done.stderr


def submit(course, student, *answers):
    notebook = read_notebook(course / RELEASE)
    cells = [cell for cell in notebook.cells if cell.metadata.get("nbgrader", {}).get("solution")]
    for cell, answer in zip(cells, answers, strict=True):
        cell.source += f"\n{answer}"
    folder = course / "submitted" / student / "week-1"
    folder.mkdir(parents=True)
    nbformat.write(notebook, folder / "week-1.ipynb")


def test_three_submissions_are_marked_from_end_to_end(sheet, tmp_path, monkeypatch):
    for name in ("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "IPYTHONDIR"):
        monkeypatch.setenv(name, str(tmp_path / name))
    course = tmp_path / "course"
    assign(course, [sheet], print)
    released = (course / RELEASE).read_text(encoding="utf-8")
    assert [w for w in ("Worked solution", "0.69315", "secret", "click") if w in released] == []
    nbgrader(course, "generate_assignment", "week-1", "--force")
    assert (course / RELEASE).read_text(encoding="utf-8") == released

    entropy = task("1.1").solution
    submit(course, "right", entropy, "answer = 0.693", "answer = 'b'")
    submit(course, "partly", entropy, "answer = 1", "")
    submit(course, "endless", ENDLESS, "answer = 0.693", "answer = 'b'")
    nbgrader(course, "autograde", "week-1", "--Execute.timeout=20")
    nbgrader(course, "export")

    with (course / "grades.csv").open(newline="") as stream:
        marks = {
            row["student_id"]: (row["score"], row["max_score"]) for row in csv.DictReader(stream)
        }
    assert marks == {"right": ("3.0", "3.0"), "partly": ("1.0", "3.0"), "endless": ("2.0", "3.0")}
    marked = read_notebook(course / "autograded/partly/week-1/week-1.ipynb")
    feedback = str([cell.get("outputs") for cell in marked.cells])
    assert "1.1: correct" in feedback
    assert "A.1: not yet right. That is in bits" in feedback
    assert "A.2: not tried yet" in feedback


def test_nothing_of_the_instructors_is_overwritten(sheet, tmp_path):
    course, said = tmp_path / "course", []
    assign(course, [sheet], print)
    for name in (SOURCE, RELEASE, "nbgrader_config.py"):
        (course / name).write_text("mine")
    before = {path: path.read_bytes() for path in course.rglob("*") if path.is_file()}
    assign(course, [sheet, find_lesson("01")], said.append)
    assert [p.name for p in before if p.read_bytes() != before[p]] == [".ibteach.json"]
    assert f"Kept your {SOURCE}." in said
    assert any("generate_assignment 01-" in line for line in said)


def test_a_refused_notebook_leaves_nothing_behind(sheet, tmp_path):
    empty, twin = tmp_path / "empty.ipynb", tmp_path / "week+1.ipynb"
    nbformat.write(v4.new_notebook(), empty)
    twin.write_bytes(sheet.read_bytes())
    for notebooks, cause in [([empty], "nothing to assign"), ([sheet, twin], "both be called")]:
        with pytest.raises(ValueError, match=cause):
            assign(tmp_path / "course", notebooks, print)
    assert not (tmp_path / "course").exists()


def test_the_environment_need_not_be_activated(sheet, tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path / "no programs"))
    assign(tmp_path / "course", [sheet], print)
    assert (tmp_path / "course" / RELEASE).exists()
    assert os.environ["PATH"] == str(tmp_path / "no programs")


def test_copied_split_and_deleted_cells_are_marked(tmp_path, monkeypatch):
    need(modules=["nbgrader"])
    for name in ("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "IPYTHONDIR"):
        monkeypatch.setenv(name, str(tmp_path / name))
    cells = ["import ibteach as ib\nfrom ibteach.exercises import Number"]
    for n in (1, 2):
        cells += [f'q{n} = Number("A.{n}", 7)', f"answer = ...\nib.check(q{n}, answer)"]
    sheet, course = tmp_path / "week-1.ipynb", tmp_path / "course"
    nbformat.write(v4.new_notebook(cells=list(map(v4.new_code_cell, cells))), sheet)
    assign(course, [sheet], print)
    handed = read_notebook(course / RELEASE)
    *top, first, first_test, second, second_test = handed.cells
    first.source = second.source = "answer = 7"

    def part(cell, source, **role):
        metadata = {"nbgrader": {**cell.metadata.nbgrader, **role}}
        return v4.new_code_cell(source, metadata=metadata)

    split = [part(first, "half = 3.5"), part(first, "answer = 2 * half")]
    students = {
        "a-split": ([*split, second, part(second, "pass", schema_version=1), second_test], 2),
        "b-moved": ([part(second_test, ""), first, first_test, second, second_test], 2),
        "c-dropped": ([first, first_test], 1),
    }
    for student, (own, _) in students.items():
        (folder := course / "submitted" / student / "week-1").mkdir(parents=True)
        notebook = v4.new_notebook(cells=[*top, *own], metadata=handed.metadata)
        nbformat.write(notebook, folder / "week-1.ipynb")
    log = nbgrader(course, "autograde", "week-1")
    nbgrader(course, "export")
    with (course / "grades.csv").open() as file:
        marks = {row["student_id"]: float(row["score"]) for row in csv.DictReader(file)}
    assert marks == {student: mark for student, (_, mark) in students.items()}
    assert "a-split, week-1: cell answer-A-1 was copied or split" in log
    assert "a-split, week-1: the marking cell exercise-A-1 was deleted" in log
    assert "c-dropped, week-1: cell exercise-A-2 is missing" in log
