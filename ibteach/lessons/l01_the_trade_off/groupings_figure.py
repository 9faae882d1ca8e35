"""The values of X, clicked into groups, and where each grouping lands against the curve."""

from collections.abc import Callable

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba_array

from ibteach.figures.plane import Plane
from ibteach.figures.scene import Scene
from ibteach.figures.style import CATEGORIES, COLOURS, plain
from ibteach.lessons.l01_the_trade_off.encoders import groupings, regroup
from ibteach.optimum.curve import curve
from ibteach.problems.measures import Matrix
from ibteach.problems.problem import Problem


def groupings_scene(problem: Problem) -> Scene:
    """Each way to group the values of X. `.at(number)`."""
    encoders = groupings(problem)
    points = np.array([(problem.relevance(w), problem.rate(w)) for w in encoders])
    targets = np.r_[points[:, 0], np.linspace(0, problem.mutual_information, 20)[1:-1]]
    found = curve(problem, np.unique(targets), progress=False)
    best = found.relevance, found.rate
    alt = (
        "A grid that shows which values of X share a cluster; their forecasts, coloured by "
        "cluster; and every grouping as a point in the information plane, on or above the curve."
    )
    with Scene(alt, columns=3, height=4.1, widths=[1, 1.1, 1.1]) as scene:
        grid, table, plane = scene.axes[0], scene.axes[1], Plane(scene.axes[2], scene)
        shows = [_grid(scene, grid, problem), _forecasts(scene, table, problem)]
        plane.curve(*best)
        plane.plot(*points.T, "o", color=COLOURS["w"], mfc="white", ms=7, clip_on=False)
        here = plane.point(COLOURS["w"])
        plane.limit((0, None), (0, None))
        plane.ax.set_title("Where it lands")

    def update(number: int) -> str:
        w, (relevance, rate) = encoders[number], points[number]
        for show in shows:
            show(w)
        plane.move(here, relevance, rate)
        groups = (" + ".join(np.array(problem.x_labels)[members > 0]) for members in w.T)
        gap = rate - np.interp(relevance, *best)
        return (
            f"{' | '.join(groups)}: rate {rate:.4f} nats, relevance {relevance:.4f} nats. "
            f"That is {gap:z.4f} above the curve."
        )

    def clicked(x: float, y: float) -> dict[str, int]:
        mover, host = np.clip(np.rint([y, x]), 0, problem.shape[0] - 1).astype(int)
        return {"slider": regroup(encoders, scene.drag.values["slider"], mover, host)}

    scene.update, scene.frames = update, len(encoders)
    scene.grab(grid, clicked, click=True)
    plane.drag_nearest(*points.T)
    return scene


def _grid(scene: Scene, ax: Axes, problem: Problem) -> Callable[[Matrix], None]:
    """Draw a button for each pair, filled if the two share a cluster; a square stands for alone."""
    size, names = problem.shape[0], [plain(label, 8) for label in problem.x_labels]
    rows, columns = np.nonzero(1 - np.eye(size))
    pairs = scene.moving(ax.scatter(columns, rows, 420, ec=COLOURS["target"]))
    singles = scene.moving(ax.scatter(range(size), range(size), 420, marker="s", ec=COLOURS["ink"]))
    ax.set(title="Who is with whom", xlim=(-0.5, size - 0.5), ylim=(size - 0.5, -0.5))
    ax.set_xticks(range(size), names, rotation=40, ha="right", rotation_mode="anchor")
    ax.set_yticks(range(size), names)
    ax.set_ylabel("put this one")
    ax.set_xlabel("with this (□: alone)")
    ax.spines[:].set_visible(False)
    ax.tick_params(length=0)

    def show(w: Matrix) -> None:
        colours, together = to_rgba_array(CATEGORIES)[w.argmax(axis=1)], w @ w.T
        pairs.set_facecolor(np.where(together[rows, columns, None], colours[rows], 1).tolist())
        singles.set_facecolor(np.where(together.sum(axis=1)[:, None] == 1, colours, 1).tolist())

    return show


def _forecasts(scene: Scene, ax: Axes, problem: Problem) -> Callable[[Matrix], None]:
    centres, chance = np.cumsum(problem.p) - problem.p / 2, problem.s[:, -1]
    bars = [scene.moving(bar) for bar in ax.bar(centres, chance, problem.p, ec="white", lw=3)]
    letters = [
        scene.moving(ax.text(x, y + 0.02, "", ha="center", weight="bold"))
        for x, y in zip(centres, chance, strict=True)
    ]
    names = [plain(label, 8) for label in problem.x_labels]
    ax.set_xticks(centres, names, rotation=40, ha="right", rotation_mode="anchor")
    ax.set(title="The clusters", xlabel="width: how common", xlim=(0, 1), ylim=(0, 1.1))
    ax.set_ylabel(f"chance of {plain(problem.y_labels[-1], 8)}")

    def show(w: Matrix) -> None:
        for bar, letter, j in zip(bars, letters, w.argmax(axis=1), strict=True):
            bar.set_facecolor(CATEGORIES[j])
            letter.set_text("ABCDE"[j])

    return show
