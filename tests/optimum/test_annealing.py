"""Large tables: the sweep, and the points and curves that annealing finds."""

import importlib
import tracemalloc

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import ibteach as ib
from ibteach.lessons.l13_words_and_receivers.words import words_by_decade
from ibteach.optimum import annealing, effort
from ibteach.optimum.sweep import Sweeper
from ibteach.solvers.blocks import blocks
from ibteach.solvers.updates import distortion, update_encoder
from tests.tables import problems, zipf


@pytest.fixture(scope="module")
def words():
    return ib.curve(zipf(1000), progress=False)


def assert_achieved(curve, points):
    for n in points:
        w = curve.encoder(n)
        assert -2e-12 < curve.problem.relevance(w) - curve.relevance[n] < 1e-7
        assert curve.problem.rate(w) == pytest.approx(curve.rate[n], abs=1e-7)
        assert w.shape[1] == curve.effective_clusters[n]


@given(st.integers(1, 30_000), st.integers(1, 100_000))
def test_blocks_cover_each_row_once(rows, columns):
    covered = np.concatenate([np.arange(rows)[block] for block in blocks(rows, columns)])
    assert np.array_equal(covered, np.arange(rows))


@given(problems(), st.floats(0.5, 50), st.integers(0, 99))
def test_a_sweep_gives_what_the_whole_encoder_does(problem, lam, seed):
    rng = np.random.default_rng(seed)
    r, z = rng.dirichlet([2] * 3), rng.dirichlet([2] * problem.shape[1], 3)
    d = distortion(problem, z)
    below, w, above = (update_encoder(r, d, lam + step) for step in (-1e-5, 0, 1e-5))
    for exact, close in [(True, 1e-8), (False, 1e-4)]:
        sweep = Sweeper(problem)(r, z, lam, exact)
        assert sweep.joint == pytest.approx(w.T @ problem.joint, abs=close)
        assert sweep.drift == pytest.approx((above - below).T @ problem.joint / 2e-5, abs=close)
        assert sweep.rate == pytest.approx(problem.p @ ib.kl(w, r), abs=close)
        kept = problem.entropy_y - problem.p @ (w * d).sum(axis=1)
        assert sweep.relevance == pytest.approx(kept, abs=close)


def test_every_point_of_a_thousand_words_is_settled(words):
    assert words.converged.all() and len(words) == 41
    assert words.effective_clusters.max() == 1000 and words.effective_clusters[-2] > 900
    assert (np.diff(words.rate, 2) > 0).all()
    assert_achieved(words, [1, 10, 20, 30, 39])


@pytest.mark.slow
@pytest.mark.parametrize("n", [2, 33, 38])
def test_abp_with_every_cluster_does_no_better(words, n):
    target = words.relevance[n]
    rival = ib.abp(words.problem, target, clusters=1000, tol=1e-5)
    best = ib.solve(words.problem, target)
    assert max(words.rate[n], best.rate) < rival.rate + 1e-3
    assert best.converged and best.relevance > target - 1e-12 and not ib.verify(best).failures


@pytest.mark.parametrize("kind", ["relevance", "rate", "multiplier"])
def test_solve_finds_the_curves_point_by_any_goal(words, kind):
    run = ib.solve(words.problem, **{kind: getattr(words, kind)[20]})
    along = run.multiplier * (run.relevance - words.relevance[20])
    assert run.converged and run.goal.miss(run.rate, run.relevance) < 1e-12
    assert run.rate - along == pytest.approx(words.rate[20], abs=2e-4)
    assert run.relevance == pytest.approx(words.relevance[20], abs=0.01)


@pytest.mark.parametrize("multiplier", [0, 0.5, 2])
def test_below_the_first_transition_there_is_one_cluster(multiplier):
    run = ib.solve(zipf(600), multiplier=multiplier)
    assert run.clusters == 1 and run.rate == pytest.approx(0, abs=1e-12)


@pytest.mark.parametrize("share", [1e-9, 1 - 1e-6, 1 - 1e-11])
def test_a_target_very_near_an_end_is_met(share):
    problem = zipf(300)
    curve = ib.curve(problem, [share * problem.mutual_information])
    assert curve.converged.all()
    assert_achieved(curve, [0])


def test_rows_that_differ_by_next_to_nothing_keep_nothing():
    problem = ib.Problem(1 + 1e-9 * np.random.default_rng(0).random((600, 9)))
    assert ib.solve(problem, multiplier=100).rate == pytest.approx(0, abs=1e-12)
    assert ib.solve(problem, rate=1).rate <= 1 + 1e-9


def test_a_fine_gaussian_follows_the_closed_form():
    problem = ib.gaussian(points=250)
    curve = ib.curve(problem, np.linspace(0.02, 0.3, 8))
    assert curve.rate == pytest.approx(problem.reference.rate(curve.relevance), abs=2e-5)


@settings(max_examples=10)
@given(st.integers(0, 999), st.sampled_from([0.02, 0.3, 30]), st.sampled_from([0, 3, 12]))
def test_any_large_table(seed, spread, decades):
    rng = np.random.default_rng(seed)
    table = rng.dirichlet([spread] * 12, 260) * 10 ** (-decades * rng.random((260, 1)))
    table[:3], table[:, 0], table[-9:] = 0, 0, table[5]
    curve = ib.curve(ib.Problem(table), points=5)
    assert curve.converged.all() and (curve.lower_bound <= curve.rate).all()
    assert (np.diff(curve.rate, 2) > -2 * annealing.ACCURACY).all()
    assert_achieved(curve, range(5))


