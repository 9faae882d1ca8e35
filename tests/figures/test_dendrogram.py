import numpy as np
import pytest

import ibteach as ib
from ibteach.figures.dendrogram import branches, dendrogram
from ibteach.optimum.hard.agglomerate import agglomerate
from tests.figures.legibility import assert_legible
from tests.tables import AWKWARD, THREE


def test_the_branches_at_each_level_are_its_clusters_and_do_not_cross():
    tree = agglomerate(np.random.default_rng(0).random((20, 4)))
    shown = branches(tree, 9)
    for count in range(1, 10):
        cut, labels = [b for b in shown if b.fewest <= count <= b.most], tree.cut(count).labels
        expected = {frozenset(np.flatnonzero(labels == j)) for j in range(count)}
        assert {frozenset(b.symbols) for b in cut} == expected
        assert [leaf for b in cut for leaf in range(b.first, b.last + 1)] == list(range(9))


def test_a_fork_stands_at_the_relevance_left_by_its_merge():
    tree = agglomerate(ib.Problem(THREE, x_labels=["$a$", "b", "c"]))
    [ax] = dendrogram(tree, clusters=2).axes
    [lines] = ax.collections
    assert {x for line in lines.get_segments() for x, _ in line} == set(tree.relevance)
    assert len(np.unique(lines.get_colors(), axis=0)) == 3  # the root, and two clusters
    assert [label.get_text() for label in ax.get_yticklabels()] == [r"\$a\$", "b", "c"]


@pytest.mark.slow
@pytest.mark.parametrize("table", [[[1, 2]], AWKWARD["a zero row"], ib.penguins(), ib.gaussian()])
def test_it_is_legible(table):
    assert_legible(lambda: dendrogram(agglomerate(table)))


def test_bad_input_is_named():
    with pytest.raises(ValueError, match=r"result of ib\.agglomerate"):
        dendrogram(ib.iris())
    with pytest.raises(ValueError, match="from 1 to 3"):
        dendrogram(agglomerate(THREE), 4)
