"""Asking by β: `solve(multiplier=)` and `Curve.critical_multipliers`."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.special import rel_entr

import ibteach as ib
from tests.tables import (
    AWKWARD,
    CERTIFIED_IDS,
    CERTIFIED_POINTS,
    SADDLE,
    THREE,
    bernoulli_point,
    problems,
    seeds,
)

multipliers = st.integers(-2, 60).map(lambda n: 1.1**n)


def lagrangian(run, beta):
    return run.problem.rate(run.encoder) - beta * run.problem.relevance(run.encoder)


@pytest.mark.parametrize("u", [0.01, 0.1, 0.25, 0.45])
def test_bernoulli_has_its_closed_form(u):
    relevance, rate, beta = bernoulli_point(0.15, u)
    run = ib.solve(ib.bernoulli(), multiplier=beta)
    assert (run.relevance, run.rate) == pytest.approx((relevance, rate), abs=1e-8)
    assert run.lower_bound <= rate and run.gap < 1e-6
    assert run.converged and run.multiplier == beta and ib.verify(run).ok


@pytest.mark.parametrize("beta", [0, 0.5, 1, 2.04])
def test_below_the_first_critical_multiplier_there_is_one_cluster(beta):
    run = ib.solve(ib.bernoulli(), multiplier=beta)
    assert run.clusters == 1 and run.rate < 1e-14 and run.gap < 1e-6 and not run.notes


@pytest.mark.parametrize(("case", "point"), CERTIFIED_POINTS, ids=CERTIFIED_IDS)
def test_it_agrees_with_solving_for_the_relevance(case, point):
    problem = ib.Problem(case["counts"])
    there = ib.solve(problem, point["relevance"])
    run = ib.solve(problem, multiplier=there.multiplier)
    assert run.gap < 1e-6
    assert lagrangian(run, there.multiplier) == pytest.approx(
        lagrangian(there, there.multiplier), abs=1e-6
    )


@settings(max_examples=30)
@given(problems(), multipliers, seeds)
def test_no_run_beats_the_proof(problem, beta, seed):
    run = ib.solve(problem, multiplier=beta)
    rival = ib.blahut_arimoto(problem, beta, start="random", seed=seed, tol=0, max_iter=100)
    assert run.converged and run.gap < 1e-6 and ib.verify(run).ok
    assert lagrangian(rival, beta) >= run.lower_bound - beta * run.relevance - 1e-13


@pytest.mark.parametrize("name", AWKWARD)
@pytest.mark.parametrize("beta", [1.01, 3, 1000])
def test_awkward_tables_are_proved(name, beta):
    assert ib.solve(ib.Problem(AWKWARD[name]), multiplier=beta).gap < 1e-6


def test_a_point_on_the_curve_is_not_taken_for_the_best_of_its_slope():
    """Two clusters reach R = I here. But at β = 2 four do better, and the gap must show it."""
    problem = ib.Problem(np.eye(4))
    run = ib.solve(problem, multiplier=2, clusters=2)
    assert run.rate == pytest.approx(math.log(2)) and run.gap >= math.log(2) - 1e-9
    assert "at most 2 clusters" in run.notes[-1]
    assert ib.solve(problem, multiplier=2).relevance == pytest.approx(math.log(4))


def test_it_finds_a_cluster_that_blahut_arimoto_misses():
    problem = ib.Problem([[9, 1], [99, 891]])
    stuck = ib.blahut_arimoto(problem, 4, start="random")
    assert stuck.rate < 1e-9 and lagrangian(ib.solve(problem, multiplier=4), 4) < -0.01


def test_without_a_proof_the_gap_is_honest():
    run = ib.solve(ib.Problem(THREE), multiplier=2.5, budget=0)
    top = run.problem.mutual_information
    assert run.gap == pytest.approx(lagrangian(run, 2.5) + 1.5 * top)


@pytest.mark.parametrize("bad", [-1, math.inf, math.nan, "3"])
def test_a_bad_multiplier_is_refused(bad):
    with pytest.raises(ValueError, match="multiplier must be a finite number"):
        ib.solve(ib.bernoulli(), multiplier=bad)


def test_only_one_goal_may_be_given():
    with pytest.raises(ValueError, match="exactly one of relevance=, rate= and multiplier="):
        ib.solve(ib.bernoulli(), 0.1, multiplier=3)


def test_the_first_critical_multiplier_is_the_slope_at_the_origin():
    assert ib.curve(ib.bernoulli()).critical_multipliers == pytest.approx([1 / 0.7**2])
    assert ib.curve(ib.Problem(np.eye(3)), points=5).critical_multipliers[0] == pytest.approx(1)
    assert ib.curve(ib.Problem([[1, 2], [2, 4]])).critical_multipliers.shape == (0,)


@pytest.mark.parametrize(("table", "bound"), [([[9, 1], [99, 891]], 15.2), (SADDLE, 2.04)])
def test_it_can_be_below_the_bound_from_the_maximal_correlation(table, bound):
    problem = ib.Problem(table)
    first = ib.curve(problem, [0.0]).critical_multipliers[0]
    assert first == pytest.approx(ib.solve(problem, 1e-7).multiplier, rel=1e-4)
    assert first < 0.99 * bound


@settings(max_examples=20)
@given(problems(), seeds)
def test_one_cluster_is_best_up_to_the_first_and_no_further(problem, seed):
    first = ib.curve(problem, [0.0]).critical_multipliers[0]
    u = np.random.default_rng(seed).dirichlet(np.full(len(problem.p), 0.5), 500) * (problem.p > 0)
    u /= u.sum(axis=1, keepdims=True)
    kept = rel_entr(u @ problem.s, problem.q).sum(axis=1)
    assert (rel_entr(u, problem.p).sum(axis=1) >= first * kept - 1e-10).all()
    assert ib.solve(problem, multiplier=0.999 * first).relevance < 1e-9
    assert ib.solve(problem, multiplier=1.02 * first).relevance > 1e-7


@pytest.mark.parametrize("relevances", [None, [0.02, 0.15, 0.3]])
def test_a_cluster_appears_at_each_critical_multiplier(relevances):
    problem = ib.Problem(THREE)
    curve = ib.curve(problem, relevances)
    assert len(curve.critical_multipliers) == len(curve.transitions) + 1 == 2
    for count, beta in enumerate(curve.critical_multipliers, 1):
        around = [ib.solve(problem, multiplier=f * beta).clusters for f in (0.99, 1.01)]
        assert around == [count, count + 1]
