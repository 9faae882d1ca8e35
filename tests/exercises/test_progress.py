"""`ib.progress` and its file."""

import errno
import json
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import ibteach as ib
from ibteach.exercises import Choice, Number, progress_file
from ibteach.exercises.progress_file import NAME
from ibteach.lessons.progress_report import progress

ONE, TWO = Number("A.1", 1), Number("A.2", 2)
LINE = b'{"version": 1, "exercise": "3.2", "status": "correct"}\n'


@pytest.fixture(autouse=True)
def file(tmp_path, monkeypatch):
    """The progress file of a course folder, in whose notebooks a new kernel is working."""
    (tmp_path / "notebooks").mkdir()
    (tmp_path / ".ibteach.json").write_text("{}")
    monkeypatch.chdir(tmp_path / "notebooks")
    monkeypatch.delenv("IBTEACH_PROGRESS", raising=False)
    monkeypatch.setattr(progress_file, "_unsaved", {})
    return tmp_path / NAME


def restart():
    progress_file._unsaved.clear()


def test_marks_survive_a_restart_and_what_is_done_stays_done(file):
    for exercise, answer in [(ONE, 5), (ONE, 1), (ONE, 1), (ONE, 5), (TWO, 5), ("3.2", ...)]:
        ib.check(exercise, answer)
    restart()
    report = progress()
    assert (report.done, report.tried, report.path) == (("A.1",), ("A.2",), file)
    assert "3.2" in report.untried
    assert "✓ A.1  ✗ A.2" in repr(report)
    assert list(map(json.loads, file.read_text().splitlines())) == [
        {"version": 1, "exercise": name, "status": status}
        for name, status in [("A.1", "wrong"), ("A.1", "correct"), ("A.2", "wrong")]
    ]


def test_looking_writes_nothing_and_deleting_the_file_starts_again(file):
    ib.check(ONE)
    assert progress().done == ()
    assert not file.exists()
    ib.check(ONE, 1)
    file.unlink()
    assert progress().done == ()


def test_a_click_counts():
    verdict = ib.check(Choice("A.3", "b", {"a": "", "b": ""}))
    verdict.on_click(verdict.choices["b"])
    assert progress().done == ("A.3",)


def test_an_own_exercise_cannot_pass_for_the_courses_and_its_name_stays_text():
    assert ib.check(Number("1.1", 1), 1)
    assert ib.check(Number("<b>\n", 1), 1)
    assert progress().done == ("<b>\n",)
    assert "<b>" not in progress()._repr_html_()


def test_a_read_only_folder_is_said_and_the_marks_are_saved_once_it_is_not(file, monkeypatch):
    def refuse(path, statuses):
        raise OSError(errno.EROFS, "Read-only file system")

    with monkeypatch.context() as patch:
        patch.setattr(progress_file, "_append", refuse)
        assert ib.check(ONE, 1)
        assert progress().done == ("A.1",)
        assert "cannot be written (Read-only" in repr(progress())
    progress()
    assert "A.1" in file.read_text()


def test_a_folder_in_the_files_place_stops_nothing(file):
    file.mkdir()
    assert ib.check(ONE, 1)
    assert progress().done == ("A.1",)
    assert "cannot be read" in repr(progress())


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture], max_examples=40)
@given(st.binary(max_size=40) | st.sampled_from([LINE[:30], b"[" * 5000, b"[]", b'{"version": 1}']))
def test_a_damaged_file_is_kept_and_still_used(file, damage):
    file.write_bytes(LINE + damage)
    ib.check(ONE, 1)
    restart()
    assert progress().done == ("3.2", "A.1")
    assert file.read_bytes().startswith(LINE + damage)
    assert ("are damaged" in repr(progress())) == bool(damage.strip())


@pytest.mark.parametrize("newer", [LINE + b'{"version": 2}\n', b'{\n "version": 2\n}'])
def test_a_newer_file_is_left_as_it_is(file, newer):
    file.write_bytes(newer)
    ib.check(ONE, 1)
    assert "A.1" in progress().done
    assert "newer ibteach" in repr(progress())
    assert file.read_bytes() == newer


@pytest.mark.parametrize(
    "variable",
    ["IBTEACH_PROGRESS=off", "IBTEACH_EXPORT=1", "IBTEACH_EXPORT=saved", "NBGRADER_EXECUTION=1"],
)
def test_a_test_export_or_refresh_neither_writes_nor_shows_it(file, monkeypatch, variable):
    file.write_bytes(LINE)
    monkeypatch.setenv(*variable.split("="))
    ib.check(ONE, 1)
    assert (progress().done, progress().path) == ((), None)
    assert file.read_bytes() == LINE


def test_outside_a_course_folder_it_stands_beside_the_notebooks_or_nowhere(file, monkeypatch):
    (file.parent / ".ibteach.json").unlink()
    ib.check(ONE, 1)
    assert (progress().done, progress().path) == (("A.1",), None)
    Path("mine.ipynb").touch()
    assert progress().path == Path.cwd() / NAME
    monkeypatch.setattr(progress_file, "_PACKAGE", file.parent)
    assert progress().path is None
    monkeypatch.setenv("IBTEACH_PROGRESS", str(file))
    assert progress().path == file


@pytest.mark.slow
def test_two_kernels_at_once_lose_nothing():
    code = (
        "import ibteach as ib\nfrom ibteach.exercises import Number\n"
        "ib.check\nprint(flush=True)\nme = input()\n"
        "for n in range(150): ib.check(Number(f'{me}{n}', 1), 1)"
    )
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "bufsize": 0}
    command = [sys.executable, "-c", code]
    with subprocess.Popen(command, **pipes) as a, subprocess.Popen(command, **pipes) as b:
        assert a.stdout.readline() and b.stdout.readline()
        a.stdin.write(b"A\n")
        b.stdin.write(b"B\n")
    assert len(progress().done) == 300
    assert "damaged" not in repr(progress())
