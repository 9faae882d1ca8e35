"""What SymPy derives, evaluated and compared with the numeric core."""

from functools import cache

import numpy as np
import pytest
import sympy as sp
from hypothesis import given
from hypothesis import strategies as st

import ibteach as ib
from ibteach.lessons.l03_abp_step_by_step.lagrangian import SmallModel, best_distribution
from ibteach.solvers.goal import Goal
from ibteach.solvers.roots import Constraint
from ibteach.solvers.updates import distortion, step_from, update_encoder

SIZES = [(3, 2, 2), (2, 3, 2), (2, 2, 3)]  # each index in turn differs from the others


def arguments(model):
    return [*map(list, (model.p, model.s, model.w, model.r, model.d)), model.lam]


def best_rows(lagrangian, unknowns, multipliers):
    rows = zip(unknowns.tolist(), multipliers, strict=True)
    return sp.Matrix([best_distribution(lagrangian, row, multiplier) for row, multiplier in rows])


def best_encoder(model):
    return best_rows(model.lagrangian_in_d, model.w, model.alpha)


@cache
def derived(size):
    model = SmallModel(*size)
    w = best_encoder(model)
    r = best_rows(model.lagrangian, model.r.T, [model.eta]).applyfunc(model.tidy)
    z = best_rows(model.lagrangian, model.z, model.gamma).applyfunc(model.tidy)
    spent = sum(model.p.T * w.multiply_elementwise(model.d))
    return sp.lambdify(arguments(model), [w, r, z, sp.diff(spent, model.lam)])


@pytest.mark.slow
@pytest.mark.parametrize("size", SIZES, ids=str)
@given(seed=st.integers(0, 10**6), multiplier=st.floats(0.1, 20))
def test_the_updates_and_the_slope_of_g_are_the_cores(size, seed, multiplier):
    (m, n, k), rng = size, np.random.default_rng(seed)
    problem = ib.Problem(rng.random((m, k)) + 0.01)
    step = step_from(problem, rng.dirichlet(np.ones(n), m), np.nan, "start")
    d = distortion(problem, step.z)
    values = [a.ravel() for a in (problem.p, problem.s, step.w, step.r, d)]
    w, r, z, slope = derived(size)(*values, multiplier)
    assert w == pytest.approx(update_encoder(step.r, d, multiplier), abs=1e-12)
    assert r.ravel() == pytest.approx(step.r, abs=1e-12)
    assert z == pytest.approx(step.z, abs=1e-12)
    expected = Constraint(problem, Goal("relevance", 0.0), step).tangent(multiplier)[1]
    assert slope == pytest.approx(expected, abs=1e-12)


def test_the_symbolic_objective_and_distortion_are_the_rate_and_the_surprise_left():
    model, problem = SmallModel(2, 3, 2), ib.Problem([[5, 1], [2, 7]])
    step = step_from(problem, np.array([[0.6, 0.3, 0.1], [0.2, 0.1, 0.7]]), np.nan, "start")
    symbols = [*model.p, *model.s, *model.w, *model.r, *model.z]
    values = np.concatenate([a.ravel() for a in (problem.p, problem.s, step.w, step.r, step.z)])
    f, spent = sp.lambdify(symbols, [model.objective, model.distortion])(*values)
    assert f == pytest.approx(problem.rate(step.w), abs=1e-14)
    assert spent == pytest.approx(problem.entropy_y - problem.relevance(step.w), abs=1e-14)


def test_another_lagrangian_gives_another_update():
    """The formulas are derived: doubling the distortion's term doubles λ in the encoder."""
    model = SmallModel()
    before = best_encoder(model)
    model.lagrangian += model.lam * model.distortion
    after = best_encoder(model)
    assert after != before
    assert after == before.subs(model.lam, 2 * model.lam)


def test_a_multiplier_that_is_no_common_factor_is_refused():
    model = SmallModel()
    with pytest.raises(ValueError, match="is not the multiplier"):
        best_distribution(model.lagrangian_in_d, list(model.w.col(0)), model.alpha[0])
