"""Φ over the triangle of decoders, as a cluster is added at its peak (lesson 9)."""

from __future__ import annotations

from functools import cache
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import BoundaryNorm, ListedColormap
from matplotlib.image import AxesImage

from ibteach.checks.branching import Ceiling, find_ceiling
from ibteach.checks.certificate import BUDGET
from ibteach.checks.probe import Probe
from ibteach.checks.refine import refine
from ibteach.figures.panels.panel import short
from ibteach.figures.scene import Scene
from ibteach.figures.style import COLOURS, Style, shades
from ibteach.figures.traps import PROBLEM, run_from
from ibteach.figures.triangle import CORNERS, HEIGHT, decoders_at, draw_triangle
from ibteach.problems.measures import Matrix
from ibteach.solvers.abp import abp

NEWCOMER = 1e-3
"""The mass with which the new cluster starts."""
ABP_STEPS = (4, 8, 12, 16, 19, 22, 25, 28, 31, 34, 38, 43, 50, 60, 80, 160)
LOW_TARGET = 0.01
ZOOM = 3
"""At the low target, everything happens near the middle of the triangle."""
PIXELS = 300
TRAP_BANDS = (-0.3, -0.1, -0.03, -0.01, -0.003, 0.001, 0.01, 0.03, 0.1)
LOW_BANDS = (-3e-3, -1e-3, -3e-4, -1e-4, -3e-5, 1e-6, 1e-5, 3e-5, 1e-4)
"""Where the colour of log Φ changes. The band around zero is white."""


class Stage(NamedTuple):
    """The clusters at one moment, and what Φ proves about them."""

    story: str
    probe: Probe
    ceiling: Ceiling
    rate: float
    bound: float

    @classmethod
    def of(cls, story: str, probe: Probe) -> Stage:
        phi = probe.phi
        ceiling = find_ceiling(phi, BUDGET, 2e-7)
        bound = phi.bound(probe.goal.value, ceiling.upper)
        return cls(story, probe, ceiling, PROBLEM.rate(probe.step.w), bound)


@cache
def stages(trapped: bool) -> list[Stage]:
    """Return the rescue of the run in the trap, or else of the one that has too few clusters."""
    run = run_from(90) if trapped else abp(PROBLEM, LOW_TARGET)
    last = run.steps[-1]
    stuck = Probe.at(PROBLEM, run.goal, last.r, last.z, last.multiplier)
    assert stuck is not None
    twins = ", two of them twins" if trapped else ""
    found = [Stage.of(f"ABP has converged with three clusters{twins}", stuck)]
    r, z = np.append(stuck.r, NEWCOMER), np.vstack([stuck.z, found[0].ceiling.decoder])
    probe = stuck.moved(r, z)
    assert probe is not None
    found.append(Stage.of(f"A fourth, of mass {NEWCOMER}, is put on the peak", probe))
    if trapped:
        for step in range(1, ABP_STEPS[-1] + 1):
            probe = probe.advanced()
            if step in ABP_STEPS:
                found.append(Stage.of(f"After {step} more steps of ABP", probe))
    else:  # ABP alone would crawl
        for step in range(1, 80):
            later = refine(probe, 1e-9, step)
            if later.gain_over(found[-1].probe) > 0:
                found.append(
                    Stage.of(
                        f"After {step} Newton step{'s' * (step > 1)}, which outpace ABP here", later
                    )
                )
            if found[-1].rate - found[-1].bound < 3e-7:
                break
    return found


