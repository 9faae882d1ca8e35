"""SymPy's Bernoulli curve, compared with the numeric core."""

from functools import cache

import pytest
import sympy as sp
from hypothesis import given
from hypothesis import strategies as st

import ibteach as ib
from ibteach.lessons.l01_the_trade_off.closed_form import bernoulli_curve


@cache
def evaluated():
    curve = bernoulli_curve()
    return sp.lambdify([curve.parameter, curve.setting], [curve.rate, curve.relevance, curve.slope])


@given(u=st.floats(0.01, 0.45), flip=st.floats(0.01, 0.45))
def test_the_curve_and_slope_are_the_references(u, flip):
    problem, w = ib.bernoulli(flip), [[1 - u, u], [u, 1 - u]]
    rate, relevance, slope = evaluated()(u, flip)
    assert [rate, relevance] == pytest.approx([problem.rate(w), problem.relevance(w)], abs=1e-14)
    assert slope == pytest.approx(problem.reference.slope(relevance), rel=1e-9)


def test_the_slope_is_the_multiplier_that_abp_ends_with():
    _, relevance, slope = evaluated()(0.1, 0.15)
    assert ib.abp(ib.bernoulli(0.15), relevance).multiplier == pytest.approx(slope, rel=1e-5)
