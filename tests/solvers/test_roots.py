import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import brentq
from scipy.special import rel_entr, softmax, xlogy

import ibteach as ib
from ibteach.solvers.goal import Goal
from ibteach.solvers.roots import Constraint
from tests.tables import problems, shares

kinds = st.sampled_from(["relevance", "rate"])


def setting(problem, kind, share):
    """Return a constraint that has a root, and its G written straight from the definition."""
    value = share * (problem.mutual_information if kind == "relevance" else problem.max_rate)
    step = ib.abp(problem, **{kind: value}, tol=0, max_iter=2).steps[-1]
    p, s = problem.p[problem.p > 0], problem.s[problem.p > 0]
    d = -xlogy(s[:, None], step.z).sum(axis=2)

    def g(multiplier):
        w = softmax(np.log(np.maximum(step.r, 1e-300)) - multiplier * d, axis=1)
        if kind == "relevance":
            return p @ (w * np.where(w > 0, d, 0)).sum(axis=1) - (problem.entropy_y - value)
        return p @ rel_entr(w, step.r).sum(axis=1) - value

    return Constraint(problem, Goal(kind, value), step), g


@given(problems(), kinds, shares, st.floats(0.5, 8))
def test_g_and_its_slope_match_the_definition(problem, kind, share, multiplier):
    constraint, g = setting(problem, kind, share)
    value, slope = constraint.tangent(multiplier)
    assert value == pytest.approx(g(multiplier), abs=1e-12)
    difference = (g(multiplier + 1e-5) - g(multiplier - 1e-5)) / 2e-5
    assert slope == pytest.approx(difference, rel=1e-6, abs=1e-9)


@given(problems(), kinds, shares, st.sampled_from([1e-9, 1.0, 1e9, math.nan, math.inf]))
def test_newton_finds_the_root_from_any_guess(problem, kind, share, guess):
    constraint, g = setting(problem, kind, share)
    assert constraint.newton(guess)[-1][0] == pytest.approx(brentq(g, 0.01, 1e6), rel=1e-8)


def test_newton_is_quick_near_the_root():
    constraint, g = setting(ib.bernoulli(), "relevance", 0.5)
    assert len(constraint.newton(1.05 * brentq(g, 1, 10))) <= 5


def test_a_poor_decoder_has_no_root():
    start = ib.abp(ib.bernoulli(), 0.2, start=[[0.55, 0.45], [0.45, 0.55]]).steps[0]
    constraint = Constraint(ib.bernoulli(), Goal("relevance", 0.2), start)
    assert not constraint.has_root
    assert constraint.limit > 0
    assert constraint.value(1e4) == pytest.approx(constraint.limit)