def newcomer_scene(trapped: bool = True) -> Scene:
    """Return the scene. `.at(frame)` shows one of the `stages`."""
    story = stages(trapped)
    across, up = np.linspace(0, 1, PIXELS), np.linspace(0, HEIGHT, int(PIXELS * HEIGHT))
    decoders = decoders_at(np.stack(np.meshgrid(across, up), axis=-1))
    inside = (decoders > 0).all(axis=-1)
    zoom = 1 if trapped else ZOOM
    decoders = _magnified(decoders, 1 / zoom)
    alt = (
        "A map of Φ over the triangle of decoders, with the clusters marked. It is orange where a "
        "new cluster would grow. Beside it, the rate and the lower bound close in on each other."
    )
    with Scene(alt, columns=2, widths=[1.25, 1], height=4.8) as scene:
        triangle, race = scene.axes
        title = "over all decoders" if trapped else f"near the middle, enlarged {zoom} times"
        draw_triangle(triangle, f"Φ {title}")
        image = scene.moving(_draw_map(triangle, TRAP_BANDS if trapped else LOW_BANDS))
        scene.moving(triangle.patches[0])
        rings: Style = {"facecolor": "none", "edgecolor": COLOURS["ink"], "lw": 2, "zorder": 4}
        clusters = scene.moving(triangle.scatter([], [], s=150, label="cluster", **rings))
        cross: Style = {"color": COLOURS["ink"], "mew": 2, "zorder": 5, "label": "peak"}
        peak = scene.moving(triangle.plot([], [], "x", **cross)[0])
        triangle.legend(loc="upper left", handletextpad=0.2)

        frames = np.arange(len(story))
        rates, bounds = np.array([(stage.rate, stage.bound) for stage in story]).T
        race.plot(frames, np.c_[rates, bounds], color=COLOURS["faint"], linewidth=1)
        lines = [
            scene.moving(race.plot([], [], "o-", ms=6, color=COLOURS[key], label=label)[0])
            for key, label in [("rate", "rate"), ("bound", "lower bound")]
        ]
        gap = scene.moving(race.plot([], [], ":", color=COLOURS["ink"], lw=2, zorder=1)[0])
        race.set(title="R(I) lies between these", xlabel="frame", ylabel="rate I(X;T)")
        race.locator_params(axis="x", integer=True)
        race.margins(y=0.14)
        race.legend(loc="lower center", ncols=2, borderaxespad=0.1, columnspacing=1)

    def update(frame: int) -> str:
        stage = story[frame]
        heights = np.full(inside.shape, np.nan)
        heights[inside] = stage.probe.phi.log(decoders[inside])
        image.set_data(heights)
        clusters.set_offsets(_magnified(stage.probe.z, zoom) @ CORNERS)
        clusters.set_sizes(40 + 900 * stage.probe.r)
        peak.set_data(*(_magnified(stage.ceiling.decoder[None], zoom) @ CORNERS).T)
        peak.set_visible(stage.ceiling.best > 1e-6)
        for line, values in zip(lines, (rates, bounds), strict=True):
            line.set_data(frames[: frame + 1], values[: frame + 1])
        gap.set_data([frame, frame], [stage.bound, stage.rate])
        return (
            f"{stage.story}. Φ peaks at {np.exp(stage.ceiling.best):.6f}. The rate is "
            f"{stage.rate:.6f} and the bound {stage.bound:.6f}: a gap of "
            f"{short(stage.rate - stage.bound, 2)}."
        )

    scene.frames = len(story)
    scene.update = update
    return scene


def _magnified(decoders: Matrix, zoom: float) -> Matrix:
    return 1 / 3 + zoom * (decoders - 1 / 3)


def _draw_map(ax: Axes, edges: tuple[float, ...]) -> AxesImage:
    """Return an empty map of log Φ, in bands that narrow towards zero, with its key."""
    below = sum(edge < 0 for edge in edges)
    greys = shades("target")(np.linspace(0.6, 0, below + 1))
    oranges = shades("multiplier")(np.linspace(0.3, 1, len(edges) - below))
    colours = ListedColormap(np.vstack([greys, oranges]))
    norm = BoundaryNorm(edges, colours.N, extend="both")
    limits = {"xlim": ax.get_xlim(), "ylim": ax.get_ylim()}
    image = ax.imshow([[np.nan]], colours, norm, origin="lower", extent=(0, 1, 0, HEIGHT))
    ax.set(**limits)
    key = ax.figure.colorbar(image, cax=ax.inset_axes((1.0, 0.12, 0.035, 0.76)))
    labels = [f"{edge:+f}".rstrip("0").replace("-", "−") for edge in edges]
    key.set_ticks(edges, labels=labels, fontsize="x-small")
    key.ax.set_title("log Φ", fontsize="small", fontweight="normal", pad=16)
    return image
