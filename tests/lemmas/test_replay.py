import math
import warnings

import mpmath
import numpy as np
import pytest
from hypothesis import assume, given, settings

import ibteach as ib
from tests.lemmas.rules import bold, damped, falls, reordered
from tests.tables import AWKWARD, THREE, bernoulli_point, problems, seeds, shares

PROBLEM = ib.Problem(THREE)
SHORT = {"tol": 0, "max_iter": 6}


@pytest.mark.parametrize("digits", [50, 120])
@pytest.mark.parametrize("aim", [{"relevance": 0.2}, {"rate": 0.4}, {"multiplier": 3}])
def test_the_descent_identity_holds_to_the_digits_asked_for(aim, digits):
    solver = ib.blahut_arimoto if "multiplier" in aim else ib.abp
    found = ib.replay(solver(PROBLEM, **aim, start="random", **SHORT), digits=digits)
    assert (found.ok, found.verdict) == (True, "dismissed")
    assert found.slack.left[-1] > 1e-5
    assert abs(found.slack.values[found.slack.worst]) < mpmath.mpf(10) ** -digits
    assert found.drift < 1e-12
    assert f"holds to {digits} digits" in repr(found)
    assert mpmath.mp.dps == 15
    assert float(mpmath.mpf(1)) == 1


@settings(max_examples=10)
@given(problems(rows=(2, 4)), shares, seeds)
def test_it_holds_on_random_tables(problem, share, seed):
    aim = (
        {"rate": share * problem.max_rate}
        if seed % 2
        else {"relevance": share * problem.mutual_information}
    )
    with warnings.catch_warnings(action="ignore", category=ib.ConvergenceWarning):
        run = ib.abp(problem, **aim, start="random", seed=seed, **SHORT)
    assume(ib.verify(run).applies.any())
    assert ib.replay(run)


@pytest.mark.parametrize("name", AWKWARD)
def test_it_holds_with_zeros_and_a_dead_cluster(name):
    problem = ib.Problem(AWKWARD[name])
    start = np.eye(problem.shape[0], problem.shape[0] + 1)
    assert ib.replay(
        ib.abp(problem, 0.95 * problem.mutual_information, start=start, tol=0, max_iter=3),
        lambda old, new: (new.relevance, ">=", 0),
    )
    assert ib.replay(ib.abp(problem, 0.6 * problem.mutual_information, tol=0, max_iter=3))


def test_the_replay_meets_a_closed_form_far_beyond_double_precision():
    run = ib.abp(
        ib.Problem([[17, 3], [3, 17]]),
        bernoulli_point(0.15, 0.1)[0],
        start=[[0.95, 0.05], [0.05, 0.95]],
        tol=0,
        max_iter=40,
    )
    last = ib.replay(run).steps[-1]
    u, v = last.w[0, 1], last.z[0, 1]
    assert abs(last.multiplier - np.log((1 - u) / u) / np.log((1 - v) / v) * 10 / 7) < 1e-40


def test_rounding_is_dismissed_and_a_true_rise_confirmed():
    run = ib.abp(PROBLEM, 0.2, tol=0, max_iter=60)

    def never_rises(run):
        return np.all(np.diff(run.rates[1:]) <= 0)

    assert ib.slack(run, falls, tol=0).broken
    assert not never_rises(run)
    assert "In double precision it was off" in repr(ib.replay(run, falls))
    assert ib.replay(run, never_rises).verdict == "dismissed"
    assert ib.replay(run, lambda run: ib.slack(run, falls), steps=5).slack.ok

    found = ib.falsify(falls, solver=bold, max_iter=20, converged_only=False)
    precise = ib.replay(found.run, falls)
    assert precise.verdict == "confirmed"
    assert precise.slack.broken == ib.slack(found.run, falls).broken
    assert "confirmed" in precise._repr_html_()


def test_a_failure_below_double_precision_is_seen():
    run = ib.abp(PROBLEM, 0.2, **SHORT)

    def nearly(old, new):
        return new.rate + 1e-30, "==", new.rate

    assert ib.slack(run, nearly, tol=0)
    assert "still a double" in repr(ib.replay(run, nearly)).replace("\n", " ")
    assert not ib.replay(run, nearly)


@pytest.mark.parametrize("step", [damped, bold, reordered])
def test_an_own_step_is_replayed_and_breaks_abps_identity(step):
    found = ib.replay(ib.iterate(step, PROBLEM, 0.2, start="random", **SHORT))
    assert found.verdict == "confirmed"
    assert found.drift < 1e-12


def test_single_precision_iterates_are_replayed_as_abp_and_others_are_refused():
    run = ib.abp(PROBLEM, 0.2, start=0.9 * np.eye(3) + 0.1 / 3, **SHORT)
    rough = [ib.Step(*(np.float32(a) for a in (s.w, s.r, s.z)), s.multiplier) for s in run.steps]
    assert ib.replay(ib.Run.from_steps(PROBLEM, rough, relevance=0.2))
    halved = ib.iterate(damped, PROBLEM, 0.2, **SHORT).steps
    for other in (ib.Run.from_steps(PROBLEM, halved, relevance=0.2), ib.gas(PROBLEM, 0.2)):
        with pytest.raises(ValueError, match=r"cannot be taken again.*ib\.iterate"):
            ib.replay(other, steps=3)


@pytest.mark.parametrize(
    "step",
    [
        lambda now: now.encoder(float(now.root())),
        lambda now: now.encoder(math.exp(math.log(now.root()))),
        lambda now: now.encoder(now.root()).astype(float),
    ],
)
def test_a_step_that_rounds_is_not_passed_off_as_precise(step):
    with pytest.raises(ValueError, match=r"cannot be replayed.*rounded to double"):
        ib.replay(ib.iterate(step, PROBLEM, 0.2, **SHORT))


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"digits": 5}, "digits must be"),
        ({"steps": 0}, "steps must be"),
        ({"steps": 1}, "two roots in a row"),
        ({"claim": 3}, "claim must be"),
        ({"claim": lambda run: run.rate}, "True, False or None"),
        ({"claim": lambda old, new: (ib.kl(old.r, new.r), ">=", 0)}, "rounded to double"),
    ],
)
def test_bad_input_is_named(arguments, words):
    with pytest.raises(ValueError, match=words):
        ib.replay(ib.abp(PROBLEM, 0.2, **SHORT), **arguments)


def test_a_large_run_is_refused_with_advice():
    with pytest.raises(ValueError, match="Pass steps="):
        ib.replay(ib.abp(ib.gaussian(), 0.12))
