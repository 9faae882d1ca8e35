"""`falsify` with the reader's solver and problems, and what it says of slow trials."""

import warnings

import numpy as np
import pytest

import ibteach as ib
from tests.lemmas.rules import bold, damped, falls

EVERY_STEP = {"max_iter": 20, "converged_only": False}


def assert_reproduces(finding, **names):
    with warnings.catch_warnings(action="ignore", category=ib.ConvergenceWarning):
        exec(finding.code, names := {"ib": ib, **names})
    assert np.array_equal(names["run"].encoder, finding.run.encoder)


def test_a_damped_step_descends_and_a_bold_one_does_not():
    assert ib.falsify(falls, solver=damped, trials=30, **EVERY_STEP).verdict == "survived"
    finding = ib.falsify(falls, solver=bold, **EVERY_STEP)
    assert finding.verdict == "broken"
    assert ib.slack(finding.run, falls).broken
    assert finding.run.problem.table.sum() < finding.original.problem.table.sum()
    assert_reproduces(finding, bold=bold)


def two_steps(problem, target):
    return ib.abp(problem, target, tol=0, max_iter=2)


def from_random(problem, relevance, start="random", max_iter=50):
    return ib.abp(problem, relevance, start=start, max_iter=max_iter)


def passes_on(problem, **options):
    return ib.abp(problem, **options)


@pytest.mark.parametrize("solver", [two_steps, from_random, passes_on, ib.gas])
def test_a_solver_gets_the_options_that_it_names(solver):
    finding = ib.falsify(lambda run: run.clusters < 3, solver=solver, **EVERY_STEP)
    assert finding.run.problem.shape == (3, 2)
    assert_reproduces(finding, **{solver.__name__: solver})


def test_a_family_of_probabilities_is_shrunk_to_counts():
    def family(rng):
        return np.eye(12) + 0.01 * rng.random((12, 12))

    finding = ib.falsify(
        lambda run: run.clusters < 4, problems=family, max_iter=2, converged_only=False
    )
    assert finding.original.problem.shape == (12, 12)
    assert finding.run.problem.shape[0] == 4
    assert finding.run.problem.table.sum() <= 4
    assert "left your family" in repr(finding)
    assert_reproduces(finding)


def test_a_list_of_problems_keeps_its_references():
    def near(run):
        return run.rate >= run.problem.reference.rate(run.relevance) - 1e-9

    problems = [ib.bernoulli(0.1), ib.bernoulli(0.5), ib.bernoulli(0.3)]
    assert ib.falsify(near, problems=problems, trials=5, **EVERY_STEP).held == 5


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"solver": "abp"}, "solver must be"),
        ({"solver": lambda problem, target: 1.0}, "not a run"),
        ({"solver": lambda now: now.w + 1}, r"(?s)solver failed.*sums to.*ib\.iterate\(step"),
        ({"solver": ib.gas, "goal": "rate"}, "must take rate="),
        ({"problems": 3}, "problems must be"),
        ({"problems": []}, "got none"),
        ({"problems": [[1, 2], [3, 4]]}, "2-dimensional"),
        ({"problems": lambda rng: -np.eye(2)}, "negative"),
        ({"problems": lambda rng: np.zeros((2, 2))}, "X says something about Y"),
    ],
)
def test_bad_input_is_named(arguments, words):
    with pytest.raises(ValueError, match=words):
        ib.falsify(lambda run: True, **arguments)


@pytest.mark.slow
def test_a_slow_trial_is_followed_up():
    finding = ib.falsify(lambda run: run.iterations <= 1000)
    assert finding.run.converged
    assert finding.run.iterations > 1000
    assert_reproduces(finding)


def test_trials_set_aside_show_in_every_form_of_the_verdict(caplog):
    finding = ib.falsify(lambda run: run.iterations <= 1000, trials=12, max_iter=10)
    assert finding.verdict == "inconclusive"
    assert repr(finding).startswith(f"Inconclusive: of 12 trials, {finding.unconverged} set aside")
    assert not caplog.messages
    assert not finding
    assert not finding.found
    assert [message[:12] for message in caplog.messages] == ["Inconclusive"] * 2


@pytest.mark.parametrize("converged_only", [True, False])
def test_a_claim_about_stability_sets_aside_the_runs_that_are_not_at_rest(converged_only):
    finding = ib.falsify(
        lambda run: ib.stability(run).factor >= 0,
        trials=8,
        max_iter=15,
        converged_only=converged_only,
    )
    assert finding.verdict == "inconclusive"
    assert 0 < finding.held == 8 - finding.unconverged


def test_one_problem_is_a_family():
    problem = ib.Problem([[9, 1], [2, 5]])
    finding = ib.falsify(lambda run: run.problem is problem, problems=problem, trials=3)
    assert finding.held == 3
