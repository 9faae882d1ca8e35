"""A verdict follows from the iterates' precision, not from a lucky `tol`."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import ibteach as ib
from tests.tables import THREE, problems, seeds, shares

WEATHER = ib.Problem([[38, 2], [16, 4], [6, 14], [2, 18]])
START = np.array([[0.95, 0.05], [0.2, 0.8], [0.3, 0.7], [0.05, 0.95]])


def plain_abp(problem, relevance, w, dtype=float, count=30, spoil=lambda lam: lam, aim=None):
    """ABP as a reader would write it, wholly in one dtype, with λ by bisection."""
    p, s, w = (np.asarray(a, dtype) for a in (problem.p, problem.s, w))
    limit, tiny = dtype(problem.entropy_y - (aim or relevance)), np.finfo(dtype).tiny
    steps, lam = [], np.nan
    for _ in range(count):
        r, joint = p @ w, w.T @ (p[:, None] * s)
        z = joint / np.maximum(r, tiny)[:, None]
        steps.append(ib.Step(w, r, z, lam))
        d = -s @ np.log(np.maximum(z, tiny)).T

        def encoder(lam, r=r, d=d):
            w = r * np.exp(-lam * (d - d.min(axis=1, keepdims=True)))
            return w / w.sum(axis=1, keepdims=True)

        low, high = dtype(0), dtype(256)
        for _ in range(np.finfo(dtype).nmant + 9):
            lam = (low + high) / 2
            low, high = (lam, high) if p @ (encoder(lam) * d).sum(axis=1) > limit else (low, lam)
        lam = spoil(lam)
        w = encoder(lam)
    assert w.dtype == dtype
    return ib.Run.from_steps(problem, steps, relevance=relevance)


@pytest.mark.parametrize("dtype", [float, np.float32])
@pytest.mark.parametrize("tol", [1e-12, 1e-6, 1e-5])
@pytest.mark.parametrize("slip", [{"spoil": lambda lam: round(lam, 2)}, {"aim": 0.1491}], ids=list)
def test_a_careless_solver_fails_in_any_precision(dtype, tol, slip):
    assert ib.verify(plain_abp(WEATHER, 0.15, START, dtype, 8), tol).ok
    report = ib.verify(plain_abp(WEATHER, 0.15, START, dtype, 8, **slip), tol)
    assert report.first_failure.check == "constraint"


@pytest.mark.parametrize("relevance", [0.3, 0.8, 0.95])
@pytest.mark.parametrize("blur", [1e-2, 1e-7])
def test_a_correct_single_precision_abp_passes_on_iris(relevance, blur):
    start = (1 - blur) * np.eye(29) + blur / 29
    report = ib.verify(plain_abp(ib.iris(), relevance, start, np.float32, 60))
    assert report.ok and not report.rough, report
    assert report.applies.sum() > 50
    assert "7 digits" in report.summary


@given(problems(), shares, seeds, st.sampled_from(["relevance", "rate", "multiplier"]))
def test_correct_steps_rounded_to_single_precision_pass(problem, share, seed, kind):
    top = {"relevance": problem.mutual_information, "rate": problem.max_rate, "multiplier": 30}
    solver, goal = ib.blahut_arimoto if kind == "multiplier" else ib.abp, {kind: share * top[kind]}
    steps = solver(problem, **goal, seed=seed, tol=0, max_iter=25).steps
    rounded = [ib.Step(*(np.float32(a) for a in (s.w, s.r, s.z, s.multiplier))) for s in steps]
    report = ib.verify(ib.Run.from_steps(problem, rounded, **goal))
    assert report.ok, report


def test_a_single_precision_start_does_not_excuse_later_steps():
    steps = list(ib.abp(WEATHER, 0.15, start=START, tol=0, max_iter=8).steps)
    steps[0] = replace(steps[0], w=np.float32(steps[0].w))
    steps[6] = replace(steps[6], r=steps[6].r + np.array([1e-8, -1e-8]))
    report = ib.verify(ib.Run.from_steps(WEATHER, steps, relevance=0.15))
    assert report.first_failure[:2] == (6, "marginal")


def test_a_rough_root_has_its_own_allowance_and_is_not_said_to_hold():
    run = plain_abp(WEATHER, 0.15, START, count=8, spoil=lambda lam: round(lam, 2))
    report = ib.verify(run, root_tol=1e-3)
    assert report.ok and {"constraint", "descent identity"} <= set(report.rough)
    assert report.allowed["constraint"][1] == 1e-3 and report.allowed["marginal"][1] == 1e-12
    assert "holds" not in report.summary and "far above rounding" in report.summary
    [line] = [line for line in repr(report).splitlines() if line.startswith("constraint")]
    assert "only within allowance" in line and line.endswith("1e-03")


@pytest.mark.parametrize("tol", [1e-9, 1e-6, 1e-3, 1.0])
def test_holds_never_stands_beside_an_error_far_above_rounding(tol):
    run = plain_abp(WEATHER, 0.15, START, count=8, spoil=lambda lam: round(lam, 4))
    rows = [line.split() for line in repr(ib.verify(run, tol)).splitlines()[1:]]
    assert max(float(row[-2]) for row in rows if "holds" in row) < 1e-9


@pytest.mark.parametrize("name", "wz")
def test_transposed_arrays_are_named(name):
    def transposed(run):
        return [replace(step, **{name: getattr(step, name).T}) for step in run.steps]

    square = ib.abp(ib.Problem(THREE), 0.2, start="random")
    report = ib.verify(ib.Run.from_steps(square.problem, transposed(square), relevance=0.2))
    assert not report.ok and f"The {name} of step 0 looks transposed" in report.summary
    with pytest.raises(ValueError, match=f"{name} of step 0 .* looks transposed"):
        ib.Run.from_steps(WEATHER, transposed(ib.abp(WEATHER, 0.1, clusters=3)), relevance=0.1)


def test_a_transposed_table_is_named():
    with pytest.raises(ValueError, match="table looks transposed"):
        ib.Run.from_steps(ib.Problem(WEATHER.table.T), ib.abp(WEATHER, 0.1).steps, relevance=0.1)


def test_the_run_and_not_its_name_says_whether_the_lemmas_cover_it():
    run = ib.gas(WEATHER, 0.15)
    run.algorithm = "mine"
    assert set(ib.verify(run).standing) == {"start", "other"}
    assert ib.verify(ib.Run.from_steps(WEATHER, run.steps, relevance=0.15, lemmas_apply=False)).ok
    assert not ib.verify(ib.Run.from_steps(WEATHER, run.steps, relevance=0.15)).ok
