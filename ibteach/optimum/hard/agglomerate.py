"""`agglomerate`: the tree of merges (Slonim and Tishby, 1999)."""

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
    """Every merge on the way from M clusters, one for each symbol, to a single cluster.

    Nodes 0 to M − 1 are the symbols. Merge n joins the two nodes `merges[n]` into node M + n, and
    loses `losses[n]` of relevance. `relevance[n]` and `rate[n]` hold after n merges.
    """

    problem: Problem
    merges: Labels
    losses: Vector
    relevance: Vector
    rate: Vector

    def cut(self, clusters: int) -> Partition:
        """Return the partition at the level where this many clusters are left."""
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
    """Return the tree made by merging, again and again, the two clusters that lose least relevance.

    The loss is their joint mass times the weighted Jensen–Shannon divergence of their decoders.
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
