"""What the prose of lesson 10 says about the counterexamples that its searches find."""

import math
from itertools import islice

import numpy as np
import pytest

import ibteach as ib
from ibteach.checks.falsify_cases import cases
from tests.notebooks.cells import defined, prose

TEXT = prose(10)
EVERY_STEP = {"max_iter": 30, "converged_only": False}


def test_the_first_counterexample_copies_x_and_starts_short_of_the_target():
    run = defined(10, "early").early.run
    assert run.problem.mutual_information == pytest.approx(ib.entropy(run.problem.p))
    assert run.rates[0] < 0.01 < run.goal.value < run.relevances[1]
    assert run.phases[1] == "approach"


def test_lemma_1_survives_and_its_near_miss_does_not():
    claim = defined(10, "fall_is_sum_of").fall_is_sum_of
    assert not ib.falsify(claim("wrz"), trials=15, **EVERY_STEP)
    assert ib.falsify(claim("wz"), max_iter=4, converged_only=False)


def test_the_search_stays_within_six_rows():
    assert max(len(case.table) for case in islice(cases("relevance", 0), 300)) == 6
    assert f"\\log 6 \\approx {math.log(6):.2f}" in TEXT


def test_the_two_starts_single_out_different_rare_symbols():
    lesson = defined(10, "trapped, rival")
    worse, better, problem = lesson.trapped.run, lesson.rival, lesson.trapped.run.problem
    assert worse.rate > better.rate + 0.01
    assert worse.clusters == better.clusters == 3

    *rare, common = np.argsort(problem.p)
    assert problem.p[rare].max() < 0.1
    assert problem.s[rare].max(axis=1).tolist() == [1, 1]
    surprising, other = sorted(rare, key=lambda i: problem.s[i] @ problem.q)
    for run, chosen, ignored in [(better, surprising, other), (worse, other, surprising)]:
        apart = abs(run.encoder - run.encoder[common]).sum(axis=1)
        assert apart[chosen] > 1.5
        assert apart[ignored] < 0.05

    nudged = 0.999 * worse.encoder + 0.001 * np.random.default_rng(0).dirichlet([1] * 3, 3)
    back = ib.abp(problem, worse.goal.value, start=nudged, tol=0, max_iter=500)
    assert back.rate == pytest.approx(worse.rate, abs=1e-8)

    pasted = {"ib": ib}
    exec(lesson.trapped.code, pasted)
    assert np.array_equal(pasted["run"].encoder, worse.encoder)


def test_the_slip_hides_on_bernoulli_and_the_search_finds_it():
    lesson = defined(10, "mine, caught")
    assert f"{lesson.mine.rate:.9f}" == f"{lesson.coin.reference.rate(0.12):.9f}"
    assert ib.verify(lesson.mine).ok
    assert len(set(lesson.caught.run.problem.p)) > 1
    assert ib.verify(lesson.redo(lesson.caught.run)).first_failure.check == "marginal"
    lesson.redo.__globals__["marginal"] = lambda problem, w: problem.p @ w
    assert ib.verify(lesson.redo(lesson.caught.run)).ok


def test_half_steps_reach_the_right_rate_and_break_two_checks_at_once():
    lesson = defined(10, "best_encoder, decoder, lopsided")
    problem, w, lam, steps = lesson.coin, lesson.lopsided, math.nan, []
    for _ in range(150):
        steps.append(ib.Step(w, problem.p @ w, lesson.decoder(problem, w), lam))
        best, lam = lesson.best_encoder(problem, steps[-1].r, steps[-1].z, 0.12)
        w = (w + best) / 2
    run = ib.Run.from_steps(problem, steps, relevance=0.12)
    assert run.rate == pytest.approx(problem.reference.rate(0.12), abs=1e-6)
    at_once = [failure.check for failure in ib.verify(run).failures if failure.step == 1]
    assert at_once == ["constraint", "encoder update"]


def test_the_bench():
    def only_falls(values, run):
        return np.all(np.diff(values[np.array(run.phases) == "root"]) <= 1e-6)

    def true_claims(run):
        return run.rate >= run.relevance - 1e-9 and run.multiplier >= 1 - 1e-6

    assert not ib.falsify(true_claims, trials=20, max_iter=100)
    assert ib.falsify(lambda run: only_falls(run.multipliers, run), **EVERY_STEP)
    assert ib.falsify(lambda run: only_falls(ib.verify(run).kkt_residual, run), **EVERY_STEP)
