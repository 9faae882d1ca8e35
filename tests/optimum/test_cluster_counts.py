"""Corners, transitions and limits on the clusters, in `solve` and `curve` alike."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from matplotlib.patches import StepPatch

import ibteach as ib
from tests.optimum.hard.brute import every_point, gaussian_channel
from tests.tables import AWKWARD, SADDLE, THREE, problems, shares

EMBO = [[2, 0, 0, 0], [1, 1, 0, 0], [1, 0, 1, 0], [0, 0, 0, 2]]
CORNER = [[1, 0, 1], [0, 0, 1], [0, 1, 1]]
TABLES = {"embo": EMBO, "corner": CORNER, "saddle": SADDLE, "three": THREE, "tall": AWKWARD["tall"]}


def test_a_table_whose_best_encoders_are_not_unique_is_proved_throughout():
    curve = ib.curve(ib.Problem(EMBO))
    assert curve.converged.all() and curve.gap.max() < 1e-6 and not curve.notes
    assert (np.diff(curve.effective_clusters) >= 0).all()


CORNERS = [
    (CORNER, [[1, 0], [0.5, 0.5], [0, 1]]),
    (EMBO, np.eye(2)[[0, 0, 0, 1]]),
    ([[2, 0, 2], [0, 0, 2], [1, 1, 0]], np.eye(2)[[0, 0, 1]]),
    ([[2, 2, 0, 0], [2, 0, 0, 1], [1, 0, 1, 2], [0, 2, 2, 0]], np.eye(3)[[0, 1, 1, 2]]),
    ([[1, 1], [1, 2], [1, 0], [1, 0]], np.eye(2)[[0, 0, 1, 1]]),
]


@pytest.mark.slow
@pytest.mark.parametrize(("table", "w"), CORNERS)
def test_at_a_corner_the_multiplier_is_between_the_slopes_and_no_cluster_is_spare(table, w):
    problem, needed = ib.Problem(table), len(w[0])
    corner, rate = problem.relevance(w), problem.rate(w)
    left, right = (ib.solve(problem, corner + step).multiplier for step in (-1e-5, 1e-5))
    if table is CORNER:
        assert (corner / math.log(2), left, right) == pytest.approx((0.4, 2, 3.15), abs=2e-3)
    for limit in (None, needed):
        curve = ib.curve(problem, [corner], clusters=limit)
        assert left <= curve.multiplier[0] <= right and curve.effective_clusters[0] == needed
        assert curve.gap[0] < 1e-6
        for goal in ({"relevance": corner}, {"rate": rate}):
            run = ib.solve(problem, **goal, clusters=limit)
            assert left <= run.multiplier <= right and run.clusters == needed
            assert run.gap < 1e-6 and ib.certify(run).gap < 1e-6 and ib.verify(run).ok


def test_a_point_with_more_clusters_than_allowed_has_not_converged():
    with pytest.warns(ib.ConvergenceWarning, match="more clusters than allowed"):
        curve = ib.curve(ib.Problem(THREE), clusters=2, points=11)
    assert curve.effective_clusters[-1] == 3
    assert curve.converged.tolist() == (curve.effective_clusters <= 2).tolist()


@pytest.mark.slow
@pytest.mark.parametrize("points", [3, 4, 7])
@pytest.mark.parametrize("name", TABLES)
def test_each_diamond_stands_on_a_step_of_the_staircase(name, points):
    curve = ib.curve(ib.Problem(TABLES[name]), points=points)
    [stairs] = (p for p in curve.plot().axes[1].patches if isinstance(p, StepPatch))
    counts, edges, _ = stairs.get_data()
    steps = edges[2:-1][np.diff(counts[1:]) != 0]  # the step up from the origin has no diamond
    assert curve.transitions.tolist() == steps.tolist()


@pytest.mark.slow
def test_each_diamond_is_where_the_count_leaves_the_step_before_it():
    problem = ib.anes()  # its transitions fall in neighbouring intervals
    curve, near = ib.curve(problem), problem.mutual_information / 2000
    before = curve.effective_clusters[1:-1][np.diff(curve.effective_clusters[1:]) != 0]
    for place, count in zip(curve.transitions[:3], before, strict=False):
        below, above = (ib.solve(problem, place + step).clusters for step in (-near, near))
        assert below == count < above


@pytest.mark.parametrize("name", TABLES)
def test_solve_and_curve_count_the_same_clusters_and_each_has_weight(name):
    problem = ib.Problem(TABLES[name])
    curve = ib.curve(problem, np.linspace(0, problem.mutual_information, 6))
    for n, count in enumerate(curve.effective_clusters):
        for w in (curve.encoder(n), ib.solve(problem, curve.relevance[n]).encoder):
            assert w.shape[1] == count and (problem.p @ w).min() > 1e-7


def test_one_bit_of_a_gaussian_channel_is_best_spent_on_the_sign():
    problem = ib.Problem(gaussian_channel(128))
    sign = problem.relevance(np.repeat(np.eye(2), 64, axis=0))
    run = ib.solve(problem, rate=math.log(2), clusters=2)
    assert run.converged and run.relevance == pytest.approx(sign, abs=1e-13)
    assert run.encoder.sum(axis=0) == pytest.approx([64, 64])
    assert ib.solve(problem, sign, clusters=2).rate <= math.log(2) + 1e-12


@pytest.mark.parametrize("clusters", [3, 4, 8])
def test_a_quantiser_is_never_beaten_by_the_exact_partition(clusters):
    problem = ib.Problem(gaussian_channel(128))
    best = ib.partition(problem, clusters)
    for rate in (best.rate, math.log(clusters)):
        assert ib.solve(problem, rate=rate, clusters=clusters).relevance >= best.relevance - 1e-12
    run = ib.solve(problem, best.relevance, clusters=clusters)
    assert run.converged and run.rate <= best.rate + 1e-12 and run.clusters <= clusters


@pytest.mark.slow
@settings(max_examples=15)
@given(problems(rows=(3, 6)), st.integers(2, 3), shares)
def test_no_partition_that_meets_the_goal_beats_solve(problem, clusters, share):
    rates, relevances = every_point(problem, clusters)
    for limit in (share * rates.max(), rates[int(share * len(rates))]):
        run = ib.solve(problem, rate=limit, clusters=clusters)
        assert run.relevance >= relevances[rates <= limit].max() - 1e-11
        assert run.rate <= limit + 1e-11 and run.clusters <= clusters
    for target in (share * relevances.max(), relevances.max()):
        run = ib.solve(problem, target, clusters=clusters)
        assert run.rate <= rates[relevances >= target].min() + 1e-11
        assert run.relevance >= target - 1e-11 and run.clusters <= clusters
