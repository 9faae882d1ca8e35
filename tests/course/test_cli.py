import io
import subprocess
import sys
from pathlib import Path

import pytest

import ibteach
from ibteach.course.cli import main

# Windows words this error in its own way, and in the user's language.
FILE_IN_THE_WAY = "notes.txt" if sys.platform == "win32" else "Not a directory"


def run(capsys, *arguments):
    try:
        status = main(arguments)
    except SystemExit as stop:
        status = stop.code
    return status, *capsys.readouterr()


def test_version_from_python_dash_m(tmp_path):
    command = [sys.executable, "-m", "ibteach", "--version"]
    printed = subprocess.check_output(command, cwd=tmp_path, text=True)
    assert printed == f"ibteach {ibteach.__version__}\n"


@pytest.mark.parametrize("command", [[], ["lab"], ["export"], ["curve"]])
def test_help(capsys, command):
    status, out, _ = run(capsys, *command, "--help")
    assert status == 0
    assert out.startswith(" ".join(["usage: ibteach", *command]))


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ([], "COMMAND"),
        (["teach"], "'teach'"),
        (["lab", "--port", "70000"], "not a port"),
        (["lab", "notes.txt"], "notes.txt is not a folder"),
        (["lab", "notes.txt/course", "--copy-only"], FILE_IN_THE_WAY),
        (["export"], "DIR"),
        (["export", "notes.txt"], "notes.txt is not a folder"),
        (["export", "pages", "99"], "the lessons are 00"),
        (["export", "pages", "notes.txt"], "notes.txt is not a Jupyter notebook"),
        (["curve", "missing.csv"], "missing.csv"),
    ],
)
def test_an_error_is_one_line_that_names_the_cause(capsys, tmp_path, monkeypatch, arguments, cause):
    monkeypatch.chdir(tmp_path)
    Path("notes.txt").write_text("mine")
    status, out, err = run(capsys, *arguments)
    assert status in (1, 2)
    assert out == ""
    assert err.startswith("ibteach: ")
    assert err.count("\n") == 1
    assert cause in err
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("notes.txt", "mine")]


def test_lab_uses_a_folder_of_its_own_and_says_what_it_kept(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert run(capsys, "lab", "--copy-only")[0] == 0
    lesson = Path("ibteach-course/notebooks/00-start-here.ipynb")
    lesson.write_text("mine")
    status, out, _ = run(capsys, "lab", "--copy-only")
    assert status == 0
    assert "Kept your notebooks/00-start-here.ipynb." in out
    assert lesson.read_text() == "mine"


@pytest.mark.parametrize("encoding", ["cp1252", "cp437", "ascii", "shift_jis", "utf-8"])
@pytest.mark.parametrize(
    ("arguments", "status"),
    [
        (["lab", "Łódź-курс", "--copy-only"], 0),
        (["lab", "--port", "Łódź-курс"], 2),
        (["export", "pages", "Łódź-курс"], 1),
        (["curve", "Łódź-курс.csv"], 1),
    ],
)
def test_any_name_can_be_printed_in_any_encoding(
    tmp_path, monkeypatch, encoding, arguments, status
):
    monkeypatch.chdir(tmp_path)
    written = io.BytesIO()
    stream = io.TextIOWrapper(written, encoding, write_through=True)
    monkeypatch.setattr(sys, "stdout", stream)
    monkeypatch.setattr(sys, "stderr", stream)
    with pytest.raises(SystemExit) as stop:
        sys.exit(main(arguments))
    assert stop.value.code == status
    assert "Łódź-курс".encode(encoding, "backslashreplace") in written.getvalue()
