"""The three examples, and the closed forms of two of them."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import ibteach as ib
from tests.tables import CERTIFIED, bernoulli_point, gaussian_point, shares


@given(st.floats(0.001, 0.45), st.floats(0.001, 0.49), st.booleans())
def test_the_bernoulli_reference_is_the_closed_form(flip, u, mirrored):
    relevance, rate, slope = bernoulli_point(flip, u)
    reference = ib.bernoulli(1 - flip if mirrored else flip).reference
    assert reference.rate(relevance) == pytest.approx(rate, abs=1e-10)
    assert reference.relevance(rate) == pytest.approx(relevance, abs=1e-12)
    assert reference.slope(relevance) == pytest.approx(slope, rel=1e-8)


@given(st.floats(0.01, 100), shares)
def test_the_gaussian_reference_is_the_closed_form(snr, share):
    relevance, rate, slope = gaussian_point(snr, share * math.log1p(snr) / 2)
    reference = ib.gaussian(snr, points=4).reference
    assert reference.rate(relevance) == pytest.approx(rate, abs=1e-10)
    assert reference.relevance(rate) == pytest.approx(relevance, abs=1e-12)
    assert reference.slope(relevance) == pytest.approx(slope, rel=1e-9)


@pytest.mark.parametrize("problem", [ib.bernoulli(0.3), ib.gaussian(2.0)])
def test_the_slope_is_the_derivative_of_the_rate(problem):
    reference, at = problem.reference, np.array([0.2, 0.5, 0.9]) * problem.mutual_information
    difference = (reference.rate(at + 1e-7) - reference.rate(at - 1e-7)) / 2e-7
    assert reference.slope(at) == pytest.approx(difference, rel=1e-7)


def test_the_ends_of_the_references():
    bit, normal = ib.bernoulli(), ib.gaussian().reference
    assert bit.reference.rate([0, bit.mutual_information]) == pytest.approx([0, math.log(2)])
    assert bit.reference.relevance(5) == pytest.approx(bit.mutual_information)
    assert bit.reference.slope(0) == pytest.approx(1 / 0.7**2)
    assert (normal.rate(0), normal.rate(normal.max_relevance)) == (0, math.inf)
    assert ib.bernoulli(0).reference.rate(0.3) == pytest.approx(0.3)
    for useless in (ib.bernoulli(0.5), ib.gaussian(0)):
        assert useless.mutual_information == useless.reference.relevance(1) == 0
        assert useless.reference.rate(0) == 0


@pytest.mark.parametrize("relevance", [-0.1, 0.3, math.nan])
def test_a_reference_names_its_range(relevance):
    with pytest.raises(ValueError, match=r"from 0 to 0\.2704"):
        ib.bernoulli().reference.rate(relevance)


def test_the_gaussian_grid_says_when_it_is_too_coarse():
    assert ib.gaussian().mutual_information == pytest.approx(math.log(2) / 2, abs=1e-9)
    assert not ib.gaussian().notes
    assert "finer grid" in ib.gaussian(points=8).notes[0]


def test_iris_is_the_papers_table():
    iris = ib.iris()
    assert iris.table.tolist() == CERTIFIED[0]["counts"]
    assert iris.mutual_information == pytest.approx(0.969270, abs=5e-7)
    assert iris.y_labels == ("setosa", "versicolor", "virginica")
    assert iris.reference is None


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: ib.bernoulli(1.5), "flip.*from 0 to 1"),
        (lambda: ib.gaussian(snr=-1), "snr"),
        (lambda: ib.gaussian(points=1), "points.*at least 2"),
        (lambda: ib.gaussian(points=10**6), "use fewer points"),
        (lambda: ib.iris(width=0), "width"),
    ],
)
def test_a_bad_parameter_is_refused(call, message):
    with pytest.raises(ValueError, match=message):
        call()
