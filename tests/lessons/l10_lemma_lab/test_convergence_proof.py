"""The steps of docs/convergence.md, on random tables. Lesson 10 states (1) to (4)."""

import numpy as np
import pytest
from hypothesis import assume, given, settings

import ibteach as ib
import ibteach.lessons.l10_lemma_lab as lesson
from tests.notebooks.cells import defined
from tests.tables import problems, seeds, shares

LINES = ["(1)", "(2), left", "(2), right", "(3)", "(4)"]


@pytest.fixture(scope="module")
def lab():
    return defined(10, "line, proof_lines")


def a_run(problem, share, seed, steps):
    """A run that meets the theorem's hypotheses, with twins and zeros in the table allowed."""
    problem = ib.Problem(problem.table[problem.p > 0][:, problem.q > 0])
    rng, m = np.random.default_rng(seed), problem.shape[0]
    start = rng.dirichlet(np.full(m, 0.3), m)[:, rng.integers(m, size=m + 1)] + 1e-3
    start /= start.sum(axis=1, keepdims=True)
    assume(problem.relevance(start) > 1e-4)
    return ib.abp(problem, share * problem.relevance(start), start=start, tol=0, max_iter=steps)


@settings(max_examples=25)
@given(problem=problems(), share=shares, seed=seeds)
def test_the_four_lines_hold(lab, problem, share, seed):
    run = a_run(problem, share, seed, 15)
    assert set(run.phases[1:]) == {"root"}
    for name in LINES:
        found = ib.slack(run, lab.line(name))
        assert found.ok and "It holds at" in found.summary, found


@settings(max_examples=10)
@given(problem=problems(), share=shares, seed=seeds)
def test_the_gradient_is_that_of_the_landscape(lab, problem, share, seed):
    run, claims = a_run(problem, share, seed, 2), []
    ib.slack(run, lambda old, new: claims.append(lab.proof_lines(old, new)))
    problem, w, lam = run.problem, run.steps[1].w, run.multiplier
    assume(w.min() > 1e-20)

    def landscape(point):
        a, u = point[:-1].reshape(w.shape), point[-1]
        encoder = a**4 / (a**4).sum(axis=1, keepdims=True)
        return problem.rate(encoder) - u**2 * (problem.relevance(encoder) - run.goal.value)

    point = np.r_[w.ravel() ** 0.25, lam**0.5]
    slopes = [landscape(point + h) - landscape(point - h) for h in 1e-6 * np.eye(len(point))]
    scale = 64 * (2 + np.log(problem.shape[1] / problem.p.min())) * (1 + lam)
    stated = np.sqrt(claims[-1]["(4)"][0] * scale)
    assert np.linalg.norm(slopes) / 2e-6 == pytest.approx(stated, rel=1e-6, abs=1e-8 * lam)


def test_the_elementary_inequality():
    x = np.r_[-np.geomspace(1e-3, 50, 200), np.geomspace(1e-3, 700, 200)]
    assert (x**2 <= (2 + np.maximum(x, 0)) * (x + np.expm1(-x))).all()


def test_the_path_past_the_saddle_levels_off_twice():
    own = defined(10, "three, near_twins")
    run = ib.abp(own.three, 0.2, start=own.near_twins, tol=0, max_iter=150)
    live = lesson.length_explorer({"saddle": run})
    try:
        total = {n: float(live.scene.at(n).caption.split()[-1][:-1]) for n in (25, 35, 135, 150)}
    finally:
        live.close()
    assert total[35] - total[25] < 1e-5 and total[150] - total[135] < 1e-4
    assert total[135] - total[35] > 0.3
