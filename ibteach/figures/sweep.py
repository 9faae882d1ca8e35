"""Blahut–Arimoto at a range of multipliers: the slope, the splits and the steps (lesson 2)."""

import warnings
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.ticker import NullFormatter
from scipy.optimize import linear_sum_assignment

from ibteach.checks.clusters import VISIBLE, first_twins
from ibteach.figures.panels.plane import draw_plane
from ibteach.figures.scene import Scene
from ibteach.figures.shares import share_bars
from ibteach.figures.style import CATEGORIES, COLOURS, plain
from ibteach.problems.measures import Matrix, Vector
from ibteach.problems.problem import Problem
from ibteach.solvers.blahut_arimoto import blahut_arimoto
from ibteach.solvers.run import ConvergenceWarning
from ibteach.solvers.starts import hard_encoder
from ibteach.solvers.updates import update_decoder

MULTIPLIERS = [float(f"{value:.3g}") for value in np.geomspace(1, 50, 81)]
MOST_STEPS = 3000
MOST_SYMBOLS = len(CATEGORIES)
ALIKE = 1e-4
"""Clusters whose forecasts differ by less than about 0.01 are shown as one."""


class Ending(NamedTuple):
    """Where a run ended, with twin clusters merged.

    Column i of `w` is the cluster that x_i favours, so that it keeps its colour as λ changes.
    `forecasts` holds each cluster's chance of the last y, or NaN for an empty column.
    """

    rate: float
    relevance: float
    steps: int
    settled: bool
    w: Matrix
    forecasts: Vector


Sweep = dict[float, Ending]
Show = Callable[[float], None]


def ending(problem: Problem, multiplier: float) -> Ending:
    """Run Blahut–Arimoto from the identity start, and keep what the pictures need."""
    with warnings.catch_warnings(action="ignore", category=ConvergenceWarning):  # see `settled`
        run = blahut_arimoto(problem, multiplier, max_iter=MOST_STEPS)
    last = run.steps[-1]
    w = last.w @ hard_encoder(first_twins(last.z, 1.0, ALIKE), run.clusters)
    w = w[:, problem.p @ w > VISIBLE]
    _, columns = linear_sum_assignment(w.T.round(12), maximize=True)
    w = w @ hard_encoder(columns, len(w))
    forecasts = np.where(w.any(axis=0), update_decoder(problem, w)[:, -1], np.nan)
    return Ending(run.rate, run.relevance, run.iterations, run.converged, w, forecasts)


@lru_cache(maxsize=4)
def sweep(problem: Problem) -> Sweep:
    """Return the ending for each of `MULTIPLIERS`."""
    if problem.shape[0] > MOST_SYMBOLS:
        raise ValueError(
            f"X has {problem.shape[0]} values, too many for this picture; the limit is "
            f"{MOST_SYMBOLS}. Use ib.curve for a larger table"
        )
    return {multiplier: ending(problem, multiplier) for multiplier in MULTIPLIERS}


def multiplier_axis(ax: Axes) -> None:
    """Put λ across, on a logarithmic scale."""
    ticks = [1, 2, 5, 10, 20, 50]
    ax.set(xscale="log", xlim=(0.85, 59), xlabel="multiplier λ (log scale)")
    ax.set_xticks(ticks, map(str, ticks))
    ax.xaxis.set_minor_formatter(NullFormatter())


def _plane(scene: Scene, ax: Axes, problem: Problem, ends: Sweep) -> Show:
    line = draw_plane(ax, problem)
    # The runs crowd at a corner, which the curve's evenly spaced points would cut.
    points = np.vstack([line.get_xydata(), [(end.relevance, end.rate) for end in ends.values()]])
    line.set(data=points[points[:, 0].argsort()].T, label="the best, R(I)")
    top = problem.max_rate or 1.0
    ax.set(title="Where the ruler touches", ylim=(-0.3 * top, 1.08 * top))
    ax.axhline(0, color=COLOURS["faint"], lw=1, zorder=0)
    [ruler] = ax.plot([], [], color=COLOURS["multiplier"], lw=2, label="a ruler of slope λ")
    [here] = ax.plot([], [], "o", color=COLOURS["BA"], mec="white", ms=13, label="the best bargain")
    scene.moving(ruler)
    scene.moving(here)
    ax.legend(loc="upper left")

    def show(multiplier: float) -> None:
        end, across = ends[multiplier], np.array(ax.get_xlim())
        ruler.set_data(across, end.rate + multiplier * (across - end.relevance))
        here.set_data([end.relevance], [end.rate])

    return show


