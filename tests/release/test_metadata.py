"""The files that repeat a fact agree: the version, its date, and the command of the quick tests."""

import re
import shlex
import subprocess
from pathlib import Path

import pytest
import yaml

import ibteach
from tests.extras import need

ROOT = Path(__file__).parents[2]


def read(name):
    return (ROOT / name).read_text(encoding="utf-8")


def test_the_citation_and_the_changelog_name_this_version_and_one_date():
    citation = yaml.safe_load(read("CITATION.cff"))
    newest = re.search(r"^## (.*)", read("CHANGELOG.md"), re.M)[1]
    assert citation["version"] == ibteach.__version__
    assert newest == f"{ibteach.__version__} ({citation['date-released']})"


def pytest_arguments(commands):
    [command] = [command for command in commands if " -m pytest " in command]
    return shlex.split(command.partition(" -m pytest ")[2])


@pytest.mark.slow  # not for its time: the quick tests must run without make
def test_the_workflow_runs_the_tests_of_make_quick(monkeypatch):
    need(programs=["make"])
    for name in ("MAKEFLAGS", "ARGS"):  # an outer `make test ARGS=...` passes these down
        monkeypatch.delenv(name, raising=False)
    recipe = subprocess.check_output(["make", "--dry-run", "quick"], cwd=ROOT, text=True)
    steps = yaml.safe_load(read(".github/workflows/tests.yml"))["jobs"]["quick"]["steps"]
    commands = [step.get("run", "") for step in steps]
    assert pytest_arguments(commands) == pytest_arguments(recipe.splitlines())
