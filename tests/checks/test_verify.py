import math
import warnings
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import brentq
from scipy.special import rel_entr, softmax

import ibteach as ib
from ibteach.checks.report import STATEMENTS
from tests.tables import SADDLE, THREE, problems, seeds, shares

PROBLEM = ib.Problem(THREE)
START = np.array([[0.8, 0.1, 0.1], [0.15, 0.75, 0.1], [0.05, 0.05, 0.9]])
GOALS = [{"relevance": 0.2}, {"rate": 0.4}, {"multiplier": 3.0}]


def textbook(goal, fault="", at=1, count=12):
    """An independent ABP or Blahut–Arimoto, which makes one mistake from step `at` on."""
    p, s, [(kind, value)] = PROBLEM.p, PROBLEM.s, goal.items()

    def implied(w):
        return p @ w, (w.T @ PROBLEM.joint) / (p @ w)[:, None]

    def advance(old, wrong):
        d = -s @ np.log(old.z).T
        if wrong == "KL reversed":
            d = rel_entr(old.z[None], s[:, None]).sum(axis=2) + ib.entropy(s)[:, None]

        def encoder(lam):
            return softmax((0 if wrong == "r left out" else np.log(old.r)) - lam * d, axis=1)

        def g(lam):
            if kind == "rate":
                return p @ rel_entr(encoder(lam), old.r).sum(axis=1) - value
            return p @ (encoder(lam) * d).sum(axis=1) - (PROBLEM.entropy_y - value)

        lam = value if kind == "multiplier" else brentq(g, 0.1, 100, xtol=1e-15)
        lam *= 1 + 1e-6 * (wrong == "rough root")
        w = encoder(lam)
        w = {
            "damped": (w + old.w) / 2,
            "wrong axis": w / w.sum(axis=0),
            "floor": (w + 1e-7) / (1 + 3e-7),
            "frozen": old.w,
            "NaN": w * np.nan,
            "negative": w + np.array([1.0, -1.0, 0.0]),
        }.get(wrong, w)
        r, z = implied(w)
        r = {"stale r": old.r, "unweighted r": w.mean(axis=0) + np.array([1e-6, -1e-6, 0])}.get(
            wrong, r
        )
        z = {"stale z": old.z, "transposed z": z.T}.get(wrong, z)
        return ib.Step(w=w, r=r, z=z, multiplier=lam * (1.01 if wrong == "false λ" else 1))

    steps = [ib.Step(START, *implied(START))]
    for n in range(1, count + 1):
        steps.append(advance(steps[-1], fault if n >= at else ""))
    return ib.Run.from_steps(PROBLEM, steps, **goal)


@pytest.mark.parametrize("goal", GOALS, ids=str)
def test_an_independent_solver_passes_and_takes_the_same_steps(goal):
    theirs = textbook(goal)
    solver = ib.blahut_arimoto if "multiplier" in goal else ib.abp
    ours = solver(PROBLEM, **goal, start=START, tol=0, max_iter=12)
    assert ours.encoder == pytest.approx(theirs.encoder, abs=1e-12)
    report = ib.verify(theirs)
    assert report.ok and report.first_failure is None
    assert report.applies[2:].all()


FAULTS = {
    "wrong axis": "normalisation",
    "NaN": "normalisation",
    "negative": "normalisation",
    "transposed z": "normalisation",
    "stale r": "marginal",
    "unweighted r": "marginal",
    "stale z": "decoder",
    "rough root": "constraint",
    "r left out": "encoder update",
    "KL reversed": "encoder update",
    "damped": "encoder update",
    "floor": "encoder update",
    "frozen": "encoder update",
}


@pytest.mark.parametrize("goal", GOALS, ids=str)
@pytest.mark.parametrize("at", [1, 4])
@pytest.mark.parametrize("fault", FAULTS)
def test_a_wrong_solver_is_caught_at_its_first_wrong_step(goal, fault, at):
    report = ib.verify(textbook(goal, fault, at, count=at))
    expected = FAULTS[fault]
    if "multiplier" in goal and expected == "constraint":
        expected = "encoder update"
    assert not report.ok and not report
    assert report.first_failure.step == at
    assert expected in {failure.check for failure in report.failures}
    assert f"step {at} breaks the {report.first_failure.check} check" in report.summary


@pytest.mark.parametrize("goal", GOALS[:2], ids=str)
def test_a_false_multiplier_breaks_the_identity(goal):
    report = ib.verify(textbook(goal, "false λ", at=2, count=2))
    assert {failure.check for failure in report.failures} >= {"descent identity"}


def test_every_check_can_fail():
    run = textbook({"multiplier": 3.0}, count=3)
    backwards = ib.Run.from_steps(PROBLEM, run.steps[::-1], multiplier=3.0)
    inflated = [*run.steps[:3], replace(run.steps[3], w=1.01 * run.steps[3].w)]
    runs = [backwards, ib.Run.from_steps(PROBLEM, inflated, multiplier=3.0)]
    runs += [textbook(GOALS[0], fault, count=1) for fault in ("rough root", "stale z")]
    broken = {failure.check for run in runs for failure in ib.verify(run).failures}
    assert broken == set(STATEMENTS)


def test_the_terms_are_those_of_lemma_1():
    run = textbook(GOALS[0])
    report, (older, old, new) = ib.verify(run), run.steps[1:4]
    expected = {
        "w": PROBLEM.p @ ib.kl(old.w, new.w),
        "r": ib.kl(new.r, old.r),
        "z": new.multiplier * old.r @ ib.kl(old.z, older.z),
    }
    assert {name: values[3] for name, values in report.terms.items()} == pytest.approx(expected)
    assert report.pinsker["r"][3] == pytest.approx(abs(new.r - old.r).sum() ** 2 / 2)
    assert report.decrease[3] == pytest.approx(PROBLEM.rate(old.w) - PROBLEM.rate(new.w))


