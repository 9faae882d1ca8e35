"""SymPy's Gaussian curve, compared with the numeric core."""

from functools import cache

import pytest
import sympy as sp
from hypothesis import given
from hypothesis import strategies as st

import ibteach as ib
from ibteach.lessons.l07_gaussian_and_the_race.closed_form import gaussian_curve


@cache
def evaluated():
    curve = gaussian_curve()
    return sp.lambdify([curve.parameter, curve.setting], [curve.rate, curve.relevance, curve.slope])


@given(rate=st.floats(0.01, 3), snr=st.floats(0.1, 10))
def test_the_curve_and_slope_are_the_references(rate, snr):
    reference = ib.gaussian(snr, points=2).reference
    _, relevance, slope = evaluated()(rate, snr)
    assert relevance == pytest.approx(reference.relevance(rate), abs=1e-14)
    assert slope == pytest.approx(reference.slope(relevance), rel=1e-9)


def test_the_slope_is_the_multiplier_that_abp_ends_with():
    _, relevance, slope = evaluated()(0.4, 1.0)
    assert ib.abp(ib.gaussian(1.0), relevance).multiplier == pytest.approx(slope, rel=1e-5)


def test_at_snr_one_the_slope_is_one_plus_exp_2r():
    curve = gaussian_curve()
    assert sp.simplify(curve.slope.subs(curve.setting, 1) - 1 - sp.exp(2 * curve.parameter)) == 0
