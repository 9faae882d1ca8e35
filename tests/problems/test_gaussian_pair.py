import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.linalg import toeplitz

import ibteach as ib
from tests.tables import seeds

CASE = (
    [[2, 0.5, 0], [0.5, 1, 0.3], [0, 0.3, 1.5]],
    [[1, 0.2], [0.3, 0.5], [0, 0.4]],
    [[1, 0.2], [0.2, 1]],
)


@st.composite
def pairs(draw):
    m, k = draw(st.integers(1, 5)), draw(st.integers(1, 5))
    samples = np.random.default_rng(draw(seeds)).normal(size=(2 * (m + k) + 2, m + k))
    return ib.GaussianPair.from_samples(samples[:, :m], samples[:, m:])


def by_determinants(pair, a):
    """Return the relevance and the rate of T = AX + standard normal noise."""
    given_y = pair.cov_x - pair.cov_xy @ np.linalg.solve(pair.cov_y, pair.cov_xy.T)
    rate, waste = (
        np.linalg.slogdet(np.eye(len(a)) + a @ c @ a.T)[1] / 2 for c in (pair.cov_x, given_y)
    )
    return rate - waste, rate


def test_known_values():
    pair = ib.GaussianPair(*CASE)
    assert pair.mutual_information == pytest.approx(0.51236172, abs=1e-8)
    assert pair.critical_multipliers == pytest.approx([1.97905832, 3.64256330], abs=1e-8)
    assert pair.directions[1] == pytest.approx([-0.30486329, 0.84477639, 0.34797782], abs=1e-8)
    assert pair.rate([0.1, 0.3, 0.45]) == pytest.approx([0.22216202, 0.96611233, 2.26816804])
    assert pair.slope([0.1, 0.3, 0.45]) == pytest.approx([2.52677853, 5.22663005, 16.54067380])
    assert by_determinants(pair, pair.projection(10)) == pytest.approx((0.40700121, 1.72193191))


@given(pairs(), st.integers(0, 40))
def test_the_projection_is_on_the_curve_by_the_determinants(pair, n):
    beta = pair.critical_multipliers[0] * 1.1**n
    relevance, rate = by_determinants(pair, pair.projection(beta))
    assert pair.relevance(rate) == pytest.approx(relevance, abs=1e-12)
    assert pair.rate(relevance) == pytest.approx(rate, abs=1e-12 + 2e-15 * beta)
    assert pair.slope(relevance) == pytest.approx(beta, rel=1e-9)
    whole = np.block([[pair.cov_x, pair.cov_xy], [pair.cov_xy.T, pair.cov_y]])
    x, y, both = (np.linalg.slogdet(c)[1] for c in (pair.cov_x, pair.cov_y, whole))
    assert pair.mutual_information == pytest.approx((x + y - both) / 2, abs=1e-12)


@given(pairs(), seeds)
def test_no_other_matrix_does_better(pair, seed):
    rng = np.random.default_rng(seed)
    best = pair.projection(rng.uniform(1, 20))
    relevance, rate = by_determinants(pair, best + rng.normal(size=best.shape) * rng.random())
    assert relevance <= pair.relevance(rate) + 1e-12


def test_one_dimension_is_the_papers_gaussian():
    pair, reference = ib.GaussianPair(4, math.sqrt(3), 1), ib.gaussian(snr=3).reference
    relevance = np.linspace(0, 0.69, 9)
    assert pair.rate(relevance) == pytest.approx(reference.rate(relevance), abs=1e-12)
    assert pair.slope(relevance) == pytest.approx(reference.slope(relevance))


def test_the_ends():
    pair = ib.GaussianPair(*CASE)
    top = pair.mutual_information
    assert (pair.rate(0), pair.relevance(0)) == (0, 0)
    assert (pair.rate(top), pair.slope(top), pair.relevance(math.inf)) == (math.inf, math.inf, top)
    assert not pair.projection(pair.critical_multipliers[0]).any()
    with pytest.raises(ValueError, match=r"relevance must be from 0 to 0\.512"):
        pair.rate(0.6)
    with pytest.raises(ValueError, match="multiplier must be"):
        pair.projection(-1)


