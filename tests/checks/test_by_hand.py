"""Each figure of a report against the same figure worked out here, and each hypothesis alone."""

import math
import warnings
from dataclasses import replace

import numpy as np
import pytest

import ibteach as ib
from ibteach.checks.iterate import Iterate
from ibteach.checks.kkt import STATIONARY, is_stationary, kkt_residual
from ibteach.checks.report import Failure
from ibteach.solvers.goal import Goal

TABLE = ib.Problem([[28, 6, 6], [12, 20, 8], [3, 1, 36]])
START = [[0.9, 0.1], [0.7, 0.3], [0.1, 0.9]]
GOALS = {"relevance": 0.1, "rate": 0.1, "multiplier": 4.0}


def short(kind, steps=5):
    solver = ib.blahut_arimoto if kind == "multiplier" else ib.abp
    return solver(TABLE, **{kind: GOALS[kind]}, start=START, tol=0, max_iter=steps)


def report_on(steps, problem=TABLE, **goal):
    return ib.verify(ib.Run.from_steps(problem, steps, **goal))


def half_square(a, b, weights=1.0):
    return np.sum(weights * abs(a - b).sum(axis=-1) ** 2) / 2


@pytest.mark.parametrize("kind", GOALS)
def test_pinskers_three_bounds(kind):
    run = short(kind)
    report, (older, old, new) = ib.verify(run), run.steps[1:4]
    lam, w = new.multiplier, half_square(old.w, new.w, TABLE.p)
    r, z = half_square(old.r, new.r), half_square(old.z, new.z, new.r)
    bounds = {
        "relevance": (w, r, lam * half_square(older.z, old.z, old.r)),
        "rate": (w / lam, half_square(older.r, old.r) / lam, z),
        "multiplier": (w, r, lam * z),
    }
    assert [report.pinsker[name][3] for name in "wrz"] == pytest.approx(bounds[kind], rel=1e-9)


def test_bounds_that_outrun_the_fall_are_caught():
    steps = list(short("multiplier").steps)
    report = report_on([steps[0], steps[3], steps[0]], multiplier=4.0)  # there and back: no fall
    bounds = np.nansum(list(report.pinsker.values()))
    assert report.errors["summed steps"][2] == pytest.approx(bounds)


@pytest.mark.parametrize(
    ("kind", "by", "multiplier", "miss"),
    [
        ("relevance", -0.01, 0.0, 0.0),
        ("relevance", -0.01, 2.0, 0.01),
        ("relevance", 0.01, 0.0, 0.01),
        ("rate", 0.01, math.inf, 0.0),
        ("rate", 0.01, 2.0, 0.01),
        ("rate", -0.01, math.inf, 0.01),
    ],
)
def test_a_constraint_may_be_slack_only_where_its_multiplier_vanishes(kind, by, multiplier, miss):
    at = Iterate(TABLE, replace(short(kind).steps[1], multiplier=multiplier))
    assert kkt_residual(Goal(kind, getattr(at, kind) + by), at)["target"] == pytest.approx(miss)


@pytest.mark.parametrize(
    ("kind", "multiplier", "times"),
    [("rate", 100, 10), ("rate", 0.01, 1), ("rate", math.inf, 1), ("relevance", 100, 1)],
)
def test_how_small_a_residual_must_be(kind, multiplier, times):
    goal, most = Goal(kind, 0.1), times * STATIONARY
    assert is_stationary(goal, 0.9 * most, multiplier)
    assert not is_stationary(goal, 1.1 * most, multiplier)


@pytest.mark.parametrize("part", ["", "r", "z"])
def test_blahut_arimotos_first_step_needs_a_start_with_its_own_r_and_z(part):
    start, *rest = short("multiplier").steps
    if part:
        start = replace(start, **{part: getattr(start, part)[::-1]})
    applies = report_on([start, *rest], multiplier=4.0).applies
    assert applies.tolist() == [False, not part, True, True, True, True]


def test_the_chain_is_checked_between_roots_and_a_root_needs_its_multiplier():
    run = short("relevance")
    assert not np.isnan(ib.verify(run).errors["monotone chain"][2:]).any()
    steps = [*run.steps[:2], replace(run.steps[2], multiplier=math.nan)]
    report = report_on(steps, relevance=0.1)
    assert report.standing == ["start", "root", "missed"]
    assert "leads to a NaN" in str(report.first_failure)
    assert str(Failure(1, "marginal", 0.5)).endswith("by 5.00e-01")


