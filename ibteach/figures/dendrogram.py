"""The picture of a tree of merges."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from matplotlib.collections import LineCollection

from ibteach.figures.scene import Scene
from ibteach.figures.style import CATEGORIES, COLOURS, font_size, plain
from ibteach.optimum.hard.agglomerate import Tree
from ibteach.optimum.hard.score import Labels
from ibteach.problems.arguments import whole_number

LEAVES = 24
MOST_LEAVES = 100


@dataclass(frozen=True)
class Branch:
    """A cluster of the tree, which exists while there are from `fewest` to `most` clusters.

    It covers the leaves `first` to `last` of the picture, is drawn at `height` among them, and
    leaves its parent at the height `fork`.
    """

    symbols: Labels
    fewest: int
    most: int
    first: int
    last: int
    height: float
    fork: float

    def line(self, start: float, end: float) -> list[tuple[float, float]]:
        """Return the corners of its line, from its parent's fork at x = `start`."""
        return [(start, self.fork), (start, self.height), (end, self.height)]


def branches(tree: Tree, leaves: int) -> list[Branch]:
    """Return the clusters from the root down to `leaves`, those of earlier values of Y first."""
    problem, count = tree.problem, tree.problem.shape[0]
    members = [np.array([symbol]) for symbol in range(count)]
    for a, b in tree.merges:
        members.append(np.concatenate([members[a], members[b]]))
    moment = problem.joint @ np.arange(problem.shape[1])

    def mean_y(node: int) -> float:
        return moment[members[node]].sum() / (problem.p[members[node]].sum() or 1)

    def grow(node: int, fewest: int, first: int) -> list[Branch]:
        """Return the node's branch, still without its fork, and then those that come from it."""
        most = 2 * count - 1 - node if node >= count else count
        if most >= leaves:
            return [Branch(members[node], fewest, leaves, first, first, first, first)]
        early, late = sorted(tree.merges[node - count], key=mean_y)
        upper = grow(early, most + 1, first)
        lower = grow(late, most + 1, upper[0].last + 1)
        height = (upper[0].height + lower[0].height) / 2
        for side in (upper, lower):
            side[0] = replace(side[0], fork=height)
        own = Branch(members[node], fewest, most, first, lower[0].last, height, height)
        return [own, *upper, *lower]

    return grow(2 * count - 2, 1, 0)


def dendrogram(tree: Tree, clusters: int | None = None, *, leaves: int = LEAVES) -> Scene:
    """Draw a tree of merges against the relevance that each level keeps.

    Parameters
    ----------
    tree : Tree
        The result of `agglomerate`.
    clusters : int, optional
        Colour the cut into this many clusters, from 1 to the number of leaves that are
        drawn.
    leaves : int, default 24
        The most leaves to draw, from 1 to 100. A larger tree is drawn down to this many
        clusters, each named by its commonest values of X.

    Returns
    -------
    Scene
        The picture. It shows itself in a notebook, and `Scene.save` writes it to a file.

    Examples
    --------
    >>> import ibteach as ib
    >>> tree = ib.agglomerate(ib.anes())
    >>> print(ib.dendrogram(tree, clusters=2).caption)
    The cut into 2 keeps 0.3729 of the table's 0.4031 nats.
    """
    if not isinstance(tree, Tree):
        raise ValueError(f"expected the result of ib.agglomerate; got {type(tree).__name__}")
    problem = tree.problem
    leaves = min(whole_number("leaves", leaves, 1, MOST_LEAVES), problem.shape[0])
    shown = branches(tree, leaves)
    kept = tree.relevance[::-1]  # with 1, 2, … clusters
    right = kept[leaves - 1] or 1.0
    colours = [COLOURS["ink"]] * len(shown)
    alt = f"The tree of merges, from one cluster to {leaves}, against the relevance that is kept."
    with Scene(alt, height=1.6 + leaves * font_size() / 60) as scene:
        [ax] = scene.axes
        if clusters is not None:
            clusters = whole_number("clusters", clusters, 1, leaves)
            cut = [branch for branch in shown if branch.fewest <= clusters <= branch.most]
            for n, branch in enumerate(shown):
                if branch.most >= clusters:
                    above = sum(other.last < branch.first for other in cut)
                    colours[n] = CATEGORIES[above % len(CATEGORIES)]
        lines = [b.line(kept[max(b.fewest - 2, 0)], kept[b.most - 1]) for b in shown]
        ax.add_collection(LineCollection(lines, colors=colours, linewidths=2, clip_on=False))
        ends = [branch.symbols for branch in shown if branch.most == leaves]
        ax.set_yticks(range(leaves), [_name(tree, symbols) for symbols in ends])
        ax.tick_params(axis="y", length=0, left=False, labelleft=False, labelright=True)
        ax.spines["left"].set_visible(False)
        ax.set(xlim=(-0.02 * right, right), ylim=(leaves - 0.5, -0.5))
        ax.set(xlabel="relevance I(T;Y) after the merge, nats")
        ax.locator_params(axis="x", nbins=5)
        ax.set_title(plain(problem.name, 36) or "The tree of merges")
    count = clusters or leaves
    caption = (
        f"The cut into {count} keeps {kept[count - 1]:.4g} of the table's {kept[-1]:.4g} nats."
    )
    scene.update = lambda: caption
    return scene.at()


def _name(tree: Tree, symbols: Labels) -> str:
    """Return the commonest symbols of a leaf, and how many more it has."""
    labels = tree.problem.x_labels
    if len(symbols) == 1:
        return plain(labels[symbols[0]], 34)
    commonest = symbols[np.argsort(-tree.problem.p[symbols], kind="stable")[:2]]
    more = f" and {len(symbols) - 2} more" if len(symbols) > 2 else ""
    return ", ".join(plain(labels[symbol], 14) for symbol in commonest) + more
