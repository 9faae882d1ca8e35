"""Which Iris flowers share a cluster, at each point of the curve (lesson 8)."""

from __future__ import annotations

from functools import lru_cache

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PathCollection
from matplotlib.colors import to_rgba_array

from ibteach.checks.clusters import VISIBLE, merge_twins
from ibteach.checks.curve import Curve, curve
from ibteach.figures.scene import Scene
from ibteach.figures.style import CATEGORIES, COLOURS, IMPOSSIBLE
from ibteach.problems.examples import IRIS_ORIGIN, iris, iris_cells, iris_flowers
from ibteach.problems.measures import Matrix, entropy
from ibteach.problems.problem import Problem
from ibteach.solvers.updates import update_decoder

CORNER = float(entropy(np.array([1 / 3, 2 / 3])))
"""The information in the answer to "is it a setosa?"."""
TARGETS = sorted([CORNER, *(np.r_[0:64:4, 66:90:2, 90:111] / 100).tolist()])
WIDTHS = (0.25, 0.5, 1.0, 1.5, 2.0, 2.5, 3.0)
MARKERS = "o^s"


@lru_cache(maxsize=len(WIDTHS))
def iris_curve(width: float) -> Curve:
    """Return the curve at each of the `TARGETS` that these bins can reach, and at its end."""
    problem = iris(width)
    top = problem.mutual_information
    return curve(problem, [*(target for target in TARGETS if target < top), top], progress=False)


def distinct_clusters(problem: Problem, w: Matrix) -> Matrix:
    """Merge twins and drop empty clusters. The surest of each species come first, in turn."""
    w = merge_twins(problem, w[:, problem.p @ w > VISIBLE], 1, 1e-6)
    z = update_decoder(problem, w)
    rest = list(np.argsort(z[:, -1], kind="stable"))
    first = []
    for species in range(min(z.shape)):
        first.append(max(rest, key=z[:, species].__getitem__))
        rest.remove(first[-1])
    return w[:, first + rest]


def _draw_plane(ax: Axes, found: Curve) -> None:
    """Draw a curve of Iris over the line R = I, on axes that suit every width of bin."""
    ax.fill_between(found.relevance, found.rate, color=IMPOSSIBLE, linewidth=0, zorder=0)
    ax.plot(found.relevance, found.rate, color=COLOURS["curve"], label="R(I)")
    ax.plot([0, 1.12], [0, 1.12], "--", color=COLOURS["target"], linewidth=1.2, label="R = I")
    ax.set(xlim=(-0.02, 1.14), ylim=(-0.04, 1.9), xlabel="relevance I(T;Y)", ylabel="rate I(X;T)")


def flowers_scene(width: float = 1.0) -> Scene:
    """Return the scene for bins `width` cm wide. `.at(target)` takes one of the `TARGETS`."""
    found, cells = iris_curve(width), iris_cells(width)
    problem, lengths = found.problem, iris_flowers()[0]
    species = np.array([problem.y_labels.index(name) for name in iris_flowers()[1]])
    order = np.lexsort((problem.s[cells] @ np.arange(3), species))
    palette = to_rgba_array(CATEGORIES)[:, :3]
    alt = (
        "The curve of Iris with one point marked. Beside it, the 150 flowers by petal length and "
        "width, coloured by cluster, and a bar for each flower that shows its chance of each."
    )
    with Scene(alt, columns=0, height=5.4) as scene:
        axes = scene.figure.subplot_mosaic("ab;ac", width_ratios=[1, 1.7], height_ratios=[2.1, 1])
        scene.axes = plane, petals, strip = [axes[name] for name in "abc"]
        _draw_plane(plane, found)
        plane.set_title("The curve")
        plane.legend(loc="upper left")
        (dot,) = plane.plot([], [], "o", color=COLOURS["rate"], mec="white", ms=14)
        scene.moving(dot)
        marks = [scene.moving(mark) for mark in _draw_petals(petals, problem, species, width)]
        edges = np.arange(len(lengths) + 1)
        bands = [
            scene.moving(strip.stairs(edges[1:] * 0, edges, fill=True, color=colour, lw=0))
            for colour in CATEGORIES
        ]
        sizes = np.bincount(species)
        for edge in np.cumsum(sizes)[:-1]:
            scene.moving(strip.axvline(edge, color="white", linewidth=3))
        strip.set_xticks(np.cumsum(sizes) - sizes / 2, problem.y_labels)
        strip.tick_params(axis="x", length=0)
        strip.set(title="Each flower's chance of each cluster", yticks=[0, 1])
        strip.set(xlim=(0, len(lengths)), ylim=(0, 1))

    def update(target: float) -> str:
        index = int(abs(found.relevance - target).argmin())
        relevance, rate = found.relevance[index], found.rate[index]
        w = distinct_clusters(problem, found.encoder(index))[cells]
        count = w.shape[1]
        dot.set_data([relevance], [rate])
        blend = (w @ palette[:count]).clip(0, 1)
        for k, mark in enumerate(marks):
            mark.set_facecolor(blend[species == k].tolist())
        tops = np.c_[np.zeros(len(w)), w[order].cumsum(axis=1)]
        for j, band in enumerate(bands):
            band.set_visible(j < count)
            if j < count:
                band.set_data(tops[:, j + 1], baseline=tops[:, j])
        end = " That is all that these bins hold." if target > problem.mutual_information else ""
        return (
            f"Relevance {relevance:.4f} costs rate {rate:.4f}, with {count} "
            f"cluster{'s' * (count > 1)}.{end} The flowers fill {problem.shape[0]} cells, and "
            f"I(X;Y) = {problem.mutual_information:.4f}."
        )

    scene.update = update
    return scene


def _draw_petals(
    ax: Axes, problem: Problem, species: np.ndarray, width: float
) -> list[PathCollection]:
    """Draw the edges of the bins, and return the flowers of each species, yet to be coloured."""
    (length, breadth), grey = iris_flowers()[0].T[2:], COLOURS["target"]
    for rule, origin in zip((ax.axvline, ax.axhline), IRIS_ORIGIN[2:], strict=True):
        for edge in np.arange(origin, 7.5, width):
            # A little early, so that a flower on an edge is seen in the bin that holds it.
            rule(edge - 0.03, color=COLOURS["faint"], linewidth=0.6, zorder=0)
    ax.set(title="Flowers, coloured by cluster", xlim=(0.8, 7.1), ylim=(-0.05, 2.7))
    ax.set_xlabel("petal length, cm", fontsize="small")
    ax.set_ylabel("petal width, cm", fontsize="small")
    marks = [
        ax.scatter(length[species == k], breadth[species == k], 70, grey, marker=marker, label=name)
        for k, (marker, name) in enumerate(zip(MARKERS, problem.y_labels, strict=True))
    ]
    ax.legend(loc="upper left", handletextpad=0.1, frameon=True, edgecolor="none", framealpha=1)
    for mark in marks:
        mark.set(edgecolor="white", linewidth=0.6)
    return marks