def test_a_step_without_a_root_must_be_feasible_after_a_root_or_at_a_free_multiplier():
    run = short("relevance")
    flat = ib.Step(w=np.full((3, 2), 0.5), multiplier=2.0)
    for multiplier, standing in [(2.0, "approach"), (0.0, "slack")]:
        report = report_on([flat, replace(flat, multiplier=multiplier)], relevance=0.1)
        assert report.standing[-1] == standing
    spoilt = replace(run.steps[1], z=np.tile(TABLE.q, (2, 1)))  # so that the next has no root
    assert report_on([run.steps[0], spoilt, flat], relevance=0.1).standing[1:] == ["root", "slack"]


@pytest.mark.parametrize("kind", ["relevance", "rate"])
def test_rounding_is_weighted_as_it_enters_the_objective(kind):
    run = short(kind)
    weight = run.multiplier if kind == "relevance" else 1
    assert run.multiplier > 1
    assert ib.verify(run).allowed["Pinsker"][-1] / 1e-12 == pytest.approx(weight)


@pytest.mark.parametrize("kind", ["relevance", "rate"])
def test_a_rise_says_whether_the_target_was_met_before_it(kind):
    met, better = (ib.abp(TABLE, **{kind: 0.1}, start=START, tol=0, max_iter=n) for n in (1, 9))
    flat, sharp = np.full((3, 2), 0.5), np.array(START).round()
    astray = flat if kind == "relevance" else sharp
    steps = [ib.Step(w=w) for w in (astray, better.encoder, met.encoder)]
    report = report_on(steps, **{kind: 0.1}, lemmas_apply=False)
    assert [(rise.step, rise.from_target) for rise in report.rises] == [(1, False), (2, True)]
    assert "at 1 of them the target was already met" in report.summary
    assert repr(report).splitlines()[-1].split()[:4] == ["objective", "rises", "steps", "1–2"]
    later = report_on([steps[1], *steps[1:]], **{kind: 0.1}, lemmas_apply=False)
    assert repr(later).splitlines()[-1].split()[2:4] == ["step", "2"]
    assert "never rises." in report_on(steps[1:2] * 2, rate=0.1, lemmas_apply=False).summary


def test_the_table_shows_the_worst_broken_step():
    steps = list(short("relevance").steps)
    steps[2] = replace(steps[2], r=steps[2].r + np.array([1e-3, -1e-3]))
    row = next(r for r in repr(report_on(steps, relevance=0.1)).splitlines() if r[:8] == "marginal")
    assert "BROKEN at step 2" in row and "2e-03" in row


def test_a_search_has_converged_only_at_rest_on_its_target():
    found = ib.blahut_arimoto(TABLE, relevance=0.2)
    assert ib.verify(found).converged and ib.verify(found).missed_by < 1e-5
    found.goal = Goal("relevance", 0.25)
    assert not ib.verify(found).converged
    with warnings.catch_warnings(action="ignore"):
        hasty = ib.blahut_arimoto(TABLE, relevance=0.2, max_iter=2)
    hasty.goal = Goal("relevance", hasty.relevance)
    assert not ib.verify(hasty).converged


def test_a_start_alone_has_not_converged():
    rest = ib.abp(TABLE, 0.2).steps[-1]
    assert report_on([rest, rest], relevance=0.2).converged
    assert not report_on([rest], relevance=0.2).converged


def test_a_later_blahut_arimoto_step_is_held_to_the_identity_whatever_came_before():
    steps = list(short("multiplier").steps)
    steps[2] = replace(steps[2], r=steps[2].r[::-1])
    assert report_on(steps, multiplier=4.0).applies[3]


def test_the_identity_needs_a_finite_multiplier():
    copy = ib.Problem(np.diag([1, 1, 2]))
    hard = ib.Step(w=np.array([[1, 0], [1, 0], [0, 1]]), multiplier=math.inf)
    report = report_on([hard] * 3, copy, relevance=math.log(2))
    assert report.standing[1:] == ["root"] * 2 and not report.applies.any()


def test_a_term_is_rounded_up_to_zero_only_from_within_rounding():
    settled = ib.verify(short("multiplier", 300))
    assert min(np.nanmin(term) for term in settled.terms.values()) == 0
    steps = list(short("multiplier").steps)
    steps[2] = replace(steps[2], r=steps[2].r / 2)
    assert report_on(steps, multiplier=4.0).terms["r"][2] < -0.1


def test_a_descending_step_of_ones_own_is_said_to_descend():
    run = ib.iterate(lambda now: (now.w + now.encoder(now.root())) / 2, TABLE, 0.2)
    assert "The objective never rises." in ib.verify(run).summary
