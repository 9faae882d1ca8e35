"""Blahut–Arimoto at a range of multipliers: the slope, the splits and the steps (lesson 2)."""

from collections.abc import Callable, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.ticker import NullFormatter

from ibteach.figures.panels.plane import backdrop, draw_backdrop
from ibteach.figures.plane import Plane
from ibteach.figures.scene import Scene
from ibteach.figures.shares import share_bars
from ibteach.figures.style import CATEGORIES, COLOURS, plain
from ibteach.lessons.l02_blahut_arimoto.sweep import Sweep, sweep, tangent_through
from ibteach.problems.problem import Problem

Show = Callable[[float], None]


def multiplier_axis(ax: Axes) -> None:
    """Put λ across, on a logarithmic scale."""
    ticks = [1, 2, 5, 10, 20, 50]
    ax.set(xscale="log", xlim=(0.85, 59), xlabel="multiplier λ (log scale)")
    ax.set_xticks(ticks, map(str, ticks))
    ax.xaxis.set_minor_formatter(NullFormatter())


def _plane(scene: Scene, ax: Axes, problem: Problem, ends: Sweep) -> Show:
    plane, known = Plane(ax, scene), backdrop(problem)
    line = draw_backdrop(plane, problem)
    # The runs crowd at a corner, which the curve's evenly spaced points would cut.
    points = [(end.relevance, end.rate) for end in ends.values()]
    plane.move(
        line, *np.transpose(sorted([*points, *zip(known.relevance, known.rate, strict=True)]))
    )
    line.set_label("the best, R(I)")
    top = problem.max_rate or 1.0
    plane.limit((None, 1.12 * plane.limits[0][1]), (-0.3 * top, 1.08 * top))  # room for the tangent
    plane.target("rate", 0, color=COLOURS["faint"], ls="-", lw=1, zorder=0)
    tangent = plane.path(color=COLOURS["multiplier"], lw=2, label="a line of slope λ")
    here = plane.point(COLOURS["BA"], label="where it touches")
    ax.set_title("Tilt the tangent")
    plane.legend()
    plane.drag(lambda relevance, rate: {"slider": tangent_through(ends, relevance, rate)})

    def show(multiplier: float) -> None:
        end = ends[multiplier]
        plane.tangent(tangent, end.relevance, end.rate, multiplier)
        plane.move(here, end.relevance, end.rate)

    return show


def _encoder(scene: Scene, ax: Axes, problem: Problem, ends: Sweep) -> Show:
    show = share_bars(scene, ax, problem.x_labels, problem.shape[0])
    ax.set_title("The encoder")
    ax.set_xlabel("chance of each cluster", fontsize="medium")
    return lambda multiplier: show(ends[multiplier].w)


def _trail(scene: Scene, line: Line2D) -> Show:
    """Show a line only as far as the chosen λ."""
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
    "plane": (_plane, "a line of that slope, touching the curve where the run ends"),
    "encoder": (_encoder, "how each value of X is shared among the clusters"),
    "forecasts": (_forecasts, "the clusters' forecasts, which fork as λ grows"),
    "steps": (_steps, "the number of steps, which peaks at each fork"),
}


def sweep_scene(problem: Problem, panels: Sequence[str], largest: float = np.inf) -> Scene:
    """The end of a run at each λ up to `largest`, in some of `PANELS`. `.at(multiplier)`."""
    if problem.shape[0] > len(CATEGORIES):
        raise ValueError(
            f"X has {problem.shape[0]} values, too many for this picture; the limit is "
            f"{len(CATEGORIES)}. Use ib.curve for a larger table"
        )
    ends = {multiplier: end for multiplier, end in sweep(problem).items() if multiplier <= largest}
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
        effort = f" The run {outcome} {end.steps:,} steps." if "steps" in panels else ""
        return (
            f"λ = {multiplier:g}: rate {end.rate:.4f}, relevance {end.relevance:.4f} nats, with "
            f"{count} cluster{'s' * (count > 1)}.{effort}"
        )

    scene.update = update
    return scene