def test_independent_vectors():
    pair = ib.GaussianPair(np.eye(2), [0, 0], 1)
    assert (pair.mutual_information, pair.rate(0), pair.relevance(1)) == (0, 0, 0)
    assert pair.critical_multipliers.shape == (0,) and pair.projection(5).shape == (0, 2)


def test_units_do_not_matter():
    unit = np.array([1e-9, 1, 1e9])
    pair = ib.GaussianPair(np.outer(unit, unit) * CASE[0], unit[:, None] * CASE[1], CASE[2])
    assert pair.correlations == pytest.approx(ib.GaussianPair(*CASE).correlations, abs=1e-14)


@pytest.mark.parametrize("length", [2, 4, 30])
def test_an_ar2_process_has_two_directions_however_long_its_past(length):
    c = [1, 1.2 / 1.6]
    while len(c) < 2 * length:
        c.append(1.2 * c[-1] - 0.6 * c[-2])
    s, n = toeplitz(c), length
    pair = ib.GaussianPair(s[:n, :n], s[:n, n:], s[n:, n:])
    assert pair.critical_multipliers == pytest.approx([1.27326009, 6.06007325])
    assert pair.rate(0.8) == pytest.approx(2.62767084)


def test_plot_draws_it():
    pair = ib.GaussianPair(*CASE)
    rate, relevance = ib.plot(pair).lines[0].get_data()
    assert relevance == pytest.approx(pair.relevance(rate)) and relevance[-1] > 0.5


def test_the_callers_arrays_stay_their_own():
    cross = np.array(CASE[1])
    pair = ib.GaussianPair(CASE[0], cross, CASE[2])
    cross[0, 0] = 0
    assert pair.cov_xy[0, 0] == 1


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (([[1, 1], [1, 1]], [0.1, 0.1], 1), "cov_x is singular"),
        ((1, [0, 0], [[1, 0], [0, 0]]), "cov_y is singular: coordinate 1"),
        (([[1, 2], [2, 1]], [0, 0], 1), "cov_x is indefinite"),
        ((-1, 0, 1), "cov_x is indefinite"),
        (([[1, 0.5], [0, 1]], [0, 0], 1), "symmetric"),
        (([1, 2], 0, 1), "square"),
        ((CASE[0], np.transpose(CASE[1]), CASE[2]), r"shape \(3, 2\)"),
        ((1, 1.1, 1), "joint covariance is indefinite"),
        ((1, 2, 4), "infinite"),
        ((1, math.nan, 1), "cov_xy has a missing"),
        ((1, "a", 1), "real numbers"),
        ((1, 0.5j, 1), "real numbers"),
        (([], [], []), "at least one entry"),
    ],
)
def test_bad_covariances(arguments, message):
    with pytest.raises(ValueError, match=message):
        ib.GaussianPair(*arguments)


@pytest.mark.parametrize(
    ("x", "y", "message"),
    [
        ([1, 2], [2, 1], "too few samples"),
        ([1, 2, 3], [1, 2], "x has 3 and y has 2"),
        ([1, 2, None, 4], [1, 3, 2, 4], "x has a missing or infinite value in row 2"),
        (np.ma.array([1, 2, 9, 4], mask=[0, 0, 1, 0]), [1, 3, 2, 4], "missing"),
        ([0.1, 0.1, 0.1], [1, 3, 2], "cov_x is singular"),
        ([0.1, 0.2, 0.7], [0.3, 0.6, 2.1], "infinite"),
        (np.zeros((4, 2, 2)), [1, 3, 2, 4], "shape"),
    ],
)
def test_bad_samples(x, y, message):
    with pytest.raises(ValueError, match=message):
        ib.GaussianPair.from_samples(x, y)
