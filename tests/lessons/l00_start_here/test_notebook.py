"""What lesson 0 says in words."""

import re

import numpy as np
import pytest

import ibteach as ib
from ibteach.course.lessons import lesson_paths
from ibteach.lessons.l00_start_here.encoders import best_encoders, percentages
from tests.notebooks.cells import prose
from tests.notebooks.solutions import variables


def test_the_table_of_targets():
    iris, best = ib.iris(), best_encoders()
    counts = [w.shape[1] for w in best]
    assert (counts[0], set(counts[1:66]), set(counts[66:96]), counts[100]) == (1, {2}, {3}, 8)
    assert [round(percentages(iris, best[n])[1]) for n in (95, 100)] == [37, 63]
    assert np.round([ib.entropy(iris.p), iris.mutual_information], 2).tolist() == [2.85, 0.97]
    for w in best[1:66]:  # only whether it is a setosa
        assert np.ptp(w[iris.s[:, 0] == 0], axis=0).max() < 1e-6


def test_the_run_rises_then_falls_and_moves_until_it_is_nearly_done():
    [run] = variables("00", "run")
    assert round(100 * run.goal.value / run.problem.mutual_information) == 88
    aimed = run.phases.index("root")
    assert aimed > 2
    assert (np.diff(run.rates[: aimed + 1]) > 0).all()
    assert (np.diff(run.rates[aimed:]) < 0).all()
    assert np.mean(abs(np.diff(run.rates)) > 0.05) > 0.7
    assert run.rate < 1.01 * ib.certify(run).lower_bound


def test_the_map_has_a_row_for_every_other_lesson():
    rows = re.findall(r"\| \[(\d+) · .*?\]\((.*?)\)", prose(0))
    assert sorted(int(number) for number, _ in rows) == list(range(1, 18))
    assert all(int(number) == int(name[:2]) for number, name in rows)
    assert {path.name for path in lesson_paths()[1:]} <= {name for _, name in rows}


@pytest.mark.parametrize("word", ["β", "λ", "lambda", "Pinsker", "KL", "KKT", "entropy"])
def test_no_word_of_a_later_lesson_is_used(word):
    assert word not in prose(0)