def _encoder(scene: Scene, ax: Axes, problem: Problem, ends: Sweep) -> Show:
    show = share_bars(scene, ax, problem.x_labels, problem.shape[0])
    ax.set_title("The encoder")
    ax.set_xlabel("chance of each cluster", fontsize="medium")
    return lambda multiplier: show(ends[multiplier].w)


def _trail(scene: Scene, line: Line2D) -> Show:
    """Show a line only as far as the chosen λ, so that what comes next can be predicted."""
    points = np.array(line.get_xydata())
    scene.moving(line)
    return lambda multiplier: line.set_data(*points[points[:, 0] <= multiplier].T)


def _forecasts(scene: Scene, ax: Axes, problem: Problem, ends: Sweep) -> Show:
    forecasts = np.array([end.forecasts for end in ends.values()])
    across = np.repeat(list(ends), forecasts.shape[1])
    reveal = _trail(scene, ax.plot(across, forecasts.ravel(), ".", color=COLOURS["z"], ms=6)[0])
    multiplier_axis(ax)
    ax.set(title="Each cluster's forecast", ylim=(-0.03, 1.03))
    ax.set_ylabel(f"chance of {plain(problem.y_labels[-1], 12)}")
    rule = scene.moving(ax.axvline(1, color=COLOURS["multiplier"], lw=1.5))
    dots = [
        scene.moving(ax.plot([], [], "o", color=colour, mec="white", ms=12, zorder=3)[0])
        for colour in CATEGORIES[: problem.shape[0]]
    ]

    def show(multiplier: float) -> None:
        reveal(multiplier)
        rule.set_xdata([multiplier] * 2)
        for dot, forecast in zip(dots, ends[multiplier].forecasts, strict=True):
            dot.set_data([multiplier], [forecast])

    return show


def _steps(scene: Scene, ax: Axes, problem: Problem, ends: Sweep) -> Show:
    [line] = ax.plot(list(ends), [end.steps for end in ends.values()], color=COLOURS["BA"], lw=2)
    reveal = _trail(scene, line)
    multiplier_axis(ax)
    ax.set(title="Steps to settle", yscale="log")
    [here] = ax.plot([], [], "o", color=COLOURS["BA"], mec="white", ms=12)
    scene.moving(here)

    def show(multiplier: float) -> None:
        reveal(multiplier)
        here.set_data([multiplier], [ends[multiplier].steps])

    return show


PANELS = {
    "plane": (_plane, "a ruler of that slope, touching the curve where the run ends"),
    "encoder": (_encoder, "how each value of X is shared among the clusters"),
    "forecasts": (_forecasts, "the clusters' forecasts, which fork as λ grows"),
    "steps": (_steps, "the number of steps, which peaks at each fork"),
}


def sweep_scene(problem: Problem, panels: Sequence[str]) -> Scene:
    """The end of a run at each of `MULTIPLIERS`, in some of `PANELS`. `.at(multiplier)`."""
    ends = sweep(problem)
    alt = f"Blahut–Arimoto at a chosen λ: {'; '.join(PANELS[name][1] for name in panels)}."
    with Scene(alt, columns=len(panels), height=4.1) as scene:
        shows = [
            PANELS[name][0](scene, ax, problem, ends)
            for name, ax in zip(panels, scene.axes, strict=True)
        ]

    def update(multiplier: float) -> str:
        for show in shows:
            show(multiplier)
        end = ends[multiplier]
        count = int(np.isfinite(end.forecasts).sum())
        outcome = "settled in" if end.settled else "had not settled after"
        return (
            f"λ = {multiplier:g}: rate {end.rate:.4f}, relevance {end.relevance:.4f} nats, with "
            f"{count} distinct cluster{'s' * (count > 1)}. The run {outcome} {end.steps:,} steps."
        )

    scene.update = update
    return scene
