"""The several ways of merging that the search tries."""

import numpy as np
import pytest

from ibteach.optimum.hard.exhaustive import all_partitions, subset_scores
from ibteach.optimum.hard.merging import merge_down, ways_to_merge
from ibteach.optimum.hard.score import scores, with_mass


@pytest.mark.parametrize("seed", range(3))
def test_one_way_is_greedy_and_enough_ways_are_all_of_them_in_order(seed):
    totals = with_mass(np.random.default_rng(seed).dirichlet(np.ones(24)).reshape(6, 4))

    def score(labels):
        return scores(np.eye(3)[labels].T @ totals).sum()

    [only] = ways_to_merge(totals, 3, 1)
    assert score(only) == pytest.approx(score(merge_down(totals, 3)))
    masks = all_partitions(6, 3, 1000)
    every = subset_scores(totals)[masks[masks.all(axis=1)]].sum(axis=1)
    assert list(map(score, ways_to_merge(totals, 3, 1000))) == pytest.approx(np.sort(every)[::-1])
