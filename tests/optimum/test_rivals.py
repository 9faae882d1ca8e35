import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import ibteach as ib
from ibteach.optimum.hard.partition import partition
from ibteach.optimum.rivals import meets, rival_partitions
from ibteach.solvers.goal import Goal
from tests.optimum.hard.brute import every_point, gaussian_channel
from tests.tables import problems, shares


@settings(max_examples=20)
@given(problems(), st.integers(1, 4), shares)
def test_the_first_rival_is_the_best_partition_that_meets_the_goal(problem, clusters, share):
    rate, relevance = every_point(problem, clusters)
    found = rival_partitions(problem, Goal("rate", share * rate.max()), clusters)
    allowed = rate <= share * rate.max() + 1e-13
    assert found[0].relevance == pytest.approx(relevance[allowed].max(), abs=1e-12)
    assert found[-1].relevance == pytest.approx(relevance.max(), abs=1e-12)
    found = rival_partitions(problem, Goal("relevance", share * relevance.max()), clusters)
    allowed = relevance >= share * relevance.max() - 1e-13
    assert found[0].rate == pytest.approx(rate[allowed].min(), abs=1e-12)


@pytest.mark.parametrize("table", [gaussian_channel(128), np.random.default_rng(0).random((25, 4))])
def test_a_larger_table_offers_a_coarser_partition(table):
    problem, three = ib.Problem(table), partition(table, 3)
    for goal in (Goal("rate", three.rate), Goal("relevance", three.relevance)):
        rival, best = rival_partitions(problem, goal, 5)
        assert meets(rival, goal) and best.clusters == 5
        assert rival.rate <= three.rate + 1e-12 and rival.relevance >= three.relevance - 1e-12


def test_the_best_partition_stands_alone_if_it_fits_or_nothing_can():
    problem = ib.Problem(gaussian_channel(128))
    [sign] = rival_partitions(problem, Goal("rate", math.log(2)), 2)
    assert sign.labels.sum() == 64
    goal = Goal("relevance", problem.mutual_information)
    [short] = rival_partitions(problem, goal, 2)
    assert not meets(short, goal)
