import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import ibteach as ib
from ibteach.optimum.hard.partition import partition
from ibteach.optimum.hard_candidates import hard_candidates, meets
from ibteach.solvers.goal import Goal
from tests.optimum.hard.brute import every_point, gaussian_channel
from tests.tables import problems, shares


@settings(max_examples=20)
@given(problems(), st.integers(1, 4), shares)
def test_the_first_candidate_is_the_best_partition_that_meets_the_goal(problem, clusters, share):
    rate, relevance = every_point(problem, clusters)
    found = hard_candidates(problem, Goal("rate", share * rate.max()), clusters)
    allowed = rate <= share * rate.max() + 1e-13
    assert found[0].relevance == pytest.approx(relevance[allowed].max(), abs=1e-12)
    assert found[-1].relevance == pytest.approx(relevance.max(), abs=1e-12)
    found = hard_candidates(problem, Goal("relevance", share * relevance.max()), clusters)
    allowed = relevance >= share * relevance.max() - 1e-13
    assert found[0].rate == pytest.approx(rate[allowed].min(), abs=1e-12)


@pytest.mark.parametrize("table", [gaussian_channel(128), np.random.default_rng(0).random((25, 4))])
def test_a_larger_table_offers_a_coarser_partition(table):
    problem, three = ib.Problem(table), partition(table, 3)
    for goal in (Goal("rate", three.rate), Goal("relevance", three.relevance)):
        on_goal, best = hard_candidates(problem, goal, 5)
        assert meets(on_goal, goal) and best.clusters == 5
        assert on_goal.rate <= three.rate + 1e-12 and on_goal.relevance >= three.relevance - 1e-12


def test_the_best_partition_stands_alone_if_it_fits_or_nothing_can():
    problem = ib.Problem(gaussian_channel(128))
    [sign] = hard_candidates(problem, Goal("rate", math.log(2)), 2)
    assert sign.labels.sum() == 64
    goal = Goal("relevance", problem.mutual_information)
    [short] = hard_candidates(problem, goal, 2)
    assert not meets(short, goal)


@pytest.mark.parametrize(
    "table",
    [
        [[0, 7, 6930, 1], [0, 0, 437, 15], [4053, 0, 0, 282]],
        [[0, 0, 1, 0, 1], [0, 3, 2, 2, 0], [0, 0, 3, 0, 2]],
        [[13, 1, 1], [586, 14, 24], [212, 1903, 0]],
    ],
)
def test_a_target_that_a_partition_just_meets_overflows_nothing(table):
    problem, w = ib.Problem(table), np.eye(3)
    for labels in ([0, 0, 1], [0, 1, 0], [0, 1, 1]):
        run = ib.solve(problem, problem.relevance(w[labels]), clusters=3)
        assert run.rate <= problem.rate(w[labels]) + 1e-9 and 0 <= run.gap < 1e-6
