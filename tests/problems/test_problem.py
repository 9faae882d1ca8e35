import math

import numpy as np
import pandas as pd
import pytest
from hypothesis import given

import ibteach as ib
from tests.tables import THREE, problems, seeds


@pytest.mark.parametrize("scale", [1 / 120, 1e-300, 4e306])
def test_counts_and_probabilities_give_the_same_problem(scale):
    assert ib.Problem(np.array(THREE) * scale).joint == pytest.approx(np.array(THREE) / 120)


def test_the_table_is_copied_and_cannot_be_changed():
    table = np.array(THREE, dtype=float)
    problem = ib.Problem(table)
    assert np.array_equal(table, THREE)
    table[0, 0] = 0
    assert problem.table[0, 0] == 28
    with pytest.raises(ValueError, match="read-only"):
        problem.joint[0, 0] = 1


def test_empty_rows_and_columns_keep_their_places():
    problem = ib.Problem([[1, 0, 0], [0, 0, 0], [0, 0, 1]])
    assert problem.shape == (3, 3)
    assert problem.s[1] == pytest.approx(problem.q)
    assert problem.mutual_information == pytest.approx(math.log(2))


def test_equal_rows_are_merged_at_the_far_end():
    problem = ib.Problem([[4, 1], [1, 9], [8, 2], [0, 0]])
    assert problem.groups.tolist() == [0, 1, 0, 0]
    assert problem.max_rate == pytest.approx(ib.entropy([0.6, 0.4]))


def test_independence_is_exactly_zero():
    assert ib.Problem(np.outer([0.1, 0.7, 0.2], [0.3, 0.3, 0.4])).mutual_information == 0


def test_a_data_frame_brings_its_labels():
    problem = ib.Problem(pd.DataFrame([[1, 2], [3, 1]], index=["a", "b"], columns=[10, 20]))
    assert (problem.x_labels, problem.y_labels) == (("a", "b"), ("10", "20"))


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ([[1, -2], [3, 4]], "negative: -2 at row 0, column 1.*at least 0"),
        ([[1, 2], [np.nan, 4]], "NaN: nan at row 1, column 0"),
        ([[1, np.inf]], "infinite"),
        ([1, 2, 3], r"2-dimensional.*\(3,\)"),
        (np.ones((2, 2, 2)), r"2-dimensional.*\(2, 2, 2\)"),
        ([[]], "at least one row"),
        ([[1, 2], [3]], "rows of equal length"),
        ([["a", "b"]], "must be numbers"),
        ([[1j, 1]], "complex"),
        ([[0, 0], [0, 0]], "all zeros"),
        (np.broadcast_to(1.0, (10**6, 10**6)), "limit is 10,000,000"),
    ],
)
def test_a_bad_table_is_refused_with_the_cause(table, message):
    with pytest.raises(ValueError, match=message):
        ib.Problem(table)


def test_labels_must_fit():
    with pytest.raises(ValueError, match="2 labels, but the table has 3 rows"):
        ib.Problem(THREE, x_labels="ab")


@given(problems(), seeds)
def test_an_encoder_keeps_no_more_than_it_spends_or_than_there_is(problem, seed):
    w = np.random.default_rng(seed).dirichlet([0.3] * 4, size=problem.shape[0])
    assert problem.rate(w) == pytest.approx(ib.mutual_information(problem.p[:, None] * w))
    assert problem.relevance(w) <= min(problem.rate(w), problem.mutual_information) + 1e-14
