import math
import warnings

import numpy as np
import pytest
from hypothesis import given

import ibteach as ib
from tests.tables import AWKWARD, THREE, bernoulli_point, gaussian_point, problems, seeds, shares

TABLE_I = [(ib.bernoulli(), bernoulli_point(0.15, u)) for u in (0.25, 0.2, 0.15, 0.1)] + [
    (ib.gaussian(), gaussian_point(1, relevance)) for relevance in (0.04, 0.08, 0.12, 0.16, 0.2)
]
BEYOND = [
    *[
        (ib.bernoulli(flip), bernoulli_point(flip, u))
        for flip in (0.001, 0.05, 0.3, 0.48)
        for u in (1e-5, 0.02, 0.3, 0.49)
    ],
    *[(ib.gaussian(), gaussian_point(1, relevance)) for relevance in (1e-3, 0.01, 0.26, 0.32)],
    (ib.gaussian(0.2), gaussian_point(0.2, 0.06)),
    (ib.gaussian(2.0), gaussian_point(2.0, 0.35)),
]


@pytest.mark.parametrize(("problem", "point"), TABLE_I + BEYOND)
@pytest.mark.parametrize("direction", ["relevance", "rate"])
def test_the_defaults_meet_the_closed_form(problem, point, direction):
    relevance, rate, slope = point
    run = ib.abp(problem, **{direction: {"relevance": relevance, "rate": rate}[direction]})
    assert run.converged
    assert (run.relevance, run.rate) == pytest.approx((relevance, rate), abs=1e-6)
    assert run.multiplier == pytest.approx(slope, rel=1e-3)
    assert problem.rate(run.encoder) == pytest.approx(run.rate, abs=1e-13)
    assert problem.relevance(run.encoder) == pytest.approx(run.relevance, abs=1e-13)


@pytest.mark.parametrize("seed", range(10))
@pytest.mark.parametrize(("problem", "point"), TABLE_I[:4])
def test_a_random_start_reaches_the_same_point(problem, point, seed):
    run = ib.abp(problem, point[0], start="random", seed=seed)
    assert run.rate == pytest.approx(point[1], abs=1e-6)
    assert not run.notes


def test_the_approach_phase_is_marked_and_comes_first():
    run = ib.abp(ib.gaussian(), 0.2, start="random", tol=0, max_iter=30)
    first = run.phases.index("root")
    assert first > 1
    assert run.phases == ["start", *["approach"] * (first - 1), *["root"] * (31 - first)]
    assert (run.relevances[first:] >= 0.2 - 1e-12).all()


@pytest.mark.parametrize("start", ["identity", "random"])
def test_a_start_is_repeatable_and_leaves_numpys_seed_alone(start):
    state = np.random.get_bit_generator().state["state"]["key"].copy()
    one, again, other = (ib.abp(ib.iris(), 0.8, start=start, seed=s) for s in (3, 3, 4))
    assert np.array_equal(one.rates, again.rates)
    assert not np.array_equal(one.steps[0].w, other.steps[0].w)
    assert np.array_equal(state, np.random.get_bit_generator().state["state"]["key"])


def test_a_given_encoder_is_the_start_and_is_not_touched():
    start = np.array([[0.8, 0.2], [0.6, 0.4], [0.1, 0.9]])
    kept = start.copy()
    run = ib.abp(ib.Problem(THREE), 0.1, start=start)
    assert np.array_equal(start, kept) and start.flags.writeable
    start[:] = 0.5
    run.encoder[:] = 0
    assert run.steps[0].w == pytest.approx(kept)
    assert run.encoder.sum() == pytest.approx(3)


@pytest.mark.parametrize("name", AWKWARD)
@pytest.mark.parametrize("extra", [0, 2])
@pytest.mark.parametrize("start", ["identity", "random"])
def test_awkward_tables_in_both_directions(name, extra, start):
    problem = ib.Problem(AWKWARD[name])
    options = {"start": start, "clusters": problem.shape[0] + extra}
    target = 0.7 * problem.mutual_information
    forward = ib.abp(problem, target, **options)
    backward = ib.abp(problem, rate=forward.rate, **options)
    assert forward.relevance == pytest.approx(target, abs=1e-9)
    assert backward.rate == pytest.approx(forward.rate, abs=1e-9)
    for run in (forward, backward):
        assert run.encoder.shape == (problem.shape[0], problem.shape[0] + extra)
        assert np.isfinite([run.rates, run.relevances]).all()
        assert ib.verify(run).ok


def test_fewer_clusters_than_symbols():
    run = ib.abp(ib.iris(), 0.8, clusters=3)
    assert run.encoder.shape == (29, 3)
    assert run.rate == pytest.approx(0.8586723, abs=1e-6)


def test_a_dead_cluster_stays_dead_and_does_no_harm():
    relevance, rate, _ = bernoulli_point(0.15, 0.2)
    run = ib.abp(ib.bernoulli(), relevance, start=[[0.9, 0, 0.1], [0.2, 0, 0.8]])
    assert not run.encoder[:, 1].any()
    assert run.rate == pytest.approx(rate, abs=1e-6)
    assert ib.verify(run).ok


