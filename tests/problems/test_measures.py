import math

import numpy as np
import pytest
from hypothesis import given
from scipy import stats

import ibteach as ib
from tests.tables import problems, seeds


def test_entropy_is_in_nats_and_takes_zeros():
    assert ib.entropy([0.25] * 4) == pytest.approx(math.log(4))
    assert ib.entropy([1, 0]) == 0
    assert ib.entropy([[0.5, 0.5], [0, 1]]) == pytest.approx([math.log(2), 0])


def test_kl_is_infinite_only_one_way_round():
    assert ib.kl([1, 0], [0.5, 0.5]) == pytest.approx(math.log(2))
    assert ib.kl([0.5, 0.5], [1, 0]) == math.inf


@given(seeds)
def test_entropy_and_kl_agree_with_scipy_and_obey_pinsker(seed):
    a, b = np.random.default_rng(seed).dirichlet([0.5] * 5, size=2)
    assert ib.entropy(a) == pytest.approx(stats.entropy(a), abs=1e-14)
    assert ib.kl(a, b) == pytest.approx(stats.entropy(a, b), abs=1e-13)
    assert ib.kl(a, b) >= abs(a - b).sum() ** 2 / 2


@given(problems())
def test_mutual_information_is_symmetric_and_a_kl_from_independence(problem):
    independent = np.outer(problem.p, problem.q)
    expected = stats.entropy(problem.joint.ravel(), independent.ravel())
    assert ib.mutual_information(problem.table) == pytest.approx(expected, abs=1e-14)
    assert ib.mutual_information(problem.table.T) == pytest.approx(expected, abs=1e-14)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: ib.entropy([2, 3]), "sums to 5"),
        (lambda: ib.entropy([1.5, -0.5]), "negative"),
        (lambda: ib.kl([1, 0], [1, 0, 0]), "2 outcomes and b has 3"),
        (lambda: ib.kl([1, 0], [np.nan, 1]), "b has an entry that is NaN"),
        (lambda: ib.kl([1, 0], None), "it is None"),
    ],
)
def test_what_is_not_a_distribution_is_refused(call, message):
    with pytest.raises(ValueError, match=message):
        call()