@pytest.mark.parametrize(
    "problem", [ib.bernoulli(), ib.gaussian(), ib.iris()], ids=lambda p: p.name
)
@pytest.mark.parametrize("kind", ["relevance", "rate"])
def test_the_identity_holds_on_the_three_examples(problem, kind):
    goal = {kind: 0.8 * problem.mutual_information}
    report = ib.verify(ib.abp(problem, **goal, start="random", tol=0, max_iter=40))
    where = report.applies
    assert report.ok and where.sum() > 25
    assert abs(sum(report.terms.values()) - report.decrease)[where].max() < 1e-12


def test_the_approach_phase_is_neither_passed_nor_failed():
    run = ib.abp(ib.gaussian(), 0.2, start="random", tol=0, max_iter=20)
    report, first = ib.verify(run), run.phases.index("root")
    assert report.standing == run.phases
    assert not report.applies[: first + 1].any() and report.applies[first + 1 :].all()
    assert np.isnan(report.terms["w"][: first + 1]).all()
    assert "Approach phase" in report.summary


@pytest.mark.parametrize("count", [1, 2])
def test_nothing_to_check_is_not_ok(count):
    run = ib.abp(ib.gaussian(), 0.2, start="random", tol=0, max_iter=20)
    report = ib.verify(ib.Run.from_steps(run.problem, run.steps[:count], relevance=0.2))
    assert not report.ok and not report.failures
    assert "No lemma could be checked" in report.summary


def test_a_solver_cannot_hide_behind_its_own_account():
    run = textbook(GOALS[0], "damped", at=3, count=5)
    steps = [replace(step, phase="approach") for step in run.steps]
    run = ib.Run.from_steps(PROBLEM, steps, relevance=0.2)
    run.converged = True
    report = ib.verify(run)
    assert report.first_failure.step == 3 and not report.converged


def test_a_wrong_solver_at_rest_has_not_converged():
    run = textbook(GOALS[0], "r left out", count=200)
    assert abs(run.last_decrease) < 1e-12 and run.relevance == pytest.approx(0.2)
    assert not run.converged and not ib.verify(run).converged


def test_iterates_for_another_target_are_caught():
    steps = ib.abp(PROBLEM, 0.2).steps
    report = ib.verify(ib.Run.from_steps(PROBLEM, steps, relevance=0.19))
    assert report.first_failure[:2] == (1, "constraint")


def test_an_unfinished_run_breaks_no_lemma():
    report = ib.verify(textbook(GOALS[0], count=3))
    assert report.ok and not report.converged
    assert "Not converged yet" in report.summary


@pytest.mark.parametrize(("shift", "converged"), [(2e-6, True), (1e-5, False)])
def test_a_kkt_point_is_a_residual_of_at_most_1e_5(shift, converged):
    steps = list(ib.abp(PROBLEM, 0.2, start=START, tol=0, max_iter=400).steps[-3:])
    steps[-1] = replace(steps[-1], r=steps[-1].r + np.array([shift, -shift, 0]))
    report = ib.verify(ib.Run.from_steps(PROBLEM, steps, relevance=0.2))
    assert report.kkt_residual[-1] == pytest.approx(4 * shift)  # half in r, and half in w
    assert report.converged is converged


def test_the_kkt_residual_vanishes_by_component_even_at_a_saddle():
    start = [[0.45, 0.45, 0.1], [0.45, 0.45, 0.1], [0.05, 0.05, 0.9]]
    report = ib.verify(ib.abp(ib.Problem(SADDLE), 0.2, start=start, tol=0, max_iter=100))
    assert report.converged and list(report.kkt) == ["w", "r", "z", "target"]
    assert report.kkt_residual[1] > 1e-3 > 1e-13 > report.kkt_residual[-1]


def test_a_report_shows_itself_as_a_table():
    report = ib.verify(textbook(GOALS[0], "stale r", at=4, count=4))
    for shown in (repr(report), report._repr_html_()):
        assert "BROKEN at step 4" in shown
        assert all(check in shown for check in STATEMENTS)


def test_a_missing_multiplier_is_named():
    steps = [replace(step, multiplier=math.nan) for step in textbook(GOALS[0]).steps]
    summary = ib.verify(ib.Run.from_steps(PROBLEM, steps, relevance=0.2)).summary
    assert "λ is missing at step 1" in summary


def test_a_decoder_may_pass_through_subnormal_numbers():
    run = ib.abp(ib.Problem([[0, 2], [3, 0]]), 0.672885, clusters=3, start="random", seed=89)
    assert any(((step.z > 0) & (step.z < 1e-308)).any() for step in run.steps)
    assert ib.verify(run).ok


def test_only_a_run_is_taken():
    with pytest.raises(ValueError, match="expected a run"):
        ib.verify(PROBLEM)


@given(problems(), shares, seeds, st.sampled_from(["relevance", "rate", "multiplier"]))
def test_the_lemmas_hold_on_any_table(problem, share, seed, kind):
    top = {"relevance": problem.mutual_information, "rate": problem.max_rate, "multiplier": 30}
    solver = ib.blahut_arimoto if kind == "multiplier" else ib.abp
    options = {"start": ["identity", "random"][seed % 2], "seed": seed, "max_iter": 60}
    with warnings.catch_warnings(action="ignore", category=ib.ConvergenceWarning):
        run = solver(problem, **{kind: share * top[kind]}, **options)
    report = ib.verify(run)
    assert report.ok, report
