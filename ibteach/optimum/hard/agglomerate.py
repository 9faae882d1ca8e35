"""`agglomerate`: the tree of merges (Slonim and Tishby, 1999)."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from ibteach.optimum.hard.merging import merges
from ibteach.optimum.hard.score import Labels, renumber, with_mass, xlogx
from ibteach.optimum.hard.table import Partition, as_problem
from ibteach.problems.arguments import check_size, whole_number
from ibteach.problems.measures import Matrix, Vector
from ibteach.problems.problem import Problem
from ibteach.solvers.threads import limit_threads


@dataclass(frozen=True, eq=False)
class Tree:
    """The merges of `agglomerate`, from a cluster for each x down to a single cluster.

    X has M values, which are nodes 0 to M − 1. Merge n makes node M + n.

    Attributes
    ----------
    merges : ndarray of int, of shape (M − 1, 2)
        The two nodes that each merge joins.
    losses : ndarray of shape (M − 1,)
        The relevance that each merge loses, in nats.
    relevance, rate : ndarray of shape (M,)
        I(T;Y) and I(X;T) after 0, 1, … M − 1 merges, in nats.
    linkage : ndarray of shape (M − 1, 4)
        The tree as `scipy.cluster.hierarchy` takes it. A merge's height is all the
        relevance lost so far.
    problem : Problem
        The problem whose rows were merged.

    Methods
    -------
    cut
        Return the partition with a given number of clusters.

    Examples
    --------
    >>> import ibteach as ib
    >>> tree = ib.agglomerate([[9, 1], [8, 2], [1, 9]])
    >>> tree.merges.tolist()
    [[0, 1], [2, 3]]
    >>> tree.losses.round(4)
    array([0.0066, 0.2828])
    """

    problem: Problem
    merges: Labels
    losses: Vector
    relevance: Vector
    rate: Vector

    def cut(self, clusters: int) -> Partition:
        """Return the partition at the level of the tree where so many clusters are left.

        Parameters
        ----------
        clusters : int
            The number of clusters, from 1 to the number of values of X.

        Returns
        -------
        Partition
            The clustering at that level.

        Examples
        --------
        >>> import ibteach as ib
        >>> tree = ib.agglomerate([[9, 1], [8, 2], [1, 9]])
        >>> tree.cut(2).labels.tolist()
        [0, 0, 1]
        """
        symbols = self.problem.shape[0]
        done = symbols - whole_number("clusters", clusters, 1, symbols)
        top = np.arange(symbols + done)
        for merge in reversed(range(done)):
            top[self.merges[merge]] = top[symbols + merge]
        labels = renumber(top[:symbols])
        labels.flags.writeable = False
        optimal = done <= 1 or clusters == 1 or clusters >= self.problem.distinct_rows
        return Partition(labels, float(self.relevance[done]), float(self.rate[done]), optimal)

    @property
    def linkage(self) -> Matrix:
        """The tree as `scipy.cluster.hierarchy` takes it; a height is all the relevance lost."""
        sizes = [1] * self.problem.shape[0]
        for a, b in self.merges:
            sizes.append(sizes[a] + sizes[b])
        return np.column_stack([self.merges, np.cumsum(self.losses), sizes[len(self.rate) :]])

    def __repr__(self) -> str:
        return (
            f"<Tree: {len(self.merges)} merges, from a relevance of {self.relevance[0]:.6f} nats "
            "to 0; see .cut(clusters) and ib.dendrogram(tree)>"
        )


def agglomerate(problem: Any) -> Tree:
    """Build a tree of hard clusterings, by merging two clusters at a time.

    Each x starts in a cluster of its own. Each merge joins the two clusters a and b that
    lose the least relevance (lesson 13). With r = P(t) and z = P(y given t),

        loss = r_a KL(z_a ‖ m) + r_b KL(z_b ‖ m)
        m    = (r_a z_a + r_b z_b) / (r_a + r_b)

    Parameters
    ----------
    problem : Problem, array_like or sparse array
        A problem, or a table with a row for each x. It may have 3,162 rows and 10,000,000
        entries. A sparse table is made dense.

    Returns
    -------
    Tree
        Every merge, down to a single cluster.

    See Also
    --------
    dendrogram : Draw the tree.
    partition : Search for the best clustering of one size, which usually keeps more.

    References
    ----------
    .. [1] Slonim and Tishby, "Agglomerative Information Bottleneck", NIPS (1999).

    Examples
    --------
    >>> import ibteach as ib
    >>> table = [[30, 2, 1], [25, 5, 0], [3, 20, 4], [1, 22, 9], [0, 3, 28]]
    >>> ib.agglomerate(table).relevance.round(3)
    array([0.575, 0.566, 0.556, 0.417, 0.   ])
    """
    problem = as_problem(problem)
    symbols = problem.shape[0]
    check_size("the table of losses", symbols, symbols, "use partition(), or merge some rows")
    node, mass = list(range(symbols)), problem.p.copy()
    pairs, losses, savings = [], [], []
    with limit_threads(0):
        for a, b, loss in merges(with_mass(problem.joint[:, problem.q > 0])):
            pairs.append(sorted((node[a], node[b])))
            losses.append(max(loss, 0.0))
            terms = xlogx(np.array([mass[a] + mass[b], mass[a], mass[b]]))
            savings.append(max(terms[0] - terms[1] - terms[2], 0.0))
            node[a], mass[a] = symbols + len(pairs) - 1, mass[a] + mass[b]
    # What is left at a level is what the later merges will lose.
    relevance, rate = (np.cumsum([0.0, *lost[::-1]])[::-1] for lost in (losses, savings))
    arrays = np.array(pairs, dtype=np.intp).reshape(-1, 2), np.array(losses), relevance, rate
    for array in arrays:
        array.flags.writeable = False
    return Tree(problem, *arrays)