@pytest.mark.parametrize("start", [np.full((3, 3), 1 / 3), np.eye(3)], ids=["flat", "hard"])
def test_a_start_that_cannot_move_is_replaced_with_a_note(start):
    run = ib.abp(ib.Problem(AWKWARD["X equal to Y"]), 0.4, start=start)
    assert (run.relevance, run.rate) == pytest.approx((0.4, 0.4), abs=1e-9)
    assert "is the identity start" in run.notes[0]


@pytest.mark.parametrize("table", [*AWKWARD.values(), THREE])
def test_both_ends_in_both_directions(table):
    problem = ib.Problem(table)
    top = (problem.mutual_information, problem.max_rate)
    for goal, expected in [
        ({"relevance": 0}, (0, 0)),
        ({"rate": 0}, (0, 0)),
        ({"relevance": top[0]}, top),
        ({"rate": top[1]}, top),
        ({"rate": 10}, top),
    ]:
        run = ib.abp(problem, **goal)
        assert run.converged and ib.verify(run).ok
        assert (run.relevance, run.rate) == pytest.approx(expected, abs=1e-12)


def test_a_rate_that_few_clusters_cannot_spend_is_slack():
    run = ib.abp(ib.iris(), rate=1.0, clusters=2)
    assert run.converged and run.phases[-1] == "slack"
    assert run.rate <= math.log(2)
    assert run.relevance == pytest.approx(ib.entropy([1 / 3, 2 / 3]))
    assert ib.verify(run).ok


@pytest.mark.parametrize("table", [np.outer([1, 2, 3], [4, 5]), [[1, 2, 3]], [[1], [2]], [[7]]])
def test_independent_variables_have_only_the_origin(table):
    problem = ib.Problem(table)
    for run in (ib.abp(problem, 0), ib.abp(problem, rate=0.5)):
        assert (run.relevance, run.rate) == pytest.approx((0, 0), abs=1e-15)
    with pytest.raises(ValueError, match=r"from 0 to I\(X;Y\) = 0 nats"):
        ib.abp(problem, 0.01)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({}, "exactly one of relevance= and rate="),
        ({"relevance": 0.1, "rate": 0.1}, "exactly one"),
        ({"relevance": 0.4}, r"from 0 to I\(X;Y\) = 0\.3248"),
        ({"relevance": -0.1}, r"from 0 to I\(X;Y\)"),
        ({"relevance": math.nan}, "got nan"),
        ({"relevance": "0.1"}, "got '0.1'"),
        ({"rate": -1}, "rate.*at least 0"),
        ({"relevance": 0.1, "clusters": 0}, "clusters.*at least 1"),
        ({"relevance": 0.1, "clusters": 2.5}, "whole number"),
        ({"relevance": 0.1, "clusters": 1}, "Allow more clusters"),
        ({"relevance": 0.1, "clusters": 10**9}, "limit is 10,000,000"),
        ({"relevance": 0.1, "start": "best"}, '"identity", "random" or an encoder'),
        ({"relevance": 0.1, "start": np.eye(2)}, r"shape \(3, clusters\)"),
        ({"relevance": 0.1, "start": np.ones((3, 2))}, "row 0 .* sums to 2"),
        ({"relevance": 0.1, "start": np.eye(3), "clusters": 2}, "has 3 columns"),
        ({"relevance": 0.1, "tol": -1}, "tol"),
        ({"relevance": 0.1, "max_iter": -1}, "max_iter"),
        ({"relevance": 0.1, "seed": -1}, "seed"),
    ],
)
def test_a_bad_argument_is_refused_with_the_cause(options, message):
    with pytest.raises(ValueError, match=message):
        ib.abp(ib.Problem(THREE), **options)


def test_a_table_is_not_a_problem():
    with pytest.raises(ValueError, match=r"ib\.Problem\(table\); got list"):
        ib.abp(THREE, 0.1)


@pytest.mark.parametrize(
    ("options", "advice"),
    [
        ({"relevance": 0.2, "max_iter": 2}, "not settled.*max_iter"),
        ({"relevance": 0.3, "max_iter": 1, "start": "random"}, "not yet reached.*max_iter"),
        ({"relevance": 0.32, "clusters": 2}, "short of the target.*clusters="),
    ],
)
def test_a_run_that_falls_short_says_what_to_change(options, advice):
    with pytest.warns(ib.ConvergenceWarning, match=advice) as caught:
        run = ib.abp(ib.Problem(THREE), **options)
    assert not run.converged
    assert caught[0].filename == __file__


@given(problems(), shares, seeds)
def test_on_any_table_the_target_is_met_and_the_rate_never_rises(problem, share, seed):
    target = share * problem.mutual_information
    with warnings.catch_warnings(action="ignore", category=ib.ConvergenceWarning):
        run = ib.abp(problem, target, start="random", seed=seed, max_iter=150)
    first = run.phases.index("root")
    assert set(run.phases[first:]) == {"root"}
    assert (run.relevances[first:] >= target - 1e-12).all()
    assert (np.diff(run.rates[first:]) <= 1e-11).all()
