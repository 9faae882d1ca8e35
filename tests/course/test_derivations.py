"""What SymPy derives, evaluated and compared with the numeric core."""

from functools import cache

import numpy as np
import pytest
import sympy as sp
from hypothesis import given
from hypothesis import strategies as st

import ibteach as ib
from ibteach.course import derivations
from ibteach.course.derivations import SmallModel, best_distribution
from ibteach.solvers.goal import Goal
from ibteach.solvers.roots import Constraint
from ibteach.solvers.updates import distortion, step_from, update_encoder

SIZES = [(3, 2, 2), (2, 3, 2), (2, 2, 3)]  # each index in turn differs from the others


def arguments(model):
    return [*map(list, (model.p, model.s, model.w, model.r, model.d)), model.lam]


@cache
def derived(size):
    model = SmallModel(*size)
    results = [
        derivations.derive_encoder(model),
        derivations.derive_marginal(model),
        derivations.derive_decoder(model),
        *derivations.derive_g_slope(model),
    ]
    return sp.lambdify(arguments(model), results)


@pytest.mark.parametrize("size", SIZES, ids=str)
@given(seed=st.integers(0, 10**6), multiplier=st.floats(0.1, 20))
def test_the_updates_and_the_slope_of_g_are_the_cores(size, seed, multiplier):
    (m, n, k), rng = size, np.random.default_rng(seed)
    problem = ib.Problem(rng.random((m, k)) + 0.01)
    step = step_from(problem, rng.dirichlet(np.ones(n), m), np.nan, "start")
    d = distortion(problem, step.z)
    values = [a.ravel() for a in (problem.p, problem.s, step.w, step.r, d)]
    w, r, z, slope, minus_variance = derived(size)(*values, multiplier)
    assert w == pytest.approx(update_encoder(step.r, d, multiplier), abs=1e-12)
    assert r.ravel() == pytest.approx(step.r, abs=1e-12)
    assert z == pytest.approx(step.z, abs=1e-12)
    expected = Constraint(problem, Goal("relevance", 0.0), step).tangent(multiplier)[1]
    assert [slope, minus_variance] == pytest.approx([expected] * 2, abs=1e-12)


def test_the_slope_of_g_is_identically_minus_the_variance():
    slope, minus_variance = derivations.derive_g_slope(SmallModel(1, 2, 2))
    assert slope != minus_variance
    assert sp.cancel(sp.together(slope - minus_variance)) == 0


def test_the_symbolic_objective_and_distortion_are_the_rate_and_the_surprise_left():
    model, problem = SmallModel(2, 3, 2), ib.Problem([[5, 1], [2, 7]])
    step = step_from(problem, np.array([[0.6, 0.3, 0.1], [0.2, 0.1, 0.7]]), np.nan, "start")
    symbols = [*model.p, *model.s, *model.w, *model.r, *model.z]
    values = np.concatenate([a.ravel() for a in (problem.p, problem.s, step.w, step.r, step.z)])
    f, spent = sp.lambdify(symbols, [model.objective, model.distortion])(*values)
    assert f == pytest.approx(problem.rate(step.w), abs=1e-14)
    assert spent == pytest.approx(problem.entropy_y - problem.relevance(step.w), abs=1e-14)


def test_another_lagrangian_gives_another_update():
    """The formulas are derived: doubling the fine doubles λ in the encoder."""
    model = SmallModel()
    before = derivations.derive_encoder(model)
    model.lagrangian += model.lam * model.distortion
    after = derivations.derive_encoder(model)
    assert after != before
    assert after == before.subs(model.lam, 2 * model.lam)


def test_a_multiplier_that_is_no_common_factor_is_refused():
    model = SmallModel()
    with pytest.raises(ValueError, match="is not the multiplier"):
        best_distribution(model.lagrangian_in_d, list(model.w.col(0)), model.alpha[0])


@cache
def evaluated(curve):
    return sp.lambdify([curve.parameter, curve.setting], [curve.rate, curve.relevance, curve.slope])


BERNOULLI, GAUSSIAN = derivations.bernoulli_curve(), derivations.gaussian_curve()


@given(u=st.floats(0.01, 0.45), flip=st.floats(0.01, 0.45))
def test_the_bernoulli_curve_and_slope_are_the_references(u, flip):
    problem, w = ib.bernoulli(flip), [[1 - u, u], [u, 1 - u]]
    rate, relevance, slope = evaluated(BERNOULLI)(u, flip)
    assert [rate, relevance] == pytest.approx([problem.rate(w), problem.relevance(w)], abs=1e-14)
    assert slope == pytest.approx(problem.reference.slope(relevance), rel=1e-9)


@given(rate=st.floats(0.01, 3), snr=st.floats(0.1, 10))
def test_the_gaussian_curve_and_slope_are_the_references(rate, snr):
    reference = ib.gaussian(snr, points=2).reference
    _, relevance, slope = evaluated(GAUSSIAN)(rate, snr)
    assert relevance == pytest.approx(reference.relevance(rate), abs=1e-14)
    assert slope == pytest.approx(reference.slope(relevance), rel=1e-9)


@pytest.mark.parametrize(
    ("curve", "problem", "point"),
    [(BERNOULLI, ib.bernoulli, (0.1, 0.15)), (GAUSSIAN, ib.gaussian, (0.4, 1.0))],
)
def test_the_derived_slope_is_the_multiplier_that_abp_ends_with(curve, problem, point):
    _, relevance, slope = evaluated(curve)(*point)
    assert ib.abp(problem(point[1]), relevance).multiplier == pytest.approx(slope, rel=1e-5)


def test_at_snr_one_the_gaussian_slope_is_one_plus_exp_2r():
    slope = GAUSSIAN.slope.subs(GAUSSIAN.setting, 1)
    assert sp.simplify(slope - 1 - sp.exp(2 * GAUSSIAN.parameter)) == 0


@pytest.mark.parametrize(("a", "multiplier", "flip"), [(0.9, 1.5, 0.15), (0.2, 5.0, 0.3)])
def test_the_bernoulli_step_is_a_step_of_blahut_arimoto(a, multiplier, flip):
    start = (1 + a * np.array([[1, -1], [-1, 1]])) / 2
    w = ib.blahut_arimoto(ib.bernoulli(flip), multiplier, start=start).steps[1].w
    after = float(derivations.bernoulli_step()(a, multiplier, flip))
    assert after == pytest.approx(w[0, 0] - w[0, 1], abs=1e-14)