def test_a_straight_curve_is_met_and_proved():
    curve = ib.curve(ib.Problem(np.diag(np.arange(1, 211))), points=5)
    assert curve.rate == pytest.approx(curve.relevance, abs=1e-9) and not curve.notes


def test_a_limit_from_memory_that_costs_rate_is_not_converged(monkeypatch):
    problem = zipf(600)
    low, high, beyond = problem.mutual_information * np.array([0.1, 0.6, 0.99])
    free = ib.curve(problem, [high])
    monkeypatch.setattr(effort, "SWEPT_ENTRIES", 600 * 80)
    monkeypatch.setattr(effort, "MAX_ENTRIES", 600 * 80)
    with pytest.warns(ib.ConvergenceWarning, match="Up to 80 clusters.*clusters=160"):
        curve = ib.curve(problem, [low, high, beyond])
    assert curve.converged.tolist() == [True, False, False]
    assert curve.rate[1] > free.rate[0] + 1e-3 and curve.effective_clusters[2] == 600
    assert ib.curve(problem, [high], clusters=600).rate == pytest.approx(free.rate)

    with pytest.warns(ib.ConvergenceWarning, match=r"allows 80\..*ib\.curve\(problem, \[0\."):
        assert not ib.solve(problem, high).converged
    with pytest.warns(ib.ConvergenceWarning, match="short of the target"):
        assert "ib.curve" in ib.solve(problem, beyond).notes[-1]


def test_only_the_answer_of_solve_has_to_fit(monkeypatch):
    problem = zipf(600)
    free = ib.solve(problem, 0.45 * problem.mutual_information)
    monkeypatch.setattr(effort, "MAX_ENTRIES", 600 * 3 * free.clusters // 2)
    run = ib.solve(problem, free.goal.value)
    assert run.converged and run.rate == pytest.approx(free.rate, abs=1e-9)


@pytest.mark.slow
def test_a_limit_that_was_asked_for_is_kept_and_named():
    problem = zipf(600)
    target = 0.6 * problem.mutual_information
    curve, run = ib.curve(problem, [target], clusters=80), ib.solve(problem, target, clusters=80)
    assert max(curve.effective_clusters[0], run.clusters) <= 80
    assert curve.converged.all() and run.converged
    assert "clusters= has cost" in curve.notes[0] and "clusters=" in run.notes[0]


def test_places_that_merging_frees_are_filled_again():
    problem = words_by_decade()
    curve = ib.curve(problem, problem.mutual_information * np.array([0.65, 0.7]), clusters=100)
    assert curve.effective_clusters.min() >= 95


def test_a_descent_that_is_cut_short_says_so(monkeypatch):
    monkeypatch.setattr(annealing, "MOST_STEPS", 1)
    with pytest.warns(ib.ConvergenceWarning, match="had not settled"):
        assert not ib.curve(zipf(300), [0.5]).converged.any()


def test_a_point_that_is_trapped_above_a_chord_starts_again_from_it(monkeypatch):
    problem, targets, reach = zipf(300), [0.3, 0.32, 0.34], annealing.Annealer.reach
    free, calls = ib.curve(problem, targets), []

    def trapped_once(self, goal, joint, guess=0):
        calls.append(goal.value)
        if len(calls) == 2:
            joint = annealing.Annealer(problem, 14).sharpest
        return reach(self, goal, self.sharpest if len(calls) == 3 else joint, guess)

    monkeypatch.setattr(annealing.Annealer, "reach", trapped_once)
    curve = ib.curve(problem, targets)
    assert calls == [0.34, 0.32, 0.3, 0.32]
    assert curve.converged.all() and curve.rate == pytest.approx(free.rate, abs=5e-4)


def test_a_curve_with_many_jumps_is_mended_and_solve_keeps_up_with_it():
    problem = ib.Problem(np.random.default_rng(3).poisson(0.1, (220, 150)))
    curve = ib.curve(problem, progress=False)
    assert curve.converged.all()
    assert ib.solve(problem, curve.relevance[25]).rate < curve.rate[25] + 1e-3


def test_a_tall_table_shows_its_bar_at_once_and_holds_no_encoder(capsys, monkeypatch):
    problem, sweeps, sweep = zipf(5000), [], Sweeper.__call__

    def interrupted(*arguments):
        sweeps.append(sweep(*arguments))
        if len(sweeps) == 3:
            raise KeyboardInterrupt
        return sweeps[-1]

    monkeypatch.setattr(Sweeper, "__call__", interrupted)
    monkeypatch.setattr(importlib.import_module("ibteach.optimum.curve"), "PROGRESS_DELAY", 1e9)
    tracemalloc.start()
    try:
        with pytest.raises(KeyboardInterrupt):
            ib.curve(problem)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert len(sweeps[0].joint) == 5000 and peak < 5000 * 5000 * 8 / 4
    assert "curve: 0 of 39 points" in capsys.readouterr().err
