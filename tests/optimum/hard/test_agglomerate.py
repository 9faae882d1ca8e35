from itertools import combinations

import numpy as np
import pytest
from hypothesis import given, settings
from scipy import sparse
from scipy.cluster import hierarchy

import ibteach as ib
from ibteach.optimum.hard.agglomerate import agglomerate
from ibteach.optimum.hard.partition import partition
from ibteach.optimum.hard.score import renumber
from tests.optimum.hard.brute import point
from tests.tables import AWKWARD, THREE, problems


@settings(max_examples=20)
@given(problems(rows=(2, 8)))
def test_each_merge_loses_least(problem):
    tree = agglomerate(problem)
    for done, clusters in enumerate(range(problem.shape[0], 1, -1)):
        cut = tree.cut(clusters)
        assert cut.clusters == clusters
        assert (cut.rate, cut.relevance) == pytest.approx(point(problem, cut.labels), abs=1e-12)
        merged = (
            np.where(cut.labels == b, a, cut.labels) for a, b in combinations(range(clusters), 2)
        )
        most = max(point(problem, labels)[1] for labels in merged)
        assert cut.relevance - tree.losses[done] == pytest.approx(most, abs=1e-12)
        if cut.optimal:
            assert cut.relevance == pytest.approx(partition(problem, clusters).relevance, abs=1e-12)


def test_a_loss_is_mass_times_the_jensen_shannon_divergence():
    problem = ib.Problem(THREE)
    tree = agglomerate(problem)
    p, s = problem.p[tree.merges[0]], problem.s[tree.merges[0]]
    assert tree.losses[0] == pytest.approx(p @ ib.kl(s, p @ s / p.sum()))


@pytest.mark.parametrize("table", [*AWKWARD.values(), [[1, 2]], sparse.csr_array(THREE)])
def test_the_tree_runs_from_everything_to_nothing(table):
    tree = agglomerate(table)
    assert tree.relevance[0] == pytest.approx(tree.problem.mutual_information, abs=1e-12)
    assert tree.rate[0] == pytest.approx(ib.entropy(tree.problem.p), abs=1e-12)
    assert (tree.cut(1).rate, tree.cut(1).relevance) == (0, 0)


def test_scipy_reads_the_linkage():
    tree = agglomerate(np.random.default_rng(0).random((30, 4)))
    assert hierarchy.is_valid_linkage(tree.linkage) and tree.linkage[-1, 3] == 30
    flat = hierarchy.fcluster(tree.linkage, 5, "maxclust")
    assert renumber(flat).tolist() == tree.cut(5).labels.tolist()


def test_limits_are_named():
    with pytest.raises(ValueError, match="from 1 to 3"):
        agglomerate(THREE).cut(4)
    with pytest.raises(ValueError, match="use partition"):
        agglomerate(np.ones((4000, 2)))
    with pytest.raises(ValueError, match="only partition"):
        agglomerate(sparse.eye_array(20_000))
