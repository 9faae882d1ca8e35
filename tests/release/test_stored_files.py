"""Each release writes its own files, and today's package opens them whole."""

import csv
import re

import numpy as np
import pytest

import ibteach as ib
from ibteach.course.lab import copy_course
from ibteach.course.lessons import find_lesson
from tests.release.releases import RELEASES, run_on, unpack

pytestmark = pytest.mark.slow

COUNTS, LABELS = [[28, 6, 6], [12, 20, 8], [3, 1, 36]], ["=1+1", "naïve, 2", "007"]
SAVE = f"""
import ibteach as ib
problem = ib.Problem({COUNTS}, x_labels={LABELS}, y_labels=["a", "b", "c"])
ib.save_csv(problem, "table.csv")
ib.save_csv(ib.curve(problem, [0.1, 0.2]), "curve.csv")
ib.save_csv(ib.abp(problem, 0.2), "run.csv")
"""


@pytest.fixture(scope="module", params=RELEASES)
def release(request, tmp_path_factory):
    return unpack(request.param, tmp_path_factory.mktemp("release"), "ibteach", "notebooks", "docs")


def test_it_is_the_release_that_runs(release, tmp_path):
    where = run_on(release, "-c", "import ibteach; print(ibteach.__file__)", cwd=tmp_path)
    assert where.startswith(str(release))


def test_a_saved_table_is_read_back_and_saved_results_keep_their_columns(
    release, tmp_path, monkeypatch
):
    run_on(release, "-c", SAVE, cwd=tmp_path)
    problem = ib.read_table(tmp_path / "table.csv")
    np.testing.assert_array_equal(problem.table, COUNTS)
    assert (list(problem.x_labels), list(problem.y_labels)) == (LABELS, ["a", "b", "c"])
    (tmp_path / "today").mkdir()
    monkeypatch.chdir(tmp_path / "today")
    exec(SAVE, {})
    for name in ("curve.csv", "run.csv"):
        old, new = (
            list(csv.DictReader((folder / name).read_text("utf-8").splitlines()))[-1]
            for folder in (tmp_path, tmp_path / "today")
        )
        assert list(new)[: len(old)] == list(old)
        assert float(new["rate"]) == pytest.approx(float(old["rate"]), abs=1e-6)


def test_a_course_folder_is_updated_round_the_student_s_work(release, tmp_path):
    run_on(release, "-m", "ibteach", "lab", "--copy-only", tmp_path, cwd=tmp_path)
    untouched, mine = (tmp_path / "notebooks" / find_lesson(n).name for n in ("01", "07"))
    work = mine.read_bytes() + b"\n"
    mine.write_bytes(work)
    said = "\n".join(copy_course(tmp_path))
    assert untouched.read_bytes() == find_lesson("01").read_bytes()
    assert mine.read_bytes() == work
    assert re.findall(r"Kept your notebooks/(\S+)\. ", said) == [mine.name]
    pages = re.findall(r"\.\./docs/[\w-]+\.md", work.decode())
    assert pages and all((mine.parent / page).is_file() for page in pages)


def test_the_progress_of_the_second_release_is_kept(tmp_path, monkeypatch):
    release = unpack("a74f59b", tmp_path / "release", "ibteach", "notebooks", "docs")
    course = tmp_path / "course"
    run_on(release, "-m", "ibteach", "lab", "--copy-only", course, cwd=tmp_path)
    answers = "import ibteach as ib; ib.check('8.4', 0.5623); ib.check('15.2', 1.0)"
    run_on(release, "-c", answers, cwd=course)
    monkeypatch.delenv("IBTEACH_PROGRESS", raising=False)
    monkeypatch.chdir(course)
    progress = ib.progress()
    assert (progress.done, progress.tried) == (("8.4",), ("15.2",))
