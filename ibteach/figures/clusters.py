"""A curve beside the clusters at one of its points, under the data's own labels (lesson 11)."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import NDArray

from ibteach.checks.clusters import TWINS, VISIBLE, merge_twins
from ibteach.checks.curve import Curve
from ibteach.figures.cells import Cells
from ibteach.figures.curve import draw_curve
from ibteach.figures.labels import Label
from ibteach.figures.scene import Scene
from ibteach.figures.style import COLOURS, plain, presenting, shades
from ibteach.problems.measures import Matrix, Vector, normalise_rows

MOST_NUMBERED = 14


class Clusters(NamedTuple):
    w: Matrix
    r: Vector
    z: Matrix


def clusters_at(curve: Curve, index: int) -> Clusters:
    """Return a point's clusters, twins merged, in an order that changes little along the curve."""
    problem, w = curve.problem, curve.encoder(index)
    w = w[:, problem.p @ w > VISIBLE]
    if 0 < curve.multiplier[index] < np.inf:
        w = merge_twins(problem, w, curve.multiplier[index], 100 * TWINS)
    z = normalise_rows(w.T @ problem.joint)
    order = np.argsort(z @ np.arange(z.shape[1]), kind="stable")
    return Clusters(w[:, order], problem.p @ w[:, order], z[order])


def clusters_scene(curve: Curve) -> Scene:
    """Return the scene of a curve. `.at(index)` shows the clusters at that point."""
    problem = curve.problem
    alt = (
        f"The curve for {problem.y_name} given {problem.x_name}, with one point marked. Beside it, "
        "the share of each value of X that goes to each cluster, and what each cluster predicts."
    )
    rows = _commonest(problem.p, 10 if presenting() else 16)
    columns = _commonest(problem.q, 5 if presenting() else 8)
    with Scene(alt, columns=0, height=5.0) as scene:
        grid = scene.figure.add_gridspec(1, 2, width_ratios=(2, 3))
        left, right = scene.figure.add_subfigure(grid[0]), scene.figure.add_subfigure(grid[1])
        plane = left.subplots()
        heights = (max(len(rows), 6), max(len(columns), 2.5))
        top, bottom = right.subplots(2, 1, height_ratios=heights)
        scene.axes = [plane, top, bottom]
        draw_curve(plane, curve)
        plane.set_title("The curve R(I)")
        ring = {"markersize": 16, "markerfacecolor": "none", "markeredgewidth": 3.5, "zorder": 6}
        (dot,) = plane.plot([], [], "o", color=COLOURS["multiplier"], clip_on=False)
        scene.moving(dot).set(**ring)
        encoder = _panel(scene, top, "w", problem.x_labels, rows, problem.x_name)
        decoder = _panel(scene, bottom, "z", problem.y_labels, columns, problem.y_name)
        top.set_title("Who goes where: P(t | x)")
        bottom.set_title("What it predicts: P(y | t)")
        bottom.set_xlabel("cluster t", labelpad=20)
        numbers = [
            Label(0, -0.05, "", transform=bottom.transAxes, ha="center", va="top", size="small")
            for _ in range(MOST_NUMBERED)
        ]
        for number in numbers:
            scene.moving(bottom.add_artist(number)).set(in_layout=False, clip_on=False)

    def update(index: int) -> str:
        w, r, z = clusters_at(curve, index)
        relevance, rate = curve.relevance[index], curve.rate[index]
        dot.set_data([relevance], [rate])
        encoder.set_values(w[rows])
        decoder.set_values(z.T[columns])
        stride = -(-len(r) // MOST_NUMBERED)
        for j, number in zip(range(0, MOST_NUMBERED * stride, stride), numbers, strict=True):
            number.set(x=(j + 0.5) / len(r), text=str(j + 1) if j < len(r) else "")
        if problem.mutual_information == 0:
            return "X and Y are independent in this data, so there is nothing to keep."
        return (
            f"{len(r)} cluster{'s keep' if len(r) > 1 else ' keeps'} "
            f"{relevance / problem.mutual_information:.0%} of what X says about {problem.y_name}: "
            f"relevance {relevance:.3g} of {problem.mutual_information:.3g} nats, "
            f"at a rate of {rate:.3f} nats."
        )

    scene.update, scene.frames = update, len(curve)
    return scene.at(0)


def _commonest(chances: Vector, most: int) -> NDArray[np.intp]:
    order = np.argsort(-chances, kind="stable")[:most]
    return np.sort(order[chances[order] > 0])


def _panel(
    scene: Scene, ax: Axes, quantity: str, labels: Sequence[str], shown: NDArray[np.intp], name: str
) -> Cells:
    room = 24 if presenting() else 36
    ax.set(xlim=(0, 1), ylim=(len(shown) - 0.5, -0.5), xticks=[])
    ax.set_yticks(range(len(shown)), [plain(labels[n], room) for n in shown])
    ax.tick_params(length=0, labelsize="x-small" if len(shown) > 10 else "small")
    ax.spines[:].set_visible(False)
    part = f"\n({len(shown)} commonest of {len(labels):,})" if len(shown) < len(labels) else ""
    if quantity == "w":
        ax.set_ylabel(plain(name, room) + part, size="small")
    elif part:
        ax.set_ylabel(f"{len(shown)} of {len(labels):,}", size="small")
    cells = Cells(shades(quantity))
    ax.add_artist(cells)
    return scene.moving(cells)
